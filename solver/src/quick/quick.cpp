#include "tilepdb/quick.hpp"

#include <chrono>
#include <stdexcept>

#include "heuristic/table_free.hpp"
#include "quick/placer.hpp"
#include "quick/region.hpp"
#include "textbook/searches.hpp"

namespace tilepdb {
namespace {

/// The fewest single steps from `board` to `goal`, which are small.
Solution solve_corner(const Board& board, const Board& goal) {
  const detail::Puzzle corner(goal);
  const SolverOptions options{.heuristic = detail::table_free_heuristic(corner)};
  const SearchControl unlimited;
  Solution solution{.status = Status::solved, .generated = 1, .peak_nodes = 1};
  detail::SearchMonitor monitor(unlimited, solution);
  detail::deepen({board, corner, options, monitor, solution},
                 *detail::make_evaluator(options.heuristic, corner));
  return solution;
}

}  // namespace

Solution solve_quickly(const Board& board, const Board& goal) {
  return solve_quickly(board, goal, Metric::single);
}

Solution solve_quickly(const Board& board, const Board& goal, Metric metric) {
  const auto start = std::chrono::steady_clock::now();
  const detail::Puzzle puzzle(goal, metric);
  puzzle.check_size(board);
  if (!puzzle.is_solvable(board)) return {.metric = metric};

  constexpr int corner_side = 3;
  detail::Region region(goal);
  detail::Placer placer(board, goal);
  for (; region.rows.count > corner_side || region.columns.count > corner_side; region.drop_line())
    placer.place_line(region.next_line(), region.inward());
  Solution solution = solve_corner(region.crop(placer.board(), goal), region.crop(goal, goal));
  for (const Move move : solution.moves) placer.move(move);
  solution.moves = placer.moves();
  solution.metric = metric;
  if (!puzzle.is_solution(board, solution.moves)) {
    throw std::logic_error("the quick moves for " + to_string(board) + " do not solve it");
  }

  const int length = solution.length();
  const bool is_searched_whole = region.size() == goal.size() && !puzzle.has_runs();
  solution.estimate = detail::make_evaluator(detail::table_free_heuristic(puzzle), puzzle)
                          ->start(board.tiles(), nullptr);
  solution.lower_bound = is_searched_whole ? length : static_cast<int>(solution.estimate);
  solution.optimal = length == solution.lower_bound;
  solution.deepest = length;
  solution.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return solution;
}

}  // namespace tilepdb
