#include <fmt/format.h>

#include <algorithm>

#include "plan/plan.hpp"
#include "preset/compact_partition.hpp"
#include "preset/partition_pool.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb {
namespace {

// Some seconds on one core.
constexpr std::uint64_t most_default_entries = 3'000'000'000;
constexpr std::uint64_t most_default_bytes = 1'000'000'000;
// Up to here a search is over before it would choose among partitions.
constexpr int most_cells_without_a_pool = 16;
constexpr std::uint64_t most_pool_bytes = 500'000'000;
constexpr std::size_t most_pool_tables = 24;
constexpr std::size_t most_pool_partitions = 40;
// A default of this name, like a multi-tile one, gives way to the recipe where memory is short.
constexpr std::string_view tuned = "tuned";

// The ways to place `tiles` tiles: no table of that many has fewer entries, but for parity.
double placement_count(int cells, int tiles) {
  double count = 1;
  for (int tile = 0; tile < tiles; ++tile) count *= cells - tile;
  return count;
}

// The solver reads the whole file, so that has to fit in memory as well.
bool is_affordable(const BuildPlan& plan) {
  return plan.fits() && plan.file_bytes <= std::min(plan.memory_limit, most_default_bytes);
}

// For a goal with its blank elsewhere, fewer of a preset's patterns are images of each other.
std::vector<Partition> affordable_partitions(Spec spec) {
  while (spec.partitions.size() > 1 && plan_build(spec).file_bytes > most_default_bytes) {
    spec.partitions.pop_back();
  }
  return spec.partitions;
}

// More partitions into patterns of the same sizes as the one that `spec` has.
std::vector<Partition> with_a_pool(Spec spec, const BuildOptions& options) {
  const std::vector<int> sizes =
      detail::even_sizes(spec.goal.size().cells() - 1, static_cast<int>(spec.partitions[0].size()));
  const std::uint64_t bytes = std::min(most_pool_bytes, plan_build(spec, options).memory_limit / 2);
  detail::TablePrices prices(spec);
  std::vector<detail::Cut> pool =
      pool_of(detail::compact_cuts(spec.goal, sizes), prices, bytes, most_pool_tables);
  if (pool.size() < 2) return spec.partitions;
  pool.resize(std::min(pool.size(), most_pool_partitions));
  Spec pooled = spec;
  pooled.partitions.clear();
  for (const detail::Cut& cut : pool)
    pooled.partitions.push_back(detail::partition_of(cut, spec.goal));
  return is_affordable(plan_build(pooled, options)) ? pooled.partitions : spec.partitions;
}

}  // namespace

Spec with_default_partitions(Spec spec, const BuildOptions& options) {
  const Size size = spec.goal.size();
  if (size.cells() > Size::max_database_cells) {
    throw InputError(fmt::format("a database covers at most {} cells, and {} has {}",
                                 Size::max_database_cells, to_string(size), size.cells()));
  }
  spec.partitions.clear();
  if (spec.kind == Kind::full) return spec;
  const bool admits_sums = detail::puzzle_of(spec).admits_sums();
  for (const Preset& preset : presets_for(size)) {
    if (preset.is_default && preset.spec.kind == spec.kind && preset.spec.metric == spec.metric) {
      spec.partitions = preset.spec_for(spec.goal).partitions;
      if (preset.name == tuned || !admits_sums) {
        spec.partitions = affordable_partitions(spec);
        if (!is_affordable(plan_build(spec, options))) break;
      } else {
        spec.partitions = affordable_partitions({spec.goal, spec.partitions, spec.kind});
      }
      return spec;
    }
  }

  // Without sums, the size of one table is all that counts.
  const std::uint64_t most_entries = most_default_entries * (admits_sums ? 1 : 2);
  const int tiles = size.cells() - 1;
  for (int largest = (tiles + 1) / 2, tried = 0; largest >= 1; --largest) {
    const int count = (tiles + largest - 1) / largest;
    if (count == tried || placement_count(size.cells(), largest) > most_default_entries) continue;
    tried = count;
    spec.partitions = {detail::compact_partition(spec.goal, count)};
    const BuildPlan plan = plan_build(spec, options);
    if (!is_affordable(plan) || plan.entries > most_entries) continue;
    if (spec.kind == Kind::disjoint && size.cells() > most_cells_without_a_pool)
      spec.partitions = with_a_pool(spec, options);
    break;
  }
  return spec;
}

}  // namespace tilepdb
