#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// The seconds since a search began, given the nodes that it has expanded. Any of the search's
/// threads may call it. One that counts only the nodes makes a run on one thread repeatable. If it
/// is empty, the real time is used.
using Clock = std::function<double(std::uint64_t nodes)>;

/// Finds ever shorter solutions, and ever higher lower bounds, for boards of every size. Any number
/// of threads may share one; copies are cheap.
class AnytimeSearch {
 public:
  /// `options.databases` serve `goal`, and may be empty: they only raise the lower bound. Throws as
  /// the constructor of Solver does.
  AnytimeSearch(const Board& goal, const SolverOptions& options);

  /// Returns a replayed solution that is no longer than `known` or than that of `solve_quickly`,
  /// and a proven lower bound. `control.timeout` is the budget; with none, the search goes on until
  /// it has a proof or is stopped. The solution is `optimal` when the two bounds meet, which ends
  /// the search. The status is `solved`, or `stopped` after a stop request, with moves all the
  /// same; or `unsolvable`. Throws InputError if the board's size is not the goal's or `known` does
  /// not solve it.
  Solution solve(const Board& board, const std::optional<Moves>& known,
                 const SearchControl& control, const Clock& clock = {}) const;

 private:
  class Implementation;
  std::shared_ptr<const Implementation> implementation_;
};

}  // namespace tilepdb::detail
