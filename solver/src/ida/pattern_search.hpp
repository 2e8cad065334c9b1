#pragma once

#include <memory>

#include "solver/src/ida/batch_plan.hpp"
#include "solver/src/search/searches.hpp"

namespace tilepdb::detail {

/// IDA* with pattern databases, on any number of threads. One object serves any number of boards at
/// once.
class PatternSearch {
 public:
  /// Heeds `options.automaton` and `options.all_solutions`.
  PatternSearch(std::shared_ptr<const PatternHeuristic> whole, const SolverOptions& options);

  /// Starts at the task's lower bound, which is at least the heuristic's estimate.
  void search(const Task& task) const;

 private:
  class Run;

  std::shared_ptr<const PatternHeuristic> whole_;
  PatternHeuristic leading_;
  MoveAutomaton automaton_;
  /// Empty if the batch explorer cannot serve.
  MoveTablesBySize move_tables_;
};

}  // namespace tilepdb::detail
