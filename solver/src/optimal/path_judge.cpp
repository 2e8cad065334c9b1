#include "optimal/path_judge.hpp"

#include <algorithm>

namespace tilepdb::detail {
namespace {

struct Waypoint {
  TilePositions where;
  std::vector<Distance> distances;
  /// The sums that have not yet pruned. Only their views' distances are kept up to date.
  std::vector<std::uint32_t> sums;
};

void take_step(const LookupSet& lookups, Waypoint& point, Move move) {
  Cell& blank = point.where[lookups.blank_home()];
  const auto from = static_cast<Cell>(neighbour(lookups.grid().size(), blank, move));
  const auto moved = static_cast<Cell>(std::ranges::find(point.where, from) - point.where.begin());
  std::swap(blank, point.where[moved]);

  std::vector<std::uint8_t> is_needed(point.distances.size());
  for (const std::uint32_t sum : point.sums) {
    for (const std::uint32_t view : lookups.sums()[sum].views) is_needed[view] = 1;
  }
  for (const std::uint32_t view : lookups.watchers(moved)) {
    if (is_needed[view] != 0) lookups.update_view(view, point.where, point.distances.data());
  }
}

void follow(const LookupSet& lookups, Waypoint& point, Run run, int moves_left) {
  for (int step = 0; step < run.length; ++step) take_step(lookups, point, run.move);
  std::erase_if(point.sums, [&](std::uint32_t sum) {
    return lookups.total(lookups.sums()[sum], point.where, point.distances.data()) > moves_left;
  });
}

}  // namespace

std::vector<std::vector<bool>> judge_paths(const SearchRoot& root, const Puzzle& puzzle, int bound,
                                           std::vector<Moves> paths) {
  const std::size_t sums = root.lookups.sums().size();
  std::vector<Waypoint> trail(bound + 1);
  trail[0] = {root.start, root.distances, {}};
  for (std::uint32_t sum = 0; sum < sums; ++sum) {
    if (root.total(sum) <= bound) trail[0].sums.push_back(sum);
  }

  // In sorted order each path shares its beginning with the one before.
  std::ranges::sort(paths);
  std::vector<std::vector<bool>> verdicts;
  std::vector<Run> previous;
  for (const Moves& steps : paths) {
    const std::vector<Run> path = puzzle.runs_of(steps);
    for (auto depth = std::ranges::mismatch(path, previous).in1 - path.begin();
         depth < std::ssize(path); ++depth) {
      trail[depth + 1] = trail[depth];
      follow(root.lookups, trail[depth + 1], path[depth], bound - static_cast<int>(depth) - 1);
    }
    std::vector<bool>& allows = verdicts.emplace_back(sums);
    for (const std::uint32_t sum : trail[path.size()].sums) allows[sum] = true;
    previous = path;
  }
  return verdicts;
}

}  // namespace tilepdb::detail
