#pragma once

#include <functional>
#include <vector>

#include "batch/batch_plan.hpp"

namespace tilepdb::detail {

/// A set of paths, as a bit for each.
using PathSet = std::vector<std::uint64_t>;

/// For each of the root's sums: the paths from its start that a search with `bound` and that sum
/// alone would follow to their ends. They are numbered in sorted order. `tick` is called often, and
/// may throw.
std::vector<PathSet> judge_paths(const SearchRoot& root, const BatchKit& kit, int bound,
                                 std::vector<Moves> paths, const std::function<void()>& tick);

}  // namespace tilepdb::detail
