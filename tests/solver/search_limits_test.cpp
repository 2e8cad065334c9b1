#include <gtest/gtest.h>

#include "support/published.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::test {
namespace {

/// No search without tables solves this in the time of a test.
Instance hard_instance() { return published_boards("korf-felner-50.txt", {5, 5}).back(); }

Solution search_hard_board(Algorithm algorithm, const SearchControl& control) {
  // Greedy search would succeed with any help.
  const Heuristic heuristic =
      algorithm == Algorithm::greedy ? Heuristic::zero : Heuristic::manhattan;
  return Solver(Board::blank_first({5, 5}), {algorithm, heuristic})
      .solve(hard_instance().board, control);
}

void expect_cut_short(const Solution& solution, Status status) {
  EXPECT_EQ(solution.status, status);
  EXPECT_FALSE(solution.optimal);
  EXPECT_TRUE(solution.moves.empty());
  EXPECT_GT(solution.expanded, 0);
  EXPECT_GE(solution.lower_bound, solution.estimate);
  EXPECT_LE(solution.lower_bound, hard_instance().length);
  EXPECT_EQ(solution.lower_bound % 2, hard_instance().length % 2);
}

// Label: threads
TEST(SearchLimits, EveryAlgorithmHeedsTheTimeoutAndTheStopToken) {
  const std::stop_source source;
  source.request_stop();
  for (const Algorithm algorithm : all_algorithms()) {
    SCOPED_TRACE(to_string(algorithm));
    expect_cut_short(search_hard_board(algorithm, {.timeout = std::chrono::milliseconds(5)}),
                     Status::timeout);
    expect_cut_short(search_hard_board(algorithm, {.stop = source.get_token()}), Status::stopped);
  }
}

// Label: threads
TEST(SearchLimits, SearchesThatStoreStatesStopAtTheMemoryLimit) {
  constexpr std::uint64_t memory = 3'000'000;
  for (const Algorithm algorithm : all_algorithms()) {
    if (algorithm == Algorithm::ida_star || algorithm == Algorithm::iddfs) continue;
    SCOPED_TRACE(to_string(algorithm));
    const Solution solution = search_hard_board(algorithm, {.memory = memory});
    expect_cut_short(solution, Status::out_of_memory);
    EXPECT_LE(solution.peak_bytes, memory);
    EXPECT_GT(solution.peak_bytes, memory / 2);
    EXPECT_GT(solution.peak_nodes, memory / 80);
    EXPECT_EQ(search_hard_board(algorithm, {.memory = 1}).status, Status::out_of_memory);
  }
  const Solution solution = search_hard_board(Algorithm::a_star, {.memory = memory});
  EXPECT_GT(solution.lower_bound, solution.estimate);
}

TEST(SearchLimits, ProgressShowsTheBoundAndForecastsTheIteration) {
  const Board board = published_boards("fifteen-80-moves.txt", {4, 4}).front().board;
  for (const Heuristic heuristic : {Heuristic::manhattan, Heuristic::linear_conflict}) {
    const std::stop_source source;
    SearchProgress last;
    const auto on_progress = [&](const SearchProgress& progress) {
      last = progress;
      if (progress.iteration_forecast > 0) source.request_stop();
    };
    const Solution solution =
        Solver(Board::blank_last({4, 4}), {.heuristic = heuristic})
            .solve(board, {.on_progress = on_progress, .stop = source.get_token()});
    EXPECT_EQ(solution.status, Status::stopped);
    EXPECT_GT(last.lower_bound, solution.estimate);
    EXPECT_LE(last.lower_bound, solution.lower_bound);
    EXPECT_LT(last.iteration_expanded, last.expanded);
  }
}

}  // namespace
}  // namespace tilepdb::test
