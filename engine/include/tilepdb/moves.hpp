#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/notation.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb {

/// The moves that the solutions in `solution.all` begin with, in the order of `Move`. With
/// `SolverOptions::all_solutions`, those are the optimal first moves.
Moves first_moves(const Solution& solution);

/// What came of replaying someone's moves.
struct Verdict {
  /// The blank's moves, up to the first that is not possible.
  Moves moves = {};
  bool solves = false;
  /// Why they do not; empty if they do.
  std::string fault = {};
  /// The "notation" in which they would solve it, if there is one.
  std::vector<Remedy> remedies = {};
  /// Of `moves`, in the metric that they were checked in.
  int length = 0;

  /// How many moves too many a solving sequence has, if `best`, the result of a search on the
  /// same board, proves that.
  std::optional<int> excess(const Solution& best) const;
};

/// Replays `written` on `board`. Moves that are illegal or miss the goal are an outcome. Throws
/// InputError if `goal` has another size, or `written` does not keep to its notation.
Verdict check_moves(const WrittenMoves& written, const Board& board, const Board& goal,
                    Metric metric = Metric::single);

/// Moves that lead from `goal` to `board`, as `ReadOptions::scramble` reads them. They undo the
/// solution of `solve_quickly`, so they are seldom the fewest. The goal itself gets a move and its
/// reverse, since an empty line is no board. Throws InputError if there are no such moves.
std::string write_scramble(const Board& board, const Board& goal,
                           Notation notation = Notation::blank, Metric metric = Metric::single);

}  // namespace tilepdb
