#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <span>

#include "optimal/tree_sample.hpp"

namespace tilepdb::detail {

/// Finds the fastest way to search one iteration, by sampling its tree.
///
/// Which partitions prune well differs from board to board, and each costs table reads. So it
/// samples the tree that the sums chosen so far leave, adds whichever sum would cut most of that
/// for its cost, and repeats until none pays. The choice does not depend on timing or threads.
class Selector {
 public:
  /// Chooses for the iteration at `bound`, with an effort that suits about `nodes` nodes. `tick` is
  /// called often, never from two threads at once, and may throw.
  Selector(const BatchKit& kit, int bound, std::uint64_t nodes, std::function<void()> tick);

  /// The better of one or two `roots`, with its best sums, and with its `walks` only if they pay.
  /// The estimates of both are within the bound.
  SearchRoot choose(std::span<const SearchRoot> roots, int threads) const;

 private:
  class Candidate;

  const BatchKit& kit_;
  int bound_;
  std::uint64_t nodes_;
  std::function<void()> tick_;
  mutable std::mutex ticking_;
};

}  // namespace tilepdb::detail
