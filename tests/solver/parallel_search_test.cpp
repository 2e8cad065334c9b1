#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "optimal/board_search.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

using detail::BoardSearch;
using detail::Tally;

// Weak tables on a small board give iterations that are large but quick.
class ParallelSearch : public testing::TestWithParam<bool> {
 protected:
  static constexpr int extra_moves = 8;

  Board goal_ = Board::blank_first({3, 4});
  SolverOptions options_{
      .databases = {built({.goal = goal_,
                           .partitions = {{{1, 2, 4, 5}, {3, 6, 9}, {7, 8, 10, 11}},
                                          {{1, 2, 3}, {4, 5, 7, 8}},
                                          {{6, 7, 9, 10}}},
                           .classic = GetParam()})},
      .all_solutions = true};
  detail::SearchKit kit_{std::make_shared<detail::PatternHeuristic>(
                             options_.databases, detail::Puzzle(goal_), Lookups{}),
                         options_};
  std::mt19937 random_{10};

  /// One whole iteration, halted and taken up again after every `turns` reports.
  static Tally iterate(const BoardSearch& search, int bound, int threads, std::size_t pieces,
                       int turns = 1 << 30) {
    Tally total;
    for (detail::Subtrees subtrees = search.subtrees(bound, pieces); !subtrees.empty();) {
      int turns_left = turns;
      detail::explore_subtrees(
          subtrees, threads, [&] { return search.make_explorer(bound, bound); },
          [&](Tally& tally) {
            total.absorb(tally);
            return --turns_left > 0;
          });
    }
    for (Moves& moves : total.solutions) moves = search.from_board(moves);
    std::ranges::sort(total.solutions);
    return total;
  }
};

// Label: threads
TEST_P(ParallelSearch, SharingAndHaltingLoseNothingAndRepeatNothing) {
  const Board board = random_solvable(goal_, random_);
  const BoardSearch search(kit_, board);
  const int bound =
      static_cast<int>(Solver(goal_, options_).solve(board).moves.size()) + extra_moves;
  const Tally alone = iterate(search, bound, 1, 1);
  ASSERT_GT(alone.expanded, 30'000U);
  ASSERT_GT(alone.solutions.size(), 10U);
  EXPECT_EQ(iterate(search, bound, 5, 1).solutions, alone.solutions);
  EXPECT_EQ(iterate(search, bound, 3, 200).solutions, alone.solutions);
  EXPECT_EQ(iterate(search, bound, 2, 1, 3).solutions, alone.solutions);
}

// Label: threads
TEST_P(ParallelSearch, ThreadsFindTheOptimum) {
  options_.all_solutions = false;
  const Solver solver(goal_, options_);
  const Solver plain(goal_, {.heuristic = Heuristic::manhattan});
  for (int trial = 0; trial < 8; ++trial) {
    const Board board = random_solvable(goal_, random_);
    EXPECT_EQ(solver.solve(board, {.threads = 4}).moves.size(), plain.solve(board).moves.size());
  }
}

// Label: threads
TEST_P(ParallelSearch, AStopEndsEveryThread) {
  const Board goal = Board::blank_first({5, 5});
  const Solver solver(built({.goal = goal, .partitions = {{{1, 2}}}, .classic = GetParam()}));
  std::stop_source stop;
  const Solution solution =
      solver.solve(random_solvable(goal, random_),
                   {.threads = 4,
                    .on_progress = [&](const SearchProgress&) { stop.request_stop(); },
                    .stop = stop.get_token()});
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_GT(solution.lower_bound, solution.estimate);
}

INSTANTIATE_TEST_SUITE_P(ParallelExplorers, ParallelSearch, testing::Bool());

using ChosenRoot = ParallelSearch;

TEST_P(ChosenRoot, FindsTheSameSolutionsFromEitherEnd) {
  // Small patterns can cover the board round any blank.
  const Database database =
      built({.goal = goal_,
             .partitions = {{{1, 2}, {3, 6}, {4, 5, 7, 8}, {9, 10, 11}}, {{4, 7}, {5, 8}, {11}}}});
  const detail::SearchKit kit(std::make_shared<detail::PatternHeuristic>(
                                  std::vector{database}, detail::Puzzle(goal_), Lookups{}),
                              options_);
  const Solver plain(goal_, {.heuristic = Heuristic::manhattan, .all_solutions = true});
  std::set<bool> reversed_when_served;
  for (int trial = 0; trial < 40; ++trial) {
    const Board board = random_walk(goal_, 30 + trial, random_);
    const std::vector<Moves> expected = plain.solve(board).all;
    const auto bound = static_cast<int>(expected[0].size());
    BoardSearch search(kit, board);
    search.prepare(bound, 1'000'000, [] {});
    EXPECT_EQ(iterate(search, bound, 1, 20).solutions, expected) << to_string(board);
    if (search.choice().is_reversed) reversed_when_served.insert(database.serves(board));
  }
  EXPECT_EQ(reversed_when_served, (std::set{false, true}));
}

INSTANTIATE_TEST_SUITE_P(BatchExplorer, ChosenRoot, testing::Values(false));

using ParallelChoice = ParallelSearch;

// Label: threads
TEST_P(ParallelChoice, IsTheSameAsOnOneThread) {
  std::set<bool> reversed;
  for (int trial = 0; trial < 200 && reversed.size() < 2; ++trial) {
    const Board board = random_solvable(goal_, random_);
    if (!options_.databases[0].serves(board)) continue;
    const auto choice_on = [&](int threads) {
      BoardSearch search(kit_, board, threads);
      search.prepare(search.estimate() + 30, 20'000'000, [] {});
      return search.choice();
    };
    const detail::HeuristicChoice alone = choice_on(1);
    const detail::HeuristicChoice shared = choice_on(3);
    EXPECT_EQ(shared.is_reversed, alone.is_reversed) << to_string(board);
    EXPECT_EQ(shared.sums, alone.sums) << to_string(board);
    reversed.insert(alone.is_reversed);
  }
  EXPECT_EQ(reversed.size(), 2U);
}

INSTANTIATE_TEST_SUITE_P(ParallelBatchExplorer, ParallelChoice, testing::Values(false));

}  // namespace
}  // namespace tilepdb::test
