#pragma once

#include <functional>
#include <vector>

#include "batch/batch_plan.hpp"

namespace tilepdb::detail {

struct TreeSample {
  /// How many nodes the iteration expands. Over many seeds, the mean is exactly right.
  double nodes = 0;
  /// The ways to some of them. Each stands for as many nodes as any other.
  std::vector<Moves> paths = {};
};

struct SampleEffort {
  /// The nodes to keep of each depth. The error falls with the square root of this.
  std::size_t width = 1;
  /// About how many paths to give: from this to twice as many, unless the tree is smaller.
  std::size_t paths = 0;
  std::uint32_t seed = 0;
};

/// Measures the iteration of `plan` at `bound` without searching it. It walks the tree a depth at a
/// time, and keeps a few nodes of each, with weights that say how many nodes each stands for.
/// `tick` is called often, and may throw.
TreeSample sample_tree(const BatchPlan& plan, int bound, const SampleEffort& effort,
                       const std::function<void()>& tick);

}  // namespace tilepdb::detail
