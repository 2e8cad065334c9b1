#pragma once

#include <vector>

#include "bfs/cohort_graph.hpp"

namespace tilepdb::detail {

/// Consecutive items that one rank holds.
struct Stretch {
  int rank = 0;
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const noexcept { return end - first; }
};

/// Stretches that cover a table, in its order. A rank keeps its own one after another.
using Stretches = std::vector<Stretch>;

/// Divides a graph's cohorts evenly among ranks.
///
/// Each rank gets consecutive sets of occupied cells, with all their cohorts. Those sets agree on
/// their last few cells, so most moves stay within a rank, and they come in both colours, so every
/// rank has work at every level.
///
/// The sets near the goal have most of theirs early, and the far ones late. So ranks that share a
/// machine get a run from each end, which evens out the levels for a third more traffic.
struct CohortShares {
  CohortShares(const CohortGraph& graph, int ranks, bool share_a_machine);

  int owner(Cohort cohort) const noexcept;

  Stretches cohorts;
  Stretches sets;
};

/// How many items `rank` holds.
std::uint64_t share_of(const Stretches& stretches, int rank) noexcept;

}  // namespace tilepdb::detail
