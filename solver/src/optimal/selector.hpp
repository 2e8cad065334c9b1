#pragma once

#include <cstdint>
#include <functional>
#include <mutex>
#include <span>

#include "batch/batch_plan.hpp"

namespace tilepdb::detail {

/// Finds the fastest way to search one board, by experiments on iterations that are cheap.
///
/// Which partitions prune well differs from board to board, and each costs table reads. So it
/// samples the tree that the sums chosen so far leave, adds whichever sum would cut most of that
/// for its cost, and repeats until none pays. The choice does not depend on timing or threads.
class Selector {
 public:
  /// Chooses for an iteration of about `nodes` nodes, with experiments that stay within `bound`.
  /// `tick` is called often, never from two threads at once, and may throw.
  Selector(const BatchKit& kit, int bound, std::uint64_t nodes, std::function<void()> tick);

  /// The better of one or two `roots`, with its best sums. The first one's estimate is within the
  /// bound.
  SearchRoot choose(std::span<const SearchRoot> roots, int threads) const;

 private:
  struct Survey {
    int bound = 0;
    std::uint64_t nodes = 0;
    /// The paths to nodes that are spread evenly over the tree.
    std::vector<Moves> samples = {};
  };

  void tick() const;
  Survey survey(const SearchRoot& root, int bound) const;
  /// The first iteration from `bound` on that is large enough, or else the last allowed.
  Survey survey_from(const SearchRoot& root, int bound) const;
  SearchRoot with_best_sums(const SearchRoot& root) const;
  /// An iteration's nodes, or at least `most_nodes` if it has more.
  std::uint64_t count_nodes(const SearchRoot& root, int bound, std::uint64_t most_nodes,
                            int threads) const;
  bool is_faster(const SearchRoot& rival, const SearchRoot& holder, int threads) const;

  const BatchKit& kit_;
  int bound_;
  std::uint64_t survey_nodes_;
  std::size_t samples_;
  std::function<void()> tick_;
  mutable std::mutex ticking_;
};

}  // namespace tilepdb::detail
