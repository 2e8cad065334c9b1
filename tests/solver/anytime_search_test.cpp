#include "anytime/anytime_search.hpp"

#include <gtest/gtest.h>

#include <set>

#include "counting_clock.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::test {
namespace {

using detail::AnytimeSearch;

class AnytimeSearchTest : public testing::Test {
 protected:
  /// What holds of every answer. `distance` is the true one, if that is known.
  static void expect_sound(const Solution& solution, const Board& board, const Board& goal,
                           std::optional<int> distance = {}) {
    SCOPED_TRACE(to_string(board) + " to " + to_string(goal));
    const auto length = static_cast<int>(solution.moves.size());
    EXPECT_EQ(solution.status, Status::solved);
    EXPECT_TRUE(board.is_solved_by(solution.moves, goal));
    EXPECT_LE(solution.moves.size(), solve_quickly(board, goal).moves.size());
    EXPECT_LE(solution.lower_bound, distance.value_or(length));
    EXPECT_EQ(solution.optimal, solution.lower_bound == length);
  }

  static Database small_tables(const Board& goal, Kind kind = Kind::disjoint,
                               bool classic = false) {
    const int tiles = goal.size().cells() > 20 ? 2 : 3;
    Partition partition;
    for (int tile = 1; tile < goal.size().cells(); ++tile) {
      if (tile % tiles == 1) partition.emplace_back();
      partition.back().push_back(tile);
    }
    return built({goal, {partition}, kind, classic});
  }

