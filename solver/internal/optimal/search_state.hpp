#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "batch/tally.hpp"

// IDA* with pattern databases as plain data, which can pass between threads, processes and runs.
namespace tilepdb::detail {

/// The end that a search starts from, and the sums that it looks up.
struct HeuristicChoice {
  bool is_reversed = false;
  /// Empty if the plain explorer searches, or only the dual lookup is on.
  std::vector<std::size_t> sums = {};
  /// The forecast of nodes at which to choose again.
  std::uint64_t next_choice = 0;
  bool has_walks = false;

  friend bool operator==(const HeuristicChoice&, const HeuristicChoice&) = default;
};

/// All that is needed to go on with a search, on any number of threads and ranks.
struct SearchState {
  /// Their content ids.
  std::string databases;
  /// No solution is shorter than this.
  int bound = 0;
  HeuristicChoice choice = {};
  /// What is left of the iteration, or nothing if it has not begun.
  std::optional<Subtrees> subtrees = {};
  /// Its solutions lead from the board to the goal.
  Tally tally = {};
  /// The nodes that had been expanded when each iteration began.
  std::vector<std::uint64_t> iteration_starts = {};
  double seconds = 0;
  /// How far above `bound` the iteration is that `subtrees` belong to, if it is a leap to the one
  /// that would prove a known solution optimal.
  int leap = 0;
};

/// Part of an iteration, for a thread of another process to work on for a while.
struct WorkUnit {
  std::string databases;
  int bound = 0;
  HeuristicChoice choice = {};
  Subtrees subtrees = {};
  double seconds = 0;
  /// `bound` is the iteration's, and this much above the proven one.
  int leap = 0;
};

struct WorkResult {
  Tally tally;
  Subtrees left;
};

}  // namespace tilepdb::detail
