#pragma once

#include <array>
#include <span>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// Stands for the move that led to the start of a search.
inline constexpr auto no_move = static_cast<Move>(all_moves.size());

/// The blank's moves from each cell, in the given order, without the one that undoes the last.
class Successors {
 public:
  struct Step {
    Move move;
    std::uint8_t cell;
  };

  explicit Successors(Size size, const std::array<Move, 4>& order = all_moves)
      : lists_(size.cells()) {
    for (int cell = 0; cell < size.cells(); ++cell) {
      for (std::size_t last = 0; last <= all_moves.size(); ++last) {
        List& list = lists_[cell][last];
        for (const Move move : order) {
          const int target = neighbour(size, cell, move);
          if (target < 0 || opposite(move) == static_cast<Move>(last)) continue;
          list.steps[list.count++] = {move, static_cast<std::uint8_t>(target)};
        }
      }
    }
  }

  std::span<const Step> from(int blank, Move last) const {
    const List& list = lists_[blank][static_cast<std::size_t>(last)];
    return {list.steps.data(), list.count};
  }

 private:
  struct List {
    std::array<Step, all_moves.size()> steps;
    std::uint8_t count;
  };

  std::vector<std::array<List, all_moves.size() + 1>> lists_;
};

}  // namespace tilepdb::detail
