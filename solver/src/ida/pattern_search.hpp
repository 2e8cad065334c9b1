#pragma once

#include <memory>

#include "runtime/src/lookup/pattern_heuristic.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// Optimal search with pattern databases: IDA* on any number of threads, or a plain walk when a
/// table is exact. One object serves any number of boards at once.
class PatternSearch {
 public:
  /// Heeds `options.automaton` and `options.all_solutions`.
  PatternSearch(std::shared_ptr<const PatternHeuristic> heuristic, const SolverOptions& options);

  /// `board` must be able to reach the goal. The caller replays the moves and sets `seconds`.
  Solution solve(const Board& board, const SearchControl& control) const;

 private:
  std::shared_ptr<const PatternHeuristic> heuristic_;
  bool use_automaton_;
  bool all_solutions_;
};

}  // namespace tilepdb::detail
