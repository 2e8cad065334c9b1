#include <gmock/gmock.h>

#include "optimal/shared_search.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

/// Has a solution of a given length, and finds no other by itself.
struct FixedUpperBound final : detail::UpperBound {
  explicit FixedUpperBound(int moves) : length(moves) {}
  double seconds_due(const SearchProgress&, double) override { return 0; }
  void improve(const SearchProgress&, double, bool) override {}
  int length_to_prove() const override { return length; }
  void offer(const Moves& moves) override {
    length = std::min(length, static_cast<int>(moves.size()));
  }
  bool settles(SearchProgress&) const override { return false; }

  int length;
};

class Leaps : public testing::Test {
 protected:
  const Board goal_ = Board::blank_first({4, 3});
  const Solver solver_{built({goal_, {{{1, 4}, {2, 3}}}})};
  const detail::SharedSearch search_{solver_};
  std::mt19937 random_{3};
};

// Label: threads
TEST_F(Leaps, EndAtTheTrueDistanceHoweverLongTheSolutionInHand) {
  for (int trial = 0; trial < (is_slow_build ? 4 : 20); ++trial) {
    const Board board = random_solvable(goal_, random_);
    const int distance = solver_.solve(board).length();
    for (const int excess : {0, 2, 4, 6}) {
      FixedUpperBound upper_bound(distance + excess);
      const Solution solution =
          search_.solve(board, {.threads = 1 + trial % 2},
                        {.upper_bound = &upper_bound, .fewest_nodes_to_leap_to = 0});
      EXPECT_EQ(solution.lower_bound, distance) << to_string(board) << " + " << excess;
      EXPECT_EQ(solution.status == Status::solved ? solution.length() : upper_bound.length,
                distance);
    }
  }
}

TEST_F(Leaps, SpareIterationsAndKeepOnlyTrueBounds) {
  int leaps = 0;
  for (int trial = 0; trial < 10; ++trial) {
    const Board board = random_solvable(goal_, random_);
    const int distance = solver_.solve(board).length();
    FixedUpperBound exact(distance);
    const auto nodes_with = [&](std::uint64_t fewest) {
      return search_.solve(board, {}, {.upper_bound = &exact, .fewest_nodes_to_leap_to = fewest})
          .expanded;
    };
    EXPECT_LE(nodes_with(0), nodes_with(UINT64_MAX));

    FixedUpperBound too_long(distance + 4);
    std::optional<detail::SearchState> in_a_leap;
    search_.solve(board, {},
                  {.keep =
                       [&](const detail::SearchState& state) {
                         EXPECT_LE(state.bound, distance);
                         if (state.leap > 0 && state.subtrees) in_a_leap = state;
                       },
                   .seconds_per_keep = 0,
                   .upper_bound = &too_long,
                   .fewest_nodes_to_leap_to = 0});
    if (!in_a_leap) continue;
    ++leaps;
    // A reader that knows nothing of leaps, and one with no solution in hand, are still right.
    for (const int leap : {0, in_a_leap->leap}) {
      in_a_leap->leap = leap;
      ASSERT_EQ(search_.mismatch(board, *in_a_leap), std::nullopt);
      EXPECT_EQ(search_.solve(board, {}, {.resume = in_a_leap}).length(), distance);
    }
  }
  EXPECT_GT(leaps, 0);
}

}  // namespace
}  // namespace tilepdb::test
