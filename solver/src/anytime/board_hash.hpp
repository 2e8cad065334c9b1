#pragma once

#include <array>
#include <cstdint>
#include <random>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// Hashes a board as the sum over its tiles of the tile's key times its cell's. That takes 4 KB
/// where a Zobrist table for 16x16 takes 512. The high bits are the best.
class BoardHash {
 public:
  static const BoardHash& shared() {
    static const BoardHash hash;
    return hash;
  }

  std::uint64_t of_cell(int cell) const noexcept { return cells_[cell]; }
  std::uint64_t of_tile(int tile, int cell) const noexcept { return tiles_[tile] * cells_[cell]; }
  std::uint64_t of_slide(int tile, int from, int to) const noexcept {
    return tiles_[tile] * (cells_[to] - cells_[from]);
  }

 private:
  BoardHash() {
    std::mt19937_64 random;
    for (std::uint64_t& key : tiles_) key = random() | 1;
    for (std::uint64_t& key : cells_) key = random();
  }

  std::array<std::uint64_t, Size::max_side * Size::max_side> tiles_;
  std::array<std::uint64_t, Size::max_side * Size::max_side> cells_;
};

}  // namespace tilepdb::detail
