#include "anytime/incumbent.hpp"

#include <gmock/gmock.h>

#include "optimal/shared_search.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

using detail::Incumbent;

TEST(Incumbent, ATurnShowsItsProgressAndEndsOnMeetingTheBound) {
  const Board board({3, 3}, {4, 1, 3, 7, 2, 6, 0, 5, 8});
  const detail::Puzzle puzzle(Board::blank_last({3, 3}));
  const Moves optimum =
      Solver(puzzle.goal(), {.heuristic = Heuristic::manhattan}).solve(board).moves;
  std::vector<std::pair<int, int>> shown;
  const SearchControl given{.on_progress = [&](const SearchProgress& progress) {
    shown.emplace_back(progress.lower_bound, progress.upper_bound);
  }};
  std::vector<bool> was_told_to_stop;
  Incumbent incumbent(puzzle, given, Incumbent::Aim::optimal,
                      [&](const std::optional<Moves>&, const SearchControl& control) {
                        for (const int length : {8, 6}) {
                          control.on_progress({.lower_bound = 2, .upper_bound = length});
                          was_told_to_stop.push_back(control.stop.stop_requested());
                        }
                        return Solution{.moves = optimum};
                      });

  SearchProgress progress{.lower_bound = 6};
  EXPECT_EQ(incumbent.seconds_due(progress, 0.05), 0);
  ASSERT_GT(incumbent.seconds_due(progress, 1), 0);
  incumbent.improve(progress, 0.03, false);
  using testing::Pair;
  EXPECT_THAT(shown, testing::ElementsAre(Pair(6, 8), Pair(6, 6)));
  EXPECT_THAT(was_told_to_stop, testing::ElementsAre(false, true));
  EXPECT_TRUE(incumbent.settles(progress));
  EXPECT_EQ(incumbent.seconds_due(progress, 100), 0);

  Solution solution{.status = Status::stopped, .lower_bound = 6};
  incumbent.complete(solution);
  EXPECT_TRUE(solution.optimal);
  EXPECT_EQ(solution.moves, optimum);
}

TEST(Incumbent, TurnsLeaveTheSearchMostOfTheTimeHoweverLongItsIteration) {
  const detail::Puzzle puzzle(Board::blank_last({3, 3}));
  const SearchControl given;
  Incumbent incumbent(puzzle, given, Incumbent::Aim::optimal,
                      [](const std::optional<Moves>&, const SearchControl& control) {
                        return Solution{.moves = Moves(9, Move::up),
                                        .seconds = control.timeout->count()};
                      });
  SearchProgress progress{.lower_bound = 1, .iteration_forecast = 1'000'000'000'000};
  double in_turns = 0;
  for (int tenth = 0; tenth < 20'000; ++tenth) {
    progress.iteration_expanded = progress.expanded += 1'000'000;
    progress.seconds += 0.1;
    const double due = incumbent.seconds_due(progress, progress.seconds);
    if (due == 0) continue;
    incumbent.improve(progress, due, true);
    progress.seconds += due;
    in_turns += due;
    ASSERT_LT(in_turns, progress.seconds / 3);
  }
  EXPECT_GT(in_turns, 100);
}

TEST(Incumbent, ASearchByNameGivesItOneTurnAndIsNeverEndedByIt) {
  const detail::Puzzle puzzle(Board::blank_last({3, 3}));
  const SearchControl given;
  Incumbent incumbent(puzzle, given, Incumbent::Aim::optimal_by_name,
                      [](const std::optional<Moves>&, const SearchControl&) {
                        return Solution{.moves = {Move::right}, .seconds = 0.25};
                      });
  SearchProgress progress{.lower_bound = 1};
  incumbent.improve(progress, incumbent.seconds_due(progress, 1), false);
  EXPECT_EQ(incumbent.seconds_due({}, 100), 0);
  EXPECT_FALSE(incumbent.settles(progress));
  EXPECT_EQ(progress.upper_bound, 1);
  Solution solution{.status = Status::solved, .seconds = 1};
  incumbent.complete(solution);
  EXPECT_EQ(solution.seconds, 0.75);
}

/// Asks for a long turn at once, and settles the board in it.
struct LongTurn final : detail::UpperBound {
  double seconds_due(const SearchProgress&, double) override { return 300; }
  void improve(const SearchProgress& progress, double, bool has_all_threads) override {
    turns.emplace_back(has_all_threads, progress.expanded == last_kept);
  }
  int length_to_prove() const override { return 0; }
  void offer(const Moves&) override {}
  bool settles(SearchProgress&) const override { return !turns.empty(); }

  std::uint64_t last_kept = 0;
  std::vector<std::pair<bool, bool>> turns;
};

// Label: threads
TEST(Incumbent, TheSearchHaltsItsThreadsAndKeepsAllItsWorkBeforeALongTurn) {
  // With such tables no machine solves a random board, so the turn always comes.
  const Board goal = Board::blank_last({6, 6});
  std::mt19937 random(1);
  LongTurn upper_bound;
  const detail::Sharing sharing{
      .keep =
          [&](const detail::SearchState& state) { upper_bound.last_kept = state.tally.expanded; },
      .upper_bound = &upper_bound};
  const Solution solution = detail::SharedSearch(Solver(built({goal, {{{1, 2}, {3, 4}}}})))
                                .solve(random_solvable(goal, random), {.threads = 2}, sharing);
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_THAT(upper_bound.turns, testing::ElementsAre(testing::Pair(true, true)));
}

}  // namespace
}  // namespace tilepdb::test
