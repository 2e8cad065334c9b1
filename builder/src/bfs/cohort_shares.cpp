#include "bfs/cohort_shares.hpp"

#include <stdexcept>

namespace tilepdb::detail {
namespace {

// Cohorts that are numbered by colour grow two stretches in turn.
void add_stretch(Stretches& stretches, const Stretch& next) {
  for (auto last = stretches.rbegin(); last != stretches.rend() && last->rank == next.rank;
       ++last) {
    if (last->end != next.first) continue;
    last->end = next.end;
    return;
  }
  stretches.push_back(next);
}

}  // namespace

CohortShares::CohortShares(const CohortGraph& graph, int ranks, bool share_a_machine) {
  const int cells = graph.cohorts().grid().size().cells();
  const int tiles = graph.cohorts().tiles();
  if (ranks == 1) {
    cohorts = {{0, 0, graph.count()}};
    sets = {{0, 0, binomials[cells][tiles]}};
    return;
  }
  const int runs = share_a_machine ? 2 * ranks : ranks;
  std::uint64_t set = 0;
  std::uint64_t shared = 0;
  for_each_set(cells, tiles, [&](CellSet occupied) {
    const auto run = static_cast<int>(shared * runs / graph.count());
    const int rank = run < ranks ? run : runs - 1 - run;
    Cohort first = graph.cohorts().find(occupied, first_cell(~occupied));
    Cohort end = first;
    while (first > 0 && graph.occupied(first - 1) == occupied) --first;
    while (end < graph.count() && graph.occupied(end) == occupied) ++end;
    add_stretch(cohorts, {rank, first, end});
    add_stretch(sets, {rank, set, set + 1});
    ++set;
    shared += end - first;
  });
  // A cohort without an owner would give a wrong table with right checksums.
  if (shared != graph.count()) throw std::logic_error("the ranks' shares do not cover the cohorts");
  std::ranges::sort(cohorts, {}, &Stretch::first);
}

int CohortShares::owner(Cohort cohort) const noexcept {
  return std::ranges::upper_bound(cohorts, std::uint64_t{cohort}, {}, &Stretch::end)->rank;
}

std::uint64_t share_of(const Stretches& stretches, int rank) noexcept {
  std::uint64_t share = 0;
  for (const Stretch& stretch : stretches) share += stretch.rank == rank ? stretch.size() : 0;
  return share;
}

}  // namespace tilepdb::detail
