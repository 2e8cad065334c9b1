#include "anytime/learned_beam.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "board/symmetry.hpp"
#include "support/oracle.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::test {
namespace {

using detail::LearnedBeam;
using detail::ScoreTables;

/// Weights that leave no feature at 0, so that none can be missed.
const ScoreTables& random_score() {
  static const ScoreTables tables = [] {
    std::mt19937 random(31);
    std::vector<ScoreTables::Weight> weights(detail::feature_count());
    for (auto& weight : weights) weight = static_cast<ScoreTables::Weight>(1 + random() % 100);
    return ScoreTables(weights);
  }();
  return tables;
}

/// The score by its definition, for the image of a board and its goal under a symmetry.
int plain_score(const Board& board, const Board& goal, detail::Symmetry symmetry) {
  const Size size = goal.size();
  detail::Homes homes{};
  detail::Homes solved{};
  std::iota(solved.begin(), solved.end(), 0);
  for (int cell = 0; cell < size.cells(); ++cell) {
    const auto home = std::ranges::find(goal.tiles(), board[cell]) - goal.tiles().begin();
    homes[symmetry.apply(size, cell)] = symmetry.apply(size, static_cast<int>(home));
  }
  detail::Terms terms;
  const detail::ScoreFrame frame{symmetry.apply(size),
                                 static_cast<detail::Cell>(symmetry.apply(size, goal.blank()))};
  frame.add_difference(homes, solved, terms);
  return random_score().weigh(terms);
}

LearnedBeam::Limits beam_limits(std::size_t width, int threads = 1) {
  return {.most_moves = 10'000, .most_width = width, .threads = threads};
}

TEST(LearnedBeam, KeepsTheScoreThatTheFeaturesDefineUnderEverySymmetry) {
  constexpr std::size_t width = 6;
  std::mt19937 random(32);
  for (const Size size : {Size{2, 3}, Size{4, 4}, Size{7, 3}, Size{5, 6}, Size{7, 7}, Size{8, 8},
                          Size{2, 32}, Size{16, 4}}) {
    const Board goal = random_arrangement(size, random);
    const Size upright = size.width > size.height ? size.transposed() : size;
    for (const Board& start : {random_solvable(goal, random), random_walk(goal, 15, random)}) {
      LearnedBeam beam(random_score(), start, goal, beam_limits(width));
      while (beam.advance(width, [] {}), !beam.is_over() && beam.depth() < 40) {
        const std::size_t node = random() % beam.width_at(beam.depth());
        Board board = start;
        for (const Move move : beam.moves_to(beam.depth(), node)) board.move(move);
        const auto symmetries = detail::symmetries_between(size, upright);
        const detail::Symmetry symmetry = symmetries[random() % symmetries.size()];
        ASSERT_EQ(beam.score(node),
                  plain_score(board, goal, symmetry) - plain_score(start, goal, symmetries[0]))
            << to_string(board) << " to " << to_string(goal);
      }
    }
  }
}

std::optional<Moves> beam_solution(const Board& board, const Board& goal,
                                   LearnedBeam::Limits limits,
                                   const ScoreTables& tables = ScoreTables::trained()) {
  LearnedBeam beam(tables, board, goal, limits);
  while (!beam.is_over()) beam.advance(limits.most_width, [] {});
  return beam.solution();
}

TEST(LearnedBeam, IsBreadthFirstSearchWhenWideEnough) {
  const Board goal = Board::snail({3, 2});
  for (const auto& [board, distance] : all_distances(goal)) {
    if (distance % 5 != 1) continue;
    const auto found = beam_solution(board, goal, beam_limits(400), random_score());
    ASSERT_TRUE(found && board.is_solved_by(*found, goal));
    EXPECT_EQ(std::ssize(*found), distance);
    EXPECT_FALSE(beam_solution(board, goal, {distance - 2, 400}, random_score()));
  }
}

// Label: threads
TEST(LearnedBeam, FindsTheSameOnAnyNumberOfThreads) {
  constexpr std::size_t width = 3200;
  std::mt19937 random(33);
  const Board goal = Board::blank_last({4, 4});
  const Board board = random_solvable(goal, random);
  const auto alone = beam_solution(board, goal, beam_limits(width));
  ASSERT_TRUE(alone && board.is_solved_by(*alone, goal));
  for (const int threads : {2, 8})
    EXPECT_EQ(beam_solution(board, goal, beam_limits(width, threads)), alone);
}

// Manhattan distance as the score finishes few of these at all.
TEST(LearnedBeam, TheTrainedScoreLeadsANarrowBeamFarBelowTheQuickLength) {
  std::mt19937 random(34);
  for (const Size size : {Size{6, 6}, Size{7, 7}, Size{8, 8}, Size{9, 4}}) {
    for (const Board& goal : {Board::blank_last(size), Board::snail(size)}) {
      const Board board = random_solvable(goal, random);
      const auto found = beam_solution(board, goal, beam_limits(64));
      ASSERT_TRUE(found && board.is_solved_by(*found, goal)) << to_string(board);
      EXPECT_LT(found->size(), solve_quickly(board, goal).moves.size() * 7 / 10)
          << to_string(board);
    }
  }
}

}  // namespace
}  // namespace tilepdb::test
