#pragma once

#include <algorithm>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// One move in either metric: the blank takes `length` steps one way.
struct Run {
  Move move;
  int length = 1;

  friend bool operator==(Run, Run) = default;
};

constexpr bool is_horizontal(Move move) noexcept {
  return move == Move::left || move == Move::right;
}

inline std::vector<Run> runs_of(const Moves& moves, Metric metric) {
  std::vector<Run> runs;
  for (const Move move : moves) {
    if (metric == Metric::multi && !runs.empty() && runs.back().move == move) {
      ++runs.back().length;
    } else {
      runs.push_back({move});
    }
  }
  return runs;
}

inline void append(Moves& moves, Run run) { moves.insert(moves.end(), run.length, run.move); }

/// The moves that undo `moves`.
inline Moves reversed(Moves moves) {
  std::ranges::reverse(moves);
  std::ranges::transform(moves, moves.begin(), opposite);
  return moves;
}

/// What one step adds to the blank's cell.
constexpr int cell_step(Size size, Move move) noexcept {
  return (is_horizontal(move) ? 1 : size.width) * (move < Move::right ? -1 : 1);
}

}  // namespace tilepdb::detail
