#include "optimal/scout.hpp"

#include <gtest/gtest.h>

#include "support/built.hpp"
#include "support/oracle.hpp"
#include "support/published.hpp"
#include "textbook_iteration.hpp"

namespace tilepdb::test {
namespace {

class ScoutTest : public testing::Test {
 protected:
  Board goal_ = Board::blank_first({4, 3});
  Database database_ = built({goal_, {{{1, 2, 3, 6, 7}, {4, 5, 8, 9, 10, 11}}}});
  std::mt19937 random_{22};
};

TEST_F(ScoutTest, FindsOnlyTrueSolutionsAndMostAtLittleCost) {
  constexpr int boards = 40;
  constexpr std::size_t width = 16;
  int found = 0;
  for (int trial = 0; trial < boards; ++trial) {
    const Problem problem({database_}, random_solvable(goal_, random_));
    const auto length = static_cast<int>(Solver(database_).solve(problem.board).moves.size());
    const auto scout = [&](int bound, std::size_t nodes) {
      return detail::scout(problem.plan, bound, nodes, 1, [] {});
    };
    if (length > problem.plan.root.estimate()) {
      EXPECT_TRUE(scout(length - 2, width).solutions.empty());
    }
    EXPECT_EQ(scout(length, 1 << 20).solutions.size(), 1U);
    const Tally narrow = scout(length, width);
    EXPECT_LE(narrow.expanded, width * length);
    if (narrow.solutions.empty()) continue;
    ++found;
    EXPECT_EQ(std::ranges::count(problem.by_the_textbook(length).solutions, narrow.solutions[0]),
              1);
  }
  EXPECT_GT(found, boards / 2);
}

TEST_F(ScoutTest, KeepsWithinTheLimitOnMemory) {
  const Problem problem({database_}, random_solvable(goal_, random_));
  const detail::BoardSearch search(problem.kit, problem.board);
  const auto bytes_within = [&](std::uint64_t memory) {
    const SearchControl control{.memory = memory};
    Solution solution;
    detail::SearchMonitor monitor(control, solution);
    return search.scout(search.estimate() + 30, 1'000'000'000, 1, monitor).peak_bytes;
  };
  constexpr std::uint64_t limit = 200'000;
  EXPECT_GT(bytes_within(0), limit);
  EXPECT_LE(bytes_within(limit), limit);
}

// Label: threads
TEST(ParallelScout, FindsTheSameOnAnyNumberOfThreads) {
  constexpr std::size_t width = 5000;
  const Database database = built(
      {Board::blank_first({4, 4}), {{{1, 2, 3}, {4, 5, 8, 9}, {6, 7, 10, 11}, {12, 13, 14, 15}}}});
  const Instance instance = published_boards("korf-100.txt", {4, 4}).front();
  const Problem problem({database}, instance.board);
  const int bound = instance.length;
  const Tally alone = detail::scout(problem.plan, bound, width, 1, [] {});
  ASSERT_GT(alone.expanded, 10 * width);
  ASSERT_EQ(alone.solutions.size(), 1U);
  for (const int threads : {2, 3, 8}) {
    const Tally shared = detail::scout(problem.plan, bound, width, threads, [] {});
    EXPECT_EQ(shared.solutions, alone.solutions);
    EXPECT_EQ(shared.expanded, alone.expanded);
    EXPECT_EQ(shared.generated, alone.generated);
  }
}

}  // namespace
}  // namespace tilepdb::test
