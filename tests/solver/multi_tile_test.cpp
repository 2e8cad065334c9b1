#include <gmock/gmock.h>

#include <map>

#include "counting_clock.hpp"
#include "optimal/plain_explorer.hpp"
#include "support/built.hpp"
#include "support/instruction_sets.hpp"
#include "support/oracle.hpp"
#include "textbook_iteration.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::test {
namespace {

constexpr Metric multi = Metric::multi;

Database multi_tile_database(const Board& goal, const Partition& patterns,
                             Encoding encoding = Encoding::trit) {
  return built({goal, {patterns}, Kind::non_additive, false, encoding, multi});
}

/// The blank in a corner, on an edge and in the centre, and boards that are wide and high.
std::vector<Board> multi_tile_goals() {
  Board edge = Board::blank_first({3, 3});
  edge.move(Move::right);
  return {Board::blank_last({3, 3}), edge, Board::snail({3, 3}), Board::snail({4, 2}),
          Board::blank_first({2, 4})};
}

TEST(MultiTile, CountsARunOfStepsAsOneMove) {
  using enum Move;
  EXPECT_EQ(length_of({}, multi), 0);
  EXPECT_EQ(length_of({right, right, down}, multi), 2);
  EXPECT_EQ(length_of({right, right, left}, multi), 2);
  EXPECT_EQ(length_of({right, right, down}, Metric::single), 3);
}

TEST(MultiTile, NoLookupOverestimatesAndEverySearchIsOptimal) {
  std::mt19937 random(31);
  for (const Board& goal : multi_tile_goals()) {
    const Partition patterns{random_pattern(goal.size(), 5, random),
                             random_pattern(goal.size(), 3, random)};
    const Database bytes = multi_tile_database(goal, patterns, Encoding::byte);
    const Database full = built({.goal = goal, .kind = Kind::full, .metric = multi});
    const Estimator with_duals({bytes}, goal, {.dual = true}, multi);
    const Solver manhattan(goal, {.heuristic = Heuristic::manhattan, .metric = multi});
    const std::vector solvers{
        Solver(goal, {.databases = {multi_tile_database(goal, patterns)}, .metric = multi}),
        Solver(goal, {.databases = {bytes}, .lookups = {.dual = true}, .metric = multi}),
        Solver(goal, {.databases = {full}, .metric = multi}), manhattan};
    std::size_t index = 0;
    for (const auto& [board, distance] : all_distances(goal, multi)) {
      if (++index % (is_slow_build ? 41 : 1) != 0) continue;
      ASSERT_LE(with_duals.estimate(board), distance) << to_string(board);
      ASSERT_LE(manhattan.estimate(board), distance) << to_string(board);
      if (index > 100 && index % 4099 != 0) continue;
      for (const Solver& solver : solvers) {
        const Solution solution = solver.solve(board);
        ASSERT_EQ(length_of(solution.moves, multi), distance) << to_string(board);
        ASSERT_EQ(solution.lower_bound, distance);
        ASSERT_TRUE(solution.optimal);
        ASSERT_LE(solution.deepest, distance);
      }
    }
  }
}

TEST(MultiTile, ListsEveryOptimalSolution) {
  const Board goal = Board::blank_last({4, 2});
  const auto distances = all_distances(goal, multi);
  // The ways from each board, counted from those of its nearer neighbours.
  std::map<std::string, std::pair<int, std::size_t>> known;
  for (const auto& [board, distance] : distances) {
    std::size_t ways = distance == 0 ? 1 : 0;
    for (const Move move : all_moves) {
      for (Board next = board; next.can_move(move);) {
        next.move(move);
        const auto found = known.find(to_string(next));
        if (found != known.end() && found->second.first < distance) ways += found->second.second;
      }
    }
    known[to_string(board)] = {distance, ways};
  }
  const Database database = multi_tile_database(goal, {{1, 2, 5, 6}, {3, 4, 7}});
  for (const Heuristic heuristic : {Heuristic::pdb, Heuristic::manhattan}) {
    const Solver solver(
        goal,
        {.heuristic = heuristic, .databases = {database}, .all_solutions = true, .metric = multi});
    for (std::size_t index = 0; index < distances.size(); index += is_slow_build ? 1999 : 199) {
      const Board& board = distances[index].first;
      ASSERT_EQ(solver.solve(board).all.size(), known[to_string(board)].second) << to_string(board);
    }
  }
}

// Label: threads
TEST(MultiTile, TheBatchExplorerSearchesThePlainOnesTree) {
  std::mt19937 random(32);
  for (const auto& [size, tiles] :
       {std::pair{Size{4, 3}, 6}, {{4, 4}, 4}, {{3, 6}, 3}, {{9, 2}, 3}, {{7, 6}, 2}}) {
    const Board goal = random_arrangement(size, random);
    const std::vector databases{
        multi_tile_database(goal, {random_pattern(size, tiles, random)}),
        multi_tile_database(goal, {random_pattern(size, 2, random)}, Encoding::byte)};
    const detail::SearchKit kit(std::make_shared<detail::PatternHeuristic>(
                                    databases, detail::Puzzle(goal, multi), Lookups{}),
                                {});
    const Board board = random_walk(goal, size.cells() < 20 ? 14 : 5, random);
    const detail::BatchPlan plan({kit.whole->direct(), kit.whole->positions(board.tiles()), false},
                                 kit.batched.value());
    const auto explore = [](detail::Explorer& explorer) {
      Tally found;
      for (explorer.begin({}); explorer.has_work();) {
        Tally news;
        explorer.explore(1000, news);
        found.absorb(news);
      }
      std::ranges::sort(found.solutions);
      return found;
    };
    Tally expected;
    for (int bound = plan.root.estimate(); expected.expanded < (is_slow_build ? 1000 : 20'000);
         ++bound) {
      expected = explore(*detail::make_plain_explorer(*kit.whole, board, kit.automaton, bound));
      on_each_instruction_set([&] {
        detail::BatchExplorer explorer(plan, bound);
        const Tally found = explore(explorer);
        EXPECT_EQ(found.expanded, expected.expanded) << to_string(board);
        EXPECT_EQ(found.solutions, expected.solutions) << to_string(board);
      });
    }
  }
}

// Label: threads
TEST(MultiTile, LongSearchesOnManyThreadsAgreeWithAFullTable) {
  if (is_slow_build) GTEST_SKIP() << "the full table is built only in release";
  const Board goal = Board::blank_last({4, 3});
  const Solver exact(
      goal,
      {.databases = {built({.goal = goal, .kind = Kind::full, .metric = multi})}, .metric = multi});
  const Solver weak(goal,
                    {.databases = {multi_tile_database(goal, {{1, 2}, {4, 8}})}, .metric = multi});
  std::mt19937 random(33);
  std::uint64_t most_nodes = 0;
  for (int trial = 0; trial < 6; ++trial) {
    const Board board = random_solvable(goal, random);
    const Solution solution = weak.solve(board, {.threads = 1 + trial % 3});
    EXPECT_EQ(length_of(solution.moves, multi), exact.estimate(board)) << to_string(board);
    most_nodes = std::max(most_nodes, solution.expanded);
  }
  EXPECT_GT(most_nodes, 1'000'000U) << "no search was long enough to scout and to choose its sums";
}

TEST(MultiTile, AnytimeBoundsEncloseTheDistance) {
  const Board goal = Board::snail({3, 3});
  const auto distances = all_distances(goal, multi);
  for (const std::vector<Database>& databases :
       {std::vector<Database>{}, {multi_tile_database(goal, {{1, 2, 3, 4}})}}) {
    const detail::AnytimeSearch search(goal, {.databases = databases, .metric = multi});
    for (std::size_t index = 0; index < distances.size(); index += is_slow_build ? 30'011 : 3001) {
      const auto& [board, distance] = distances[index];
      for (const std::uint64_t nodes : {100, 20'000}) {
        const Solution solution = solve_within(search, board, nodes);
        const int length = length_of(solution.moves, multi);
        ASSERT_THAT(distance,
                    testing::AllOf(testing::Ge(solution.lower_bound), testing::Le(length)));
        ASSERT_EQ(solution.optimal, length == solution.lower_bound);
      }
    }
  }
}

TEST(MultiTile, ABeamHalvesTheQuickSolutionOnAnySize) {
  std::mt19937 random(34);
  for (const Size size : {Size{6, 6}, Size{3, 12}, Size{10, 9}}) {
    const Board goal = Board::snail(size);
    const Board board = random_solvable(goal, random);
    const Solution solution =
        solve_within(detail::AnytimeSearch(goal, {.metric = multi}), board, 200'000);
    EXPECT_TRUE(board.is_solved_by(solution.moves, goal));
    EXPECT_LT(2 * length_of(solution.moves, multi),
              length_of(solve_quickly(board, goal).moves, multi));
    EXPECT_FALSE(solution.optimal);
  }
}

TEST(MultiTile, WhatCountsOnlySingleTilesIsRefused) {
  const Board goal = Board::blank_last({3, 3});
  const Database single = built({goal, {{{1, 2, 3}}}, Kind::non_additive});
  const Database multi_tile = multi_tile_database(goal, {{1, 2, 3}});
  EXPECT_THROW(Solver{multi_tile}, DatabaseError);
  EXPECT_THROW(Estimator{multi_tile}, DatabaseError);
  EXPECT_THROW(Solver(goal, {.databases = {multi_tile, single}, .metric = multi}), DatabaseError);
  EXPECT_THROW(
      Solver(goal, {.databases = {multi_tile}, .lookups = {.dual = true}, .metric = multi}),
      InputError);
  EXPECT_THROW(Solver(goal, {.heuristic = Heuristic::linear_conflict, .metric = multi}),
               InputError);
  EXPECT_THROW(Solver(goal, {.algorithm = Algorithm::bfs, .metric = multi}), InputError);
  EXPECT_THROW(Solver(goal, {.heuristic = Heuristic::manhattan, .weight = 2, .metric = multi}),
               InputError);
  EXPECT_THROW(built({.goal = goal, .partitions = {{{1, 2}}}, .metric = multi}), InputError);
}

}  // namespace
}  // namespace tilepdb::test
