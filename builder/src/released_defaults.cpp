// The default databases of release 1.0. Its checkpoints name them only by a hash, so what this file
// chooses must never change, and it shares no code with what chooses today's defaults.

#include <algorithm>
#include <array>
#include <utility>

#include "board/symmetry.hpp"
#include "build_checkpoint.hpp"
#include "plan/plan.hpp"
#include "shared_build.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::uint64_t most_released_entries = 3'000'000'000;
constexpr std::uint64_t most_released_bytes = 1'000'000'000;

/// Each cell's pattern, and -1 for the blank's.
class ReleasedLayout {
 public:
  /// Deals the cells out along a path that snakes through bands of rows of the turned board, then
  /// exchanges them for as long as that draws the patterns together.
  ReleasedLayout(const Board& goal, int patterns, int band, Symmetry turn)
      : size_(goal.size()), pattern_of_(size_.cells(), -1) {
    const int width = turn.apply(size_).width;
    std::vector<std::array<int, 4>> path;
    for (int cell = 0; cell < size_.cells(); ++cell) {
      if (cell == goal.blank()) continue;
      const int row = turn.apply(size_, cell) / width;
      const int column = turn.apply(size_, cell) % width;
      path.push_back({row / band, row / band % 2 == 0 ? column : -column, row, cell});
    }
    std::ranges::sort(path);
    const int tiles = size_.cells() - 1;
    for (int step = 0; step < tiles; ++step) pattern_of_[path[step][3]] = step * patterns / tiles;
    while (exchange_cells()) {
    }
  }

  int pattern_of(int cell) const { return pattern_of_[cell]; }

  int spread() const {
    int sum = 0;
    for (int cell = 0; cell < size_.cells(); ++cell) sum += spread(cell);
    return sum;
  }

 private:
  int spread(int cell) const {
    int sum = 0;
    for (int other = 0; other < size_.cells(); ++other) {
      const int down = cell / size_.width - other / size_.width;
      const int across = cell % size_.width - other % size_.width;
      if (pattern_of_[other] == pattern_of_[cell]) sum += down * down + across * across;
    }
    return sum;
  }

  bool exchange_cells() {
    bool has_improved = false;
    for (int one = 0; one < size_.cells(); ++one) {
      for (int other = 0; other < one; ++other) {
        if (pattern_of_[one] < 0 || pattern_of_[other] < 0) continue;
        const int before = spread(one) + spread(other);
        std::swap(pattern_of_[one], pattern_of_[other]);
        const bool is_better = spread(one) + spread(other) < before;
        if (!is_better) std::swap(pattern_of_[one], pattern_of_[other]);
        has_improved |= is_better;
      }
    }
    return has_improved;
  }

  Size size_;
  std::vector<int> pattern_of_;
};

Partition released_partition(const Board& goal, int patterns) {
  std::vector<ReleasedLayout> layouts;
  for (const int band : {2, 3}) {
    for (std::uint8_t flags = 0; flags < Symmetry::count; ++flags) {
      layouts.emplace_back(goal, patterns, band, Symmetry{flags});
    }
  }
  const ReleasedLayout& best =
      *std::ranges::min_element(layouts, {}, [](const auto& layout) { return layout.spread(); });
  Partition partition(patterns);
  for (int cell = 0; cell < goal.size().cells(); ++cell) {
    if (cell != goal.blank()) partition[best.pattern_of(cell)].push_back(goal[cell]);
  }
  return partition;
}

std::vector<Partition> released_preset(const Board& goal, std::string_view name) {
  Spec spec = find_preset(goal.size(), name).spec_for(goal);
  while (spec.partitions.size() > 1 && plan_build(spec).file_bytes > most_released_bytes) {
    spec.partitions.pop_back();
  }
  return spec.partitions;
}

bool is_checkpoint_of(const Spec& spec, const std::filesystem::path& path) {
  try {
    CheckpointReader::open(path, build_identity(make_plan(choose_tables(spec), {}).contents));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::optional<int> saved_choice(const Spec& today, const std::filesystem::path& path) {
  if (today.kind == Kind::full || today.metric != Metric::single || is_checkpoint_of(today, path))
    return std::nullopt;
  for (int choice = 0; const auto spec = released_default(today, choice); ++choice) {
    if (is_checkpoint_of(*spec, path)) return choice;
  }
  return std::nullopt;
}

}  // namespace

Spec default_to_resume(const Spec& today, const std::filesystem::path& checkpoint, Ranks& ranks) {
  if (checkpoint.empty()) return today;
  std::optional<int> choice;
  if (ranks.is_root()) choice = saved_choice(today, checkpoint);
  const auto agreed = static_cast<int>(sum_over(ranks, choice ? *choice + 1 : 0));
  return agreed == 0 ? today : released_default(today, agreed - 1).value_or(today);
}

std::optional<Spec> released_default(Spec spec, int choice) {
  const Size size = spec.goal.size();
  for (const auto& [side, preset] : {std::pair{3, "4-4"}, {4, "7-8"}, {5, "forty"}}) {
    if (size != Size{side, side} || spec.kind != Kind::disjoint) continue;
    spec.partitions = released_preset(spec.goal, preset);
    return choice == 0 ? std::optional(spec) : std::nullopt;
  }

  const int tiles = size.cells() - 1;
  for (int largest = (tiles + 1) / 2, tried = 0; largest >= 1; --largest) {
    double placements = 1;
    for (int tile = 0; tile < largest; ++tile) placements *= size.cells() - tile;
    const int patterns = (tiles + largest - 1) / largest;
    if (placements > most_released_entries || std::exchange(tried, patterns) == patterns) continue;
    spec.partitions = {released_partition(spec.goal, patterns)};
    const BuildPlan plan = plan_build(spec);
    if (plan.entries > most_released_entries || plan.file_bytes > most_released_bytes) continue;
    if (choice-- == 0) return spec;
  }
  return std::nullopt;
}

}  // namespace tilepdb::detail
