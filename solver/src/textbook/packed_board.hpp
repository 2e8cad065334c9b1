#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "heuristic/evaluator.hpp"

namespace tilepdb::detail {

/// Keys are a word or two, too short for std::equal, which calls memcmp.
inline bool is_same_key(std::span<const std::uint64_t> key, const std::uint64_t* other) {
  for (std::size_t word = 0; word < key.size(); ++word) {
    if (key[word] != other[word]) return false;
  }
  return true;
}

/// A board together with its key: the tiles in as few bits as they need. The last cell follows from
/// the others and is left out, so 4x4 takes one word and 5x5 two.
class PackedBoard {
 public:
  explicit PackedBoard(const Board& board)
      : size_(board.size()),
        cells_(size_.cells()),
        bits_(static_cast<int>(std::bit_width(cells_ - 1U))),
        cells_per_word_(64 / bits_),
        words_((cells_ - 2) / cells_per_word_ + 1) {
    for (int cell = 0; cell < cells_ - 1; ++cell) {
      word_[cell] = static_cast<std::uint8_t>(cell / cells_per_word_);
      unit_[cell] = std::uint64_t{1} << (cell % cells_per_word_ * bits_);
    }
    assign(board.tiles());
  }

  Size size() const { return size_; }
  int blank() const { return blank_; }
  std::span<const Tile> tiles() const { return {tiles_.data(), static_cast<std::size_t>(cells_)}; }
  std::span<const std::uint64_t> key() const { return {key_.data(), words_}; }

  bool has_key(const std::uint64_t* other) const { return is_same_key(key(), other); }

  void assign(std::span<const Tile> tiles) {
    std::fill_n(key_.begin(), words_, 0);
    for (int cell = 0; cell < cells_; ++cell) {
      tiles_[cell] = tiles[cell];
      toggle(tiles[cell], cell);
      if (tiles[cell] == 0) blank_ = cell;
    }
  }

  [[gnu::noinline]] void load(const std::uint64_t* key) {
    const int bits = bits_;
    const int last = cells_ - 1;
    int missing = last * cells_ / 2;
    int blank = last;
    for (int word = 0, cell = 0; cell < last; ++word) {
      std::uint64_t rest = key_[word] = key[word];
      for (const int end = std::min(last, cell + cells_per_word_); cell < end; ++cell) {
        const auto tile = static_cast<int>(rest & ((1U << bits) - 1));
        rest >>= bits;
        tiles_[cell] = static_cast<Tile>(tile);
        missing -= tile;
        // A branch here would be mispredicted once for every board.
        blank += (tile - 1) >> 31 & (cell - last);
      }
    }
    tiles_[last] = static_cast<Tile>(missing);
    blank_ = blank;
  }

  /// Moves the blank to a neighbouring cell.
  Slide move_blank(int cell) {
    const Slide slide{tiles_[cell], cell, blank_};
    toggle(slide.tile, slide.from);
    toggle(slide.tile, slide.to);
    tiles_[slide.to] = slide.tile;
    tiles_[cell] = 0;
    blank_ = cell;
    return slide;
  }

 private:
  static constexpr int most_cells = Size::max_side * Size::max_side;

  void toggle(Tile tile, int cell) { key_[word_[cell]] ^= tile * unit_[cell]; }

  Size size_;
  int cells_;
  int bits_;
  int cells_per_word_;
  std::size_t words_;
  int blank_ = 0;
  std::array<std::uint64_t, most_cells / 8> key_ = {};
  std::array<Tile, most_cells> tiles_ = {};
  std::array<std::uint8_t, most_cells> word_ = {};
  std::array<std::uint64_t, most_cells> unit_ = {};
};

}  // namespace tilepdb::detail
