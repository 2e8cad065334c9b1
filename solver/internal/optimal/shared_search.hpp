#pragma once

#include <functional>

#include "optimal/search_state.hpp"
#include "textbook/upper_bound.hpp"
#include "tilepdb/progress.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// What takes a search beyond a fixed number of threads and one sitting. Only a divisible search
/// heeds more than `upper_bound`, and every member may be left unset.
struct Sharing {
  /// How many may work on the search just now; at least 1. It overrides `SearchControl::threads`.
  std::function<int()> workers = {};
  /// Has some thread of some process call `SharedSearch::explore`, and waits for the result. It is
  /// called by many threads at once, and may throw.
  std::function<WorkResult(const WorkUnit&)> send = {};
  /// Is given the state this often, and when the search is cut short. With it, a timeout waits
  /// until there is something new to keep.
  std::function<void(const SearchState&)> keep = {};
  double seconds_per_keep = 1e9;
  /// Where to go on from. `SharedSearch::mismatch` must have passed it.
  std::optional<SearchState> resume = {};
  /// Gets turns between the search's own. If it settles the board, the search ends as `stopped`.
  UpperBound* upper_bound = nullptr;
  /// If set, a deep board may keep a table in the cache, and tells this of building it.
  const JobControl* cache = nullptr;
  /// Is asked before each iteration, with the forecast of its nodes and the state to go on from. If
  /// it says yes, the search ends as timed out, for one with better databases to take over.
  std::function<bool(std::uint64_t, const SearchState&)> gives_way = {};
  /// In place of the usual size of an iteration that is worth a leap. Tests lower it.
  std::optional<std::uint64_t> fewest_nodes_to_leap_to = {};
};

/// Whether `options` ask for the one search that divides into subtrees: unweighted IDA* with
/// pattern databases.
inline bool is_divisible(const SolverOptions& options) noexcept {
  return options.algorithm == Algorithm::ida_star && options.heuristic == Heuristic::pdb &&
         options.weight == 1;
}

/// The content ids of `databases`, for a person.
std::string database_ids(const std::vector<Database>& databases);

/// A solver, as those see it who share its searches out or save them. Any number of threads may
/// share one.
class SharedSearch {
 public:
  explicit SharedSearch(Solver solver) : solver_(std::move(solver)) {}

  /// Those that it reads.
  const std::vector<Database>& databases() const noexcept;
  /// As `Solver::solve`. The counts and the time include those of the state that it resumes.
  Solution solve(const Board& board, const SearchControl& control, const Sharing& sharing) const;

  // These two need a divisible search.

  /// How a saved state does not fit this solver and `board`, if it does not.
  std::optional<std::string> mismatch(const Board& board, const SearchState& state) const;
  /// Works on `unit` until its time is up or there is a stop. Throws DatabaseError if it is for
  /// other databases.
  WorkResult explore(const Board& board, WorkUnit unit, const std::stop_token& stop) const;

 private:
  Solver solver_;
};

}  // namespace tilepdb::detail