  std::mt19937 random_{41};
};

TEST_F(AnytimeSearchTest, BracketsTheTrueDistanceOnThreeByThreeWithEveryKindOfTable) {
  const Board goal = Board::snail({3, 3});
  const auto distances = all_distances(goal);
  for (const std::vector<Database>& databases : {std::vector<Database>{},
                                                 {small_tables(goal)},
                                                 {small_tables(goal, Kind::disjoint, true)},
                                                 {small_tables(goal, Kind::non_additive)},
                                                 {built({.goal = goal, .kind = Kind::full})}}) {
    const AnytimeSearch search(goal, {.databases = databases});
    for (std::size_t index = 0; index < distances.size(); index = index * 4 + 1 + random_() % 3) {
      const auto& [board, distance] = distances[index];
      for (const std::uint64_t nodes : {1, 100, 1'000'000}) {
        const Solution solution = solve_within(search, board, nodes);
        expect_sound(solution, board, goal, distance);
        EXPECT_TRUE(solution.optimal);
      }
    }
  }
}

TEST_F(AnytimeSearchTest, ClosesInOnTheTrueDistanceOnFourByFour) {
  const Board goal = Board::blank_first({4, 4});
  const Database strong =
      built({goal, {{{1, 2, 3, 6, 7}, {4, 5, 8, 9, 12}, {10, 11, 13, 14, 15}}}});
  for (const std::vector<Database>& databases :
       {std::vector<Database>{}, {strong}, {small_tables(goal, Kind::disjoint, true)}}) {
    const AnytimeSearch search(goal, {.databases = databases});
    std::set<bool> outcomes;
    for (int trial = 0; trial < (is_slow_build ? 2 : 6); ++trial) {
      const Board board = random_walk(goal, 24 + 12 * trial, random_);
      const auto distance = static_cast<int>(Solver(strong).solve(board).moves.size());
      for (const std::uint64_t nodes : {1, 2000, 60'000}) {
        const Solution solution = solve_within(search, board, nodes);
        expect_sound(solution, board, goal, distance);
        outcomes.insert(solution.optimal);
        if (nodes > 2000) {
          EXPECT_LE(std::ssize(solution.moves), distance + 2);
        }
      }
    }
    EXPECT_EQ(outcomes.size(), 2U) << "some are proven and some are not";
  }
}

// Label: threads
TEST_F(AnytimeSearchTest, WithNoLimitItProvesTheOptimumOnAnyNumberOfThreads) {
  const Board goal = Board::blank_last({6, 3});
  const Database database = small_tables(goal);
  for (const int threads : {1, 3}) {
    const Board board = random_walk(goal, is_slow_build ? 36 : 46, random_);
    const auto distance = static_cast<int>(Solver(database).solve(board).moves.size());
    const Solution solution =
        AnytimeSearch(goal, {.databases = {database}}).solve(board, {}, {.threads = threads});
    expect_sound(solution, board, goal, distance);
    EXPECT_TRUE(solution.optimal);
  }
}

TEST_F(AnytimeSearchTest, ImprovesOnTheQuickSolutionForEveryShapeAndGoal) {
  constexpr std::uint64_t nodes = 60'000;
  for (const Size size : {Size{5, 5}, Size{7, 4}, Size{3, 10}, Size{16, 2}, Size{8, 8}}) {
    const Board goal = random_arrangement(size, random_);
    const Board board = random_solvable(goal, random_);
    const Solution quick = solve_quickly(board, goal);
    const Solution solution =
        solve_within(AnytimeSearch(goal, {.databases = {small_tables(goal)}}), board, nodes);
    expect_sound(solution, board, goal);
    EXPECT_LT(solution.moves.size(), quick.moves.size() * 9 / 10) << to_string(size);
    EXPECT_GE(solution.lower_bound, quick.lower_bound);
    EXPECT_LE(solution.expanded, nodes * 12 / 10);
    EXPECT_GE(solution.expanded, nodes * 8 / 10);
  }
}

// Label: threads
TEST_F(AnytimeSearchTest, RepeatsItselfOnACountingClockAndIsSoundOnSeveralThreads) {
  for (const Size size : {Size{5, 5}, Size{9, 8}}) {
    const Board goal = Board::blank_last(size);
    const Board board = random_solvable(goal, random_);
    const AnytimeSearch search(goal, {});
    const Solution first = solve_within(search, board, 300'000);
    const Solution second = solve_within(search, board, 300'000);
    EXPECT_EQ(second.moves, first.moves);
    EXPECT_EQ(second.lower_bound, first.lower_bound);
    EXPECT_EQ(second.expanded, first.expanded);
    EXPECT_DOUBLE_EQ(first.seconds, counting_clock(first.expanded));
    EXPECT_EQ(first.deepest, first.length());
    expect_sound(solve_within(search, board, 300'000, {}, {.threads = 3}), board, goal);
  }
}

TEST_F(AnytimeSearchTest, KeepsWithinTheLimitOnMemory) {
  const Board goal = Board::blank_last({5, 5});
  const Board board = random_solvable(goal, random_);
  const AnytimeSearch search(goal, {});
  const auto within = [&](std::uint64_t memory) {
    const Solution solution = solve_within(search, board, 100'000, {}, {.memory = memory});
    expect_sound(solution, board, goal);
    return solution.peak_bytes;
  };
  constexpr std::uint64_t limit = 200'000;
  EXPECT_GT(within(0), limit);
  EXPECT_LE(within(limit), limit);
  EXPECT_LE(within(1000), 1000U) << "too little for any beam";
}

TEST_F(AnytimeSearchTest, NeverReturnsMoreMovesThanItWasGiven) {
  const Board goal = Board::blank_last({6, 6});
  const Board board = random_solvable(goal, random_);
  const AnytimeSearch search(goal, {});
  const Moves good = solve_within(search, board, 100'000).moves;
  ASSERT_GT(solve_within(search, board, 500).moves.size(), good.size());
  const Solution again = solve_within(search, board, 500, good);
  expect_sound(again, board, goal);
  EXPECT_LE(again.moves.size(), good.size());
  EXPECT_THROW(search.solve(board, Moves(good.begin() + 1, good.end()), {}), InputError);
}

// Label: threads
TEST_F(AnytimeSearchTest, AStopLeavesTheBestSoFarAfterReportsThatCloseIn) {
  const Board goal = Board::blank_last({6, 6});
  const Board board = random_solvable(goal, random_);
  std::stop_source source;
  std::vector<SearchProgress> reports;
  const auto on_progress = [&](const SearchProgress& progress) {
    reports.push_back(progress);
    if (reports.size() == 2) source.request_stop();
  };
  const Solution solution = AnytimeSearch(goal, {}).solve(
      board, {}, {.threads = 2, .on_progress = on_progress, .stop = source.get_token()},
      counting_clock);
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_TRUE(board.is_solved_by(solution.moves, goal));
  ASSERT_GE(reports.size(), 2U);
  EXPECT_GT(reports[0].lower_bound, 0);
  EXPECT_LE(reports[0].lower_bound, reports[1].lower_bound);
  EXPECT_LE(reports[1].lower_bound, solution.lower_bound);
  EXPECT_GE(reports[0].upper_bound, reports[1].upper_bound);
  EXPECT_GE(reports[1].upper_bound, std::ssize(solution.moves));
}

TEST_F(AnytimeSearchTest, AnswersWithNoTimeAtAllAndRefusesWhatItCannotSolve) {
  const Board goal = Board::blank_first({4, 4});
  const AnytimeSearch search(goal, {.databases = {small_tables(goal)}});
  const Board board = random_solvable(goal, random_);
  expect_sound(search.solve(board, {}, {.timeout = std::chrono::seconds(0)}), board, goal);
  EXPECT_EQ(search.solve(Board::blank_last({4, 4}), {}, {}).status, Status::unsolvable);
  EXPECT_THROW(search.solve(Board::blank_first({3, 3}), {}, {}), InputError);
}

}  // namespace
}  // namespace tilepdb::test
