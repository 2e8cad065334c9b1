#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <queue>
#include <set>

#include "heuristic/evaluator.hpp"
#include "support/oracle.hpp"
#include "textbook/searches.hpp"

namespace tilepdb::test {
namespace {

double heuristic_value(Heuristic heuristic, const Board& board, const Board& goal) {
  return Solver(goal, {.heuristic = heuristic}).estimate(board);
}

/// Where a tile is and where it belongs.
struct TilePositions {
  int tile, row, column, home_row, home_column;

  int rows_off() const { return std::abs(row - home_row); }
  int columns_off() const { return std::abs(column - home_column); }
  int steps_off() const { return rows_off() + columns_off(); }
};

std::vector<TilePositions> locate_tiles(const Board& board, const Board& goal) {
  const int width = board.size().width;
  std::vector<TilePositions> tiles;
  for (int cell = 0; cell < board.size().cells(); ++cell) {
    const int home = std::ranges::find(goal.tiles(), board[cell]) - goal.tiles().begin();
    if (board[cell] == 0) continue;
    tiles.push_back({board[cell], cell / width, cell % width, home / width, home % width});
  }
  return tiles;
}

double sum_over_tiles(const Board& board, const Board& goal,
                      const std::function<double(TilePositions)>& cost) {
  double sum = 0;
  for (const TilePositions& tile : locate_tiles(board, goal)) sum += cost(tile);
  return sum;
}

double plain_manhattan(const Board& board, const Board& goal) {
  return sum_over_tiles(board, goal, &TilePositions::steps_off);
}

double plain_linear_conflict(const Board& board, const Board& goal) {
  std::map<std::pair<char, int>, std::vector<int>> lines;
  for (const TilePositions& tile : locate_tiles(board, goal)) {
    if (tile.rows_off() == 0) lines[{'r', tile.row}].push_back(tile.home_column);
    if (tile.columns_off() == 0) lines[{'c', tile.column}].push_back(tile.home_row);
  }
  int leavers = 0;
  for (const auto& [name, line] : lines) {
    std::vector<int> longest(line.size(), 1);
    for (std::size_t last = 0; last < line.size(); ++last) {
      for (std::size_t before = 0; before < last; ++before) {
        if (line[before] < line[last]) longest[last] = std::max(longest[last], longest[before] + 1);
      }
    }
    leavers += static_cast<int>(line.size()) - std::ranges::max(longest);
  }
  return plain_manhattan(board, goal) + 2 * leavers;
}

double plain_symmetric_manhattan(const Board& board, const Board& goal) {
  const auto [width, height] = goal.size();
  double least = 1e9;
  for (int image = 0; image < (width == height ? 8 : 4); ++image) {
    std::vector<int> tiles;
    for (int cell = 0; cell < width * height; ++cell) {
      const int row = image % 2 == 0 ? cell / width : height - 1 - cell / width;
      const int column = image % 4 < 2 ? cell % width : width - 1 - cell % width;
      tiles.push_back(goal[image < 4 ? row * width + column : column * width + row]);
    }
    least = std::min(least, plain_manhattan(board, Board(goal.size(), tiles)));
  }
  return least;
}

/// The fewest exchanges of the blank with any tile of a neighbouring row that sort the rows.
int plain_row_walk(const Board& board, const Board& goal) {
  using Rows = std::vector<std::multiset<int>>;
  constexpr int blank = -1;
  const auto rows_of = [&](const Board& any) {
    Rows rows(goal.size().height);
    for (const TilePositions& tile : locate_tiles(any, goal)) rows[tile.row].insert(tile.home_row);
    rows[any.blank() / goal.size().width].insert(blank);
    return rows;
  };
  const Rows sorted = rows_of(goal);
  std::map<Rows, int> distances{{rows_of(board), 0}};
  std::queue<Rows> queue({rows_of(board)});
  for (; queue.front() != sorted; queue.pop()) {
    const Rows& rows = queue.front();
    int empty = 0;
    while (!rows[empty].contains(blank)) ++empty;
    for (const int row : {empty - 1, empty + 1}) {
      if (row < 0 || row >= goal.size().height) continue;
      for (const int home : rows[row]) {
        Rows next = rows;
        next[row].insert(next[empty].extract(blank));
        next[empty].insert(next[row].extract(home));
        if (distances.emplace(next, distances[rows] + 1).second) queue.push(next);
      }
    }
  }
  return distances[sorted];
}

Board rows_as_columns(const Board& board) {
  const auto [width, height] = board.size();
  std::vector<int> tiles(width * height);
  for (int cell = 0; cell < width * height; ++cell) {
    tiles[cell % width * height + cell / width] = board[cell];
  }
  return {board.size().transposed(), tiles};
}

TEST(Heuristics, MatchTheirDefinitionsOnAnySizeAndGoal) {
  std::mt19937 random(2);
  for (const Size size : {Size{2, 2}, {3, 3}, {4, 3}, {2, 7}, {5, 5}, {32, 2}, {16, 16}}) {
    for (int trial = 0; trial < 6; ++trial) {
      const Board goal = random_arrangement(size, random);
      const Board board = random_walk(goal, 3 << 2 * trial, random);
      SCOPED_TRACE(to_string(board) + " to " + to_string(goal));
      const auto expect_sum = [&](Heuristic heuristic, const auto& cost) {
        EXPECT_NEAR(heuristic_value(heuristic, board, goal), sum_over_tiles(board, goal, cost),
                    1e-8)
            << to_string(heuristic);
      };
      expect_sum(Heuristic::zero, [](TilePositions) { return 0; });
      expect_sum(Heuristic::misplaced, [](TilePositions tile) { return tile.steps_off() > 0; });
      expect_sum(Heuristic::manhattan, &TilePositions::steps_off);
      expect_sum(Heuristic::out_of_line, [](TilePositions tile) {
        return (tile.rows_off() > 0) + (tile.columns_off() > 0);
      });
      expect_sum(Heuristic::euclidean, [](TilePositions tile) {
        return std::hypot(tile.rows_off(), tile.columns_off());
      });
      expect_sum(Heuristic::even_weighted,
                 [](TilePositions tile) { return tile.steps_off() * (2 - tile.tile % 2); });
      expect_sum(Heuristic::manhattan_plus, [&](TilePositions tile) {
        const int to_blank = std::abs(tile.row - board.blank() / size.width) +
                             std::abs(tile.column - board.blank() % size.width);
        return tile.steps_off() + (tile.steps_off() > 0 && to_blank > 1);
      });
      EXPECT_EQ(heuristic_value(Heuristic::linear_conflict, board, goal),
                plain_linear_conflict(board, goal));
      EXPECT_EQ(heuristic_value(Heuristic::symmetric_manhattan, board, goal),
                plain_symmetric_manhattan(board, goal));
    }
  }
}

TEST(Heuristics, WalkingDistanceMatchesAPlainSearch) {
  std::mt19937 random(3);
  for (const Size size : {Size{2, 2}, {3, 3}, {3, 3}, {4, 2}, {3, 4}, {4, 4}}) {
    const Board goal = random_arrangement(size, random);
    const Board board = random_walk(goal, 60, random);
    EXPECT_EQ(heuristic_value(Heuristic::walking_distance, board, goal),
              plain_row_walk(board, goal) +
                  plain_row_walk(rows_as_columns(board), rows_as_columns(goal)));
  }
}

TEST(Heuristics, LinearConflictCountsTilesAndNotPairs) {
  const Board board({3, 3}, {3, 8, 1, 6, 5, 4, 0, 2, 7});
  const Solution solution =
      Solver(Board::blank_last({3, 3}), {.heuristic = Heuristic::linear_conflict}).solve(board);
  EXPECT_EQ(solution.estimate, 24);
  EXPECT_EQ(solution.moves.size(), 26);
}

TEST(Heuristics, UpdatesEqualFreshValuesAndKeepTheirPromiseOfConsistency) {
  std::mt19937 random(4);
  for (const Heuristic heuristic : all_heuristics()) {
    if (heuristic == Heuristic::pdb || heuristic == Heuristic::forward_backward) continue;
    for (const Size size : {Size{2, 3}, {4, 4}, {3, 4}, {2, 32}, {16, 16}}) {
      if (heuristic == Heuristic::walking_distance && size.height > 4) continue;
      Board board = random_arrangement(size, random);
      const auto evaluator = detail::make_evaluator(heuristic, detail::Puzzle(board));
      std::vector<detail::Distance> state(evaluator->state_size());
      std::vector<detail::Distance> fresh_state = state;
      double value = evaluator->start(board.tiles(), state.data());
      for (int step = 0; step < 2000; ++step) {
        const Move move = all_moves[random() % 4];
        if (!board.can_move(move)) continue;
        const int vacant = board.blank();
        const Tile tile = board.move(move);
        const double before = value;
        value = evaluator->step(board.tiles(), {tile, board.blank(), vacant}, before, state.data());
        ASSERT_EQ(value, evaluator->start(board.tiles(), fresh_state.data()))
            << to_string(heuristic);
        ASSERT_TRUE(!evaluator->is_consistent() || std::abs(value - before) <= 1)
            << to_string(heuristic);
      }
    }
  }
}

TEST(Heuristics, OnlyTwoOverestimateOnTheEightPuzzle) {
  const Board goal = Board::snail({3, 3});
  const auto distances = all_distances(goal);
  for (const Heuristic heuristic : all_heuristics()) {
    if (heuristic == Heuristic::pdb) continue;
    const SolverOptions options{.heuristic = heuristic};
    const Solver solver(goal, options);
    const bool overestimates = std::ranges::any_of(
        distances, [&](const auto& entry) { return solver.estimate(entry.first) > entry.second; });
    EXPECT_EQ(overestimates, !options.is_optimal()) << to_string(heuristic);
  }
}

TEST(Heuristics, ForwardBackwardIsTheLesserExactDistance) {
  std::mt19937 random(5);
  const Board goal = Board::blank_last({4, 2});
  const Board start = random_solvable(goal, random);
  std::map<std::string, int> from_start;
  for (const auto& [board, distance] : all_distances(start))
    from_start[to_string(board)] = distance;
  const SearchControl control;
  Solution solution;
  detail::SearchMonitor monitor(control, solution);
  const auto evaluator = detail::make_forward_backward(start, goal, monitor);
  for (const auto& [board, distance] : all_distances(goal)) {
    ASSERT_EQ(evaluator->start(board.tiles(), nullptr),
              std::min(distance, from_start.at(to_string(board))));
  }
}

}  // namespace
}  // namespace tilepdb::test
