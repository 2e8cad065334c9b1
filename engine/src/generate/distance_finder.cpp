#include "generate/distance_finder.hpp"

#include <utility>

#include "heuristic/table_free.hpp"
#include "tilepdb/cached_database.hpp"

namespace tilepdb::detail {

DistanceFinder::DistanceFinder(const Board& goal, int most_database_cells, JobControl building,
                               Metric metric)
    : solver_(goal, {.heuristic = table_free_heuristic(Puzzle(goal, metric)), .metric = metric}),
      metric_(metric),
      building_(std::move(building)),
      can_upgrade_(goal.size().cells() <= most_database_cells) {}

std::optional<int> DistanceFinder::find(const Board& board, const SearchControl& control) {
  const Solution solution = solver_.solve(
      board, can_upgrade_ ? SearchControl{.timeout = patience_, .stop = control.stop} : control);
  patience_ -= std::chrono::duration<double>(solution.seconds);
  if (solution.status == Status::solved) return length_of(solution.moves, metric_);
  if (!can_upgrade_ || solution.status != Status::timeout) return std::nullopt;

  const Board goal = solver_.goal();
  building_.stop = control.stop;
  solver_ = Solver(
      goal,
      {.databases = {CachedDatabase{.goal = goal, .metric = metric_}.open({.control = building_})},
       .metric = metric_});
  can_upgrade_ = false;
  return find(board, control);
}

}  // namespace tilepdb::detail
