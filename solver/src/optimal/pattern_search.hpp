#pragma once

#include <mutex>

#include "optimal/board_search.hpp"
#include "optimal/shared_search.hpp"
#include "textbook/searches.hpp"

namespace tilepdb::detail {

/// IDA* with pattern databases, for one goal. One thread, many threads and many ranks differ only
/// in how many explorers an iteration has, and where they do their work. SharedSearch states the
/// contracts.
class PatternSearch {
 public:
  PatternSearch(std::shared_ptr<const PatternHeuristic> heuristic, const SolverOptions& options);

  void deepen(const Task& task, const Sharing& sharing) const;
  std::optional<std::string> mismatch(const Board& board, const SearchState& state) const;
  WorkResult explore(const Board& board, WorkUnit unit, const std::stop_token& stop) const;

 private:
  struct Prepared;
  std::shared_ptr<const Prepared> prepared(const Board& board, const WorkUnit& unit) const;

  SearchKit kit_;
  std::string databases_;
  /// The latest few, since preparing one takes as long as a small work unit.
  mutable std::deque<std::shared_ptr<const Prepared>> prepared_;
  mutable std::mutex mutex_;
};

}  // namespace tilepdb::detail
