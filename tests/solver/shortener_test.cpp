#include "anytime/shortener.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "counting_clock.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::test {
namespace {

/// Makes `count` random moves on `board`, and returns the moves that undo them.
Moves wander_off(Board& board, int count, std::mt19937& random) {
  Moves back;
  while (std::ssize(back) < count) {
    const Move move = all_moves[random() % all_moves.size()];
    if (!board.can_move(move)) continue;
    board.move(move);
    back.push_back(opposite(move));
  }
  std::ranges::reverse(back);
  return back;
}

Moves plainly_without_loops(const Board& board, const Moves& moves) {
  std::vector<Board> passed{board};
  Moves kept;
  for (const Move move : moves) {
    Board next = passed.back();
    next.move(move);
    passed.erase(std::ranges::find(passed, next), passed.end());
    passed.push_back(next);
    kept.push_back(move);
    kept.resize(passed.size() - 1);
  }
  return kept;
}

TEST(Shorten, CutsEveryLoop) {
  std::mt19937 random(1);
  for (const Size size : {Size{2, 2}, {3, 2}, {4, 4}, {16, 16}}) {
    for (const int count : {0, 1, 50, 1000}) {
      Board board = random_arrangement(size, random);
      const Moves moves = wander_off(board, count, random);
      EXPECT_EQ(detail::without_loops(board, moves), plainly_without_loops(board, moves));
    }
  }
}

// Label: threads
TEST(Shorten, ReplacesStretchesAndReachesTheSameBoard) {
  std::mt19937 random(2);
  for (const Size size : {Size{5, 5}, {2, 12}, {9, 4}}) {
    const Board goal = random_arrangement(size, random);
    const Board board = random_solvable(goal, random);
    const Moves moves = detail::without_loops(board, solve_quickly(board, goal).moves);
    const SearchControl control{.threads = 2};
    detail::Budget budget(control, counting_clock);
    detail::Pace pace(1 / seconds_per_node);
    const Moves shorter = detail::shorten_all_stretches(board, moves, 0, 100, pace, budget);
    EXPECT_TRUE(board.is_solved_by(shorter, goal));
    EXPECT_LT(shorter.size(), moves.size());
  }
}

TEST(Shorten, SolvesTheEndingAnew) {
  std::mt19937 random(4);
  for (const Size size : {Size{5, 5}, {3, 12}, {11, 9}}) {
    const Board goal = Board::snail(size);
    const Board board = random_solvable(goal, random);
    const Moves moves = solve_quickly(board, goal).moves;
    const SearchControl control;
    detail::Budget budget(control, counting_clock);
    detail::Pace pace(1 / seconds_per_node);
    const detail::BeamPlan plan{
        .width = 1e4, .deadline = counting_clock(30'000), .is_cropped = true};
    const Moves shorter = detail::shorten_stretch(board, moves, detail::ending_of(board, moves, 8),
                                                  plan, pace, budget);
    EXPECT_TRUE(board.is_solved_by(shorter, goal));
    EXPECT_LT(shorter.size(), moves.size());
    EXPECT_LE(budget.spent(), 30'000U);
  }
}

TEST(Shorten, TheQuickSolverFinishesALineBeamThatIsCutShort) {
  std::mt19937 random(5);
  const Board goal = Board::blank_last({10, 10});
  const Board board = random_solvable(goal, random);
  const Moves quick = solve_quickly(board, goal).moves;
  for (const double finish_by : {0.0, 1.0}) {
    const SearchControl control;
    detail::Budget budget(control, counting_clock);
    detail::Pace pace(1 / seconds_per_node);
    const detail::BeamPlan plan{.score = detail::Score::line,
                                .width = 32,
                                .cutoff = counting_clock(20'000),
                                .finish_by = finish_by};
    const auto found = detail::find_shortcut(board, quick, Metric::single, plan, pace, budget);
    EXPECT_LT(budget.spent(), 21'000U);
    ASSERT_EQ(found.has_value(), finish_by > 0);
    EXPECT_TRUE(!found || board.is_solved_by(*found, goal));
  }
}

TEST(Shorten, NeverLengthens) {
  std::mt19937 random(3);
  for (const Size size : {Size{2, 2}, {3, 3}, {32, 2}, {5, 7}, {16, 16}}) {
    for (const int count : {0, 7, 300, 30'000}) {
      const Board goal = random_arrangement(size, random);
      Board board = goal;
      Moves moves = wander_off(board, count, random);
      for (const std::uint64_t nodes : {1, 20'000, 500}) {
        const Moves shorter =
            solve_within(detail::AnytimeSearch(goal, {}), board, nodes, moves).moves;
        ASSERT_TRUE(board.is_solved_by(shorter, goal));
        ASSERT_LE(shorter.size(), moves.size());
        moves = shorter;
      }
      EXPECT_TRUE(count < 300 || std::ssize(moves) < count / 2);
    }
  }
}

TEST(Shorten, RefusesMovesThatDoNotSolve) {
  const Board goal = Board::blank_last({3, 3});
  const detail::AnytimeSearch search(goal, {});
  EXPECT_THROW(search.solve(goal, Moves{Move::up}, {}), InputError);
  EXPECT_THROW(search.solve(goal, Moves{Move::down, Move::up}, {}), InputError);
  EXPECT_THROW(search.solve(Board::blank_last({2, 3}), Moves{}, {}), InputError);
}

}  // namespace
}  // namespace tilepdb::test
