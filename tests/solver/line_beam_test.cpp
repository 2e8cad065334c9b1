#include "anytime/line_beam.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <utility>

#include "anytime/line_score.hpp"
#include "counting_clock.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::test {
namespace {

Solution reduced(const Board& board, const Board& goal, const SearchControl& control,
                 const std::optional<Moves>& known = {}) {
  const Solution solution =
      detail::AnytimeSearch(goal, {}).solve(board, known, control, counting_clock);
  const auto length = std::ssize(solution.moves);
  EXPECT_TRUE(board.is_solved_by(solution.moves, goal)) << to_string(board);
  EXPECT_LE(length, std::ssize(solve_quickly(board, goal).moves));
  EXPECT_LE(solution.lower_bound, length);
  EXPECT_EQ((length - solution.lower_bound) % 2, 0);
  EXPECT_EQ(solution.optimal, length == solution.lower_bound);
  return solution;
}

TEST(LineByLine, BeatsTheQuickSolverOnEveryShapeAndGoal) {
  std::mt19937 random(1);
  for (const Size size : {Size{5, 5}, {4, 9}, {8, 8}, {11, 6}, {2, 32}, {21, 3}, {16, 16}}) {
    for (const Board& goal : {Board::blank_last(size), random_arrangement(size, random)}) {
      const Board board = random_solvable(goal, random);
      const std::size_t quick = solve_quickly(board, goal).moves.size();
      const std::uint64_t nodes = 40 * quick;
      const Solution solution = reduced(board, goal, within_nodes(nodes));
      EXPECT_EQ(solution.status, Status::solved);
      EXPECT_LT(solution.moves.size(), quick) << to_string(board);
      EXPECT_LE(solution.expanded, nodes + nodes / 10 + 5000);
    }
  }
}

TEST(LineByLine, HalvesTheQuickSolutionOfALargeBoard) {
  std::mt19937 random(2);
  const Board goal = Board::blank_last({10, 10});
  const Board board = random_solvable(goal, random);
  const Solution solution = reduced(board, goal, within_nodes(500'000));
  EXPECT_LE(100 * solution.moves.size(), 52 * solve_quickly(board, goal).moves.size());
}

TEST(LineByLine, BoundsEncloseTheExactDistance) {
  int proofs = 0;
  int gaps = 0;
  std::mt19937 random(10);
  for (const Size size : {Size{2, 12}, {13, 3}, {9, 9}}) {
    const Board goal = Board::snail(size);
    const Solver exact(goal, {.heuristic = Heuristic::linear_conflict});
    for (int steps = 0; steps < 30; ++steps) {
      const Board board = random_walk(goal, steps, random);
      const int distance = exact.solve(board).length();
      for (const std::uint64_t nodes : {1, 2000}) {
        const Solution solution = reduced(board, goal, within_nodes(nodes));
        ASSERT_LE(solution.lower_bound, distance);
        ++(solution.optimal ? proofs : gaps);
      }
      ASSERT_EQ(reduced(board, goal, {}).lower_bound, distance);
    }
  }
  EXPECT_GT(proofs, 0);
  EXPECT_GT(gaps, 0);
}

TEST(LineByLine, ProvesAnEasyBoardOnALargeGrid) {
  std::mt19937 random(3);
  const Board goal = Board::snail({16, 16});
  const Solver exact(goal, {.heuristic = Heuristic::manhattan});
  for (const int steps : {0, 1, 12, 24}) {
    const Board board = random_walk(goal, steps, random);
    const Solution solution = reduced(board, goal, {});
    EXPECT_TRUE(solution.optimal);
    EXPECT_EQ(solution.moves.size(), exact.solve(board).moves.size());
  }
}

// Label: threads
TEST(LineByLine, KeepsWhatIsKnownWhenStopped) {
  std::mt19937 random(5);
  const Board goal = Board::blank_last({9, 8});
  const Board board = random_solvable(goal, random);
  const Moves known = reduced(board, goal, within_nodes(30'000)).moves;
  std::stop_source source;
  source.request_stop();
  const Solution solution = reduced(board, goal, {.stop = source.get_token()}, known);
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_EQ(solution.moves, known);
}

// Label: threads
TEST(LineByLine, ReportsBothBoundsUntilItIsStopped) {
  std::mt19937 random(6);
  const Board goal = Board::blank_last({9, 9});
  std::stop_source source;
  SearchProgress last;
  const auto on_progress = [&](const SearchProgress& progress) {
    last = progress;
    source.request_stop();
  };
  const Solution solution =
      reduced(random_solvable(goal, random), goal,
              {.threads = 2, .on_progress = on_progress, .stop = source.get_token()});
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_GE(last.lower_bound, solution.estimate);
  EXPECT_LE(last.lower_bound, solution.lower_bound);
  EXPECT_GE(last.upper_bound, std::ssize(solution.moves));
}

TEST(LineByLine, StaysWithinItsMemory) {
  std::mt19937 random(7);
  const Board goal = Board::blank_last({9, 8});
  const Board board = random_solvable(goal, random);
  for (const std::uint64_t memory : {4000, 100'000}) {
    const Solution solution = reduced(board, goal, within_nodes(100'000, {.memory = memory}));
    EXPECT_EQ(solution.status, Status::solved);
    EXPECT_LE(solution.peak_bytes, memory);
  }
}

TEST(LineByLine, AnswersWhatCannotBeSolved) {
  const Board goal = Board::blank_last({2, 2});
  const detail::AnytimeSearch search(goal, {});
  EXPECT_EQ(search.solve(Board({2, 2}, {2, 1, 3, 0}), {}, {}).status, Status::unsolvable);
  EXPECT_THROW(search.solve(Board::blank_last({3, 2}), {}, {}), InputError);
  EXPECT_THROW(search.solve(goal, Moves{Move::up}, {}), InputError);
}

TEST(LineScore, ChangesAsScoringAnewWould) {
  std::mt19937 random(8);
  for (const Size size : {Size{4, 4}, {2, 9}, {7, 3}, {16, 16}}) {
    const Board goal = random_arrangement(size, random);
    detail::Region region(goal);
    region.drop_line();
    detail::LineScore score(detail::fitted_line_weights, goal, 1);
    score.focus(region, true, 100);
    std::vector<Tile> homes(size.cells());
    std::iota(homes.begin(), homes.end(), 0);
    for (int blank = goal.blank(), round = 0; round < 1000; ++round) {
      const auto steps = score.steps(blank);
      const auto& step = steps[random() % steps.size()];
      const int expected = score.of(homes.data()) + score.change(homes.data(), blank, step);
      std::swap(homes[std::exchange(blank, step.to)], homes[step.to]);
      ASSERT_EQ(score.of(homes.data()), expected);
    }
  }
}

TEST(LineBeam, IsBreadthFirstSearchWhenWideEnough) {
  const Board goal = Board::snail({3, 2});
  for (const Metric metric : {Metric::single, Metric::multi}) {
    for (const auto& [board, distance] : all_distances(goal, metric)) {
      if (distance % 5 != 1) continue;
      const auto beam = detail::make_line_beam(board, detail::Puzzle(goal, metric), {40, 2000}, {});
      while (!beam->is_over()) beam->advance(2000, [] {});
      ASSERT_TRUE(board.is_solved_by(beam->best_path(), goal));
      EXPECT_EQ(length_of(beam->best_path(), metric), distance);
    }
  }
}

TEST(LineBeam, HasABestPathBeforeItEnds) {
  std::mt19937 random(9);
  const Board goal = Board::blank_last({8, 8});
  Board board = random_solvable(goal, random);
  const Solver estimator(goal, {.heuristic = Heuristic::manhattan});
  const double before = estimator.estimate(board);
  const auto beam = detail::make_line_beam(board, detail::Puzzle(goal), {2000, 16}, {});
  while (beam->depth() < 60) beam->advance(16, [] {});
  ASSERT_FALSE(beam->is_over());
  for (const Move move : beam->best_path()) board.move(move);
  EXPECT_LT(estimator.estimate(board), before);
}

}  // namespace
}  // namespace tilepdb::test
