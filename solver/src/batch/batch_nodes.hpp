#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "file/move_automaton.hpp"
#include "index/grid.hpp"

namespace tilepdb::detail {

/// A cache line. Nodes are made of whole ones.
struct alignas(64) Line {
  static constexpr std::size_t word_count = 8;
  std::array<std::uint64_t, word_count> words;
};

/// The first line of a node. Its views' states follow, then the home of the tile on each cell, and
/// then, only where a move can change them by other than one, its views' distances. A plan with
/// walking distance has that there instead, as a byte for each axis.
struct alignas(Line) NodeHead {
  static constexpr std::size_t most_sums = 16;
  static constexpr int most_moves = 160;
  static constexpr unsigned moves_per_byte = 4;

  std::uint64_t* states() noexcept { return reinterpret_cast<std::uint64_t*>(this + 1); }
  const std::uint64_t* states() const noexcept {
    return reinterpret_cast<const std::uint64_t*>(this + 1);
  }
  Cell* homes(std::size_t views) noexcept { return reinterpret_cast<Cell*>(states() + views); }
  const Cell* homes(std::size_t views) const noexcept {
    return reinterpret_cast<const Cell*>(states() + views);
  }

  /// For each sum: how many more moves may raise it before it passes the bound.
  std::array<std::uint8_t, most_sums> slack;
  /// Two bits for each move. A multi-tile one takes four, for the column or row that it ends in.
  std::array<std::uint8_t, most_moves / moves_per_byte> path;
  MoveAutomaton::State automaton;
  /// The sums with no slack. Only they can prune a child.
  std::uint16_t tight;
  Cell blank;
  std::uint8_t depth;
};
static_assert(sizeof(NodeHead) == sizeof(Line));

/// A search's waiting nodes, which are all of one size and never move.
class NodeStack {
 public:
  explicit NodeStack(std::size_t body_lines) : lines_per_node_(1 + body_lines) {}

  std::size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  std::size_t bytes() const noexcept {
    return blocks_.size() * nodes_per_block * lines_per_node_ * sizeof(Line);
  }

  /// From the lowest up. A push beyond what is reserved ends the span, but not the nodes.
  std::span<NodeHead* const> nodes() const noexcept { return {nodes_.data(), size_}; }
  void reserve_pushes(std::size_t count) { nodes_.reserve(size_ + count + nodes_per_block); }
  /// Puts `count` unwritten nodes on top. Those that were just removed are the first to be used
  /// again, so the nodes in use stay in the cache.
  std::span<NodeHead* const> push(std::size_t count) {
    while (nodes_.size() < size_ + count) grow();
    size_ += count;
    return nodes().last(count);
  }
  /// Removes the `count` nodes from place `first` up.
  void remove(std::size_t first, std::size_t count) {
    NodeHead** const begin = nodes_.data() + first;
    removed_.assign(begin, begin + count);
    std::ranges::copy(removed_, std::copy(begin + count, nodes_.data() + size_, begin));
    size_ -= count;
  }
  /// From place `first` up, keeps only the nodes whose places are wanted, in their order.
  template <typename Predicate>
  void keep_if(std::size_t first, Predicate is_wanted) {
    std::size_t kept = first;
    for (std::size_t place = first; place < size_; ++place) {
      const bool is_kept = is_wanted(place);
      std::swap(nodes_[kept], nodes_[place]);
      kept += is_kept ? 1 : 0;
    }
    size_ = kept;
  }
  /// Empties the stack, but leaves its nodes to the caller, who gives back `others` that it had so.
  void trade(std::span<NodeHead* const> others) {
    const std::size_t common = std::min(size_, others.size());
    std::ranges::copy(others.first(common), nodes_.begin());
    for (; size_ > common; nodes_.pop_back()) nodes_[--size_] = nodes_.back();
    nodes_.insert(nodes_.end(), others.begin() + static_cast<std::ptrdiff_t>(common), others.end());
    size_ = 0;
  }
  void clear() noexcept { size_ = 0; }

 private:
  static constexpr std::size_t nodes_per_block = 64;
  using Block = Line[];  // NOLINT(*-avoid-c-arrays): a vector would clear its memory first.

  void grow() {
    // The spare line is for reading the cell below a blank that is in the last row.
    const auto& block = blocks_.emplace_back(
        std::make_unique_for_overwrite<Block>(nodes_per_block * lines_per_node_ + 1));
    block[nodes_per_block * lines_per_node_] = {};
    for (std::size_t node = 0; node < nodes_per_block; ++node)
      nodes_.push_back(reinterpret_cast<NodeHead*>(&block[node * lines_per_node_]));
  }

  std::size_t lines_per_node_;
  std::vector<std::unique_ptr<Block>> blocks_;
  /// The first `size_` are the stack, and the others are free.
  std::vector<NodeHead*> nodes_;
  std::size_t size_ = 0;
  /// std::rotate needs no such room, but is much slower.
  std::vector<NodeHead*> removed_;
};

}  // namespace tilepdb::detail
