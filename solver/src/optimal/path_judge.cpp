#include "optimal/path_judge.hpp"

#include <algorithm>

namespace tilepdb::detail {
namespace {

class PathJudge {
 public:
  struct Waypoint {
    TilePositions where;
    std::vector<Distance> distances;
    /// For each sum: its value, and the most that it and the moves made have come to on the way.
    std::vector<std::int16_t> totals;
    std::vector<std::int16_t> peaks;
  };

  PathJudge(const SearchRoot& root, const BatchKit& kit)
      : lookups_(root.lookups), tables_(kit.directory), sums_of_view_(lookups_.views().size()) {
    for (const View& view : lookups_.views()) keys_.push_back(tables_.add_view(*view.table));
    for (std::uint32_t sum = 0; sum < lookups_.sums().size(); ++sum) {
      for (const std::uint32_t view : lookups_.sums()[sum].views)
        sums_of_view_[view].push_back(sum);
      for (CellSet left = lookups_.sums()[sum].loose; left != 0; left &= left - 1)
        sums_of_loose_[first_cell(left)].push_back(sum);
    }
  }

  /// Makes the move that leads to `depth`.
  void follow(Waypoint& point, Run run, int depth) {
    for (int step = 0; step < run.length; ++step) take_step(point, run.move);
    for (std::size_t sum = 0; sum < point.totals.size(); ++sum)
      point.peaks[sum] = std::max<std::int16_t>(
          point.peaks[sum], static_cast<std::int16_t>(point.totals[sum] + depth));
  }

 private:
  static void add(Waypoint& point, const std::vector<std::uint32_t>& sums, int change) noexcept {
    for (const std::uint32_t sum : sums)
      point.totals[sum] = static_cast<std::int16_t>(point.totals[sum] + change);
  }

  void take_step(Waypoint& point, Move move) {
    const Grid& grid = lookups_.grid();
    Cell& blank = point.where[lookups_.blank_home()];
    const auto from = static_cast<Cell>(neighbour(grid.size(), blank, move));
    const auto moved =
        static_cast<Cell>(std::ranges::find(point.where, from) - point.where.begin());
    add(point, sums_of_loose_[moved],
        grid.steps_between(blank, moved) - grid.steps_between(from, moved));
    std::swap(blank, point.where[moved]);

    for (std::span left = lookups_.watchers(moved); !left.empty();
         left = left.subspan(reads_->count)) {
      const std::span views = left.first(reads_->count = std::min(left.size(), most_children));
      for (std::size_t index = 0; index < views.size(); ++index) {
        reads_->states[index] =
            view_state::of(lookups_.views()[views[index]].placement(point.where, blank));
        reads_->keys[index] = keys_[views[index]];
      }
      carry_out(*reads_, tables_);
      for (std::size_t index = 0; index < views.size(); ++index) {
        Distance& distance = point.distances[views[index]];
        const int next = reads_->distance(index, tables_, distance);
        add(point, sums_of_view_[views[index]], next - distance);
        distance = static_cast<Distance>(next);
      }
    }
  }

  const LookupSet& lookups_;
  ReadPlan tables_;
  std::vector<ViewKeys> keys_;
  std::vector<std::vector<std::uint32_t>> sums_of_view_;
  std::array<std::vector<std::uint32_t>, max_cells> sums_of_loose_;
  std::unique_ptr<Reads> reads_ = std::make_unique<Reads>();
};

}  // namespace

std::vector<PathSet> judge_paths(const SearchRoot& root, const BatchKit& kit, int bound,
                                 std::vector<Moves> paths, const std::function<void()>& tick) {
  const std::size_t sums = root.lookups.sums().size();
  PathJudge judge(root, kit);
  std::vector<PathJudge::Waypoint> trail(bound + 1);
  trail[0] = {root.start, root.distances};
  for (std::size_t sum = 0; sum < sums; ++sum)
    trail[0].totals.push_back(static_cast<std::int16_t>(root.total(sum)));
  trail[0].peaks = trail[0].totals;

  // In sorted order each path shares its beginning with the one before.
  std::ranges::sort(paths);
  std::vector<PathSet> allowed(sums, PathSet((paths.size() + 63) / 64));
  std::vector<Run> previous;
  for (std::size_t number = 0; number < paths.size(); ++number) {
    tick();
    const std::vector<Run> path = kit.puzzle.runs_of(paths[number]);
    for (auto depth = std::ranges::mismatch(path, previous).in1 - path.begin();
         depth < std::ssize(path); ++depth) {
      trail[depth + 1] = trail[depth];
      judge.follow(trail[depth + 1], path[depth], static_cast<int>(depth) + 1);
    }
    for (std::size_t sum = 0; sum < sums; ++sum)
      allowed[sum][number / 64] |= std::uint64_t{trail[path.size()].peaks[sum] <= bound}
                                   << number % 64;
    previous = path;
  }
  return allowed;
}

}  // namespace tilepdb::detail
