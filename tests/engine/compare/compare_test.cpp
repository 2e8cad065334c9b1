#include "tilepdb/compare.hpp"

#include <gmock/gmock.h>

#include "support/built.hpp"
#include "support/oracle.hpp"
#include "support/surroundings.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/generate.hpp"

namespace tilepdb::test {
namespace {

class Comparing : public testing::Test {
 protected:
  /// Adds boards from near the goal to the farthest, and their distances by the oracle.
  void add_boards(const Board& goal, Metric metric = Metric::single) {
    const auto all = all_distances(goal, metric);
    for (std::size_t index = 0; index < all.size(); index += all.size() / 12) {
      problems.push_back({all[index].first, goal});
      distances.push_back(all[index].second);
    }
  }

  const ScratchFolder cache;
  const EnvironmentSetting cache_setting{"TILEPDB_CACHE", cache.path()};
  std::vector<Comparison::Problem> problems;
  std::vector<int> distances;
  const Comparison::Configuration bfs{{.algorithm = Algorithm::bfs}};
};

// Label: threads
TEST_F(Comparing, GivesEachSearchsOwnCountsOnAnyNumberOfThreads) {
  add_boards(Board::blank_last({3, 2}));
  add_boards(Board::blank_first({2, 3}));
  const std::vector<Comparison::Configuration> configurations{
      bfs, {{.algorithm = Algorithm::a_star, .heuristic = Heuristic::manhattan}}, {}};
  for (const int threads : {1, 3}) {
    const Comparison found = compare(problems, configurations, {.control = {.threads = threads}});
    ASSERT_EQ(found.trials.size(), problems.size());
    ASSERT_EQ(found.databases[2].size(), 1);
    for (std::size_t row = 0; row < problems.size(); ++row) {
      EXPECT_EQ(found.trials[row].distance, distances[row]);
      for (std::size_t column = 0; column < configurations.size(); ++column) {
        SolverOptions search = configurations[column].search;
        search.databases = found.databases[column];
        const Solution alone = Solver(*problems[row].goal, search).solve(problems[row].board);
        const Comparison::Run& run = found.trials[row].runs[column].value();
        EXPECT_EQ(run.figures[Measure::length], distances[row]);
        EXPECT_EQ(run.figures[Measure::expanded], alone.expanded);
        EXPECT_EQ(run.figures[Measure::generated], alone.generated);
      }
    }
  }
}

TEST_F(Comparing, JudgesRunsThatProveNothingByTheTrueDistance) {
  add_boards(Board::blank_last({3, 2}));
  const Comparison found = compare(problems, {{{.algorithm = Algorithm::dfs}}});
  std::size_t shortest = 0;
  for (std::size_t row = 0; row < problems.size(); ++row) {
    const Comparison::Run& run = found.trials[row].runs[0].value();
    EXPECT_EQ(found.trials[row].distance, distances[row]);
    EXPECT_EQ(run.shortest, run.figures[Measure::length] == distances[row]);
    shortest += run.shortest == true ? 1 : 0;
    EXPECT_TRUE(found.by_distance.contains(distances[row]));
  }
  EXPECT_LT(shortest, problems.size());
  EXPECT_EQ(found.summaries[0].shortest, shortest);
  EXPECT_EQ(found.summaries[0].judged, problems.size());
}

TEST_F(Comparing, CountsMultiTileMoves) {
  add_boards(Board::blank_last({3, 2}), Metric::multi);
  const Comparison found = compare(problems, {{{.metric = Metric::multi}}});
  for (std::size_t row = 0; row < problems.size(); ++row) {
    EXPECT_EQ(found.trials[row].distance, distances[row]);
    EXPECT_EQ(found.trials[row].runs[0].value().figures[Measure::length], distances[row]);
  }
}

// Label: threads
TEST_F(Comparing, DropsAConfigurationAtTheSameBoardOnAnyNumberOfThreads) {
  BoardGenerator generator(Board::blank_last({3, 3}));
  for (int depth = 1; depth <= 20; ++depth) problems.push_back({generator.at_depth(depth)});
  const auto first_summary = [&](int threads) {
    const Comparison found =
        compare(problems, {bfs, {{.heuristic = Heuristic::manhattan}}},
                {.memory = 100'000, .drop_on_failure = true, .control = {.threads = threads}});
    EXPECT_EQ(found.summaries[1].solved, 20);
    return found.summaries[0];
  };
  const Comparison::Summary alone = first_summary(1);
  EXPECT_EQ(alone.dropped_at, alone.solved + 1);
  EXPECT_GT(alone.not_run(), 0);
  const Comparison::Summary shared = first_summary(4);
  EXPECT_EQ(shared.out_of_memory, 1);
  EXPECT_EQ(shared.dropped_at, alone.dropped_at);
  EXPECT_EQ(shared.not_run(), alone.not_run());
}

// Label: threads
TEST_F(Comparing, KeepsTheFinishedRunsAfterAStop) {
  add_boards(Board::blank_last({3, 2}));
  std::stop_source stop;
  const auto stop_at_the_fourth = [&](const Progress& progress) {
    if (progress.activity.starts_with("board 4 ")) stop.request_stop();
  };
  const Comparison found =
      compare(problems, {bfs}, {.control = {1, stop_at_the_fourth, stop.get_token()}});
  EXPECT_TRUE(found.stopped);
  EXPECT_THAT(found.summaries[0].solved, testing::AnyOf(3, 4));
  EXPECT_EQ(found.trials[2].distance, distances[2]);
  EXPECT_FALSE(found.trials.back().runs[0]);
}

TEST_F(Comparing, RefusesWhatCannotWorkBeforeAnyRun) {
  const Board easy({2, 2}, {1, 2, 0, 3});
  const auto expect_no_run = [](const Progress& progress) {
    EXPECT_FALSE(progress.activity.starts_with("board "));
  };
  const CompareOptions watched{.control = {1, expect_no_run}};
  EXPECT_THROW(compare({{easy}}, {}, watched), InputError);
  EXPECT_THROW(compare({{easy}, {Board({2, 2}, {2, 1, 3, 0})}}, {bfs}, watched), InputError);
  EXPECT_THROW(compare({{easy, Board::blank_last({3, 3})}}, {bfs}, watched), InputError);
  EXPECT_THROW(compare({{easy}}, {bfs, {{.metric = Metric::multi}}}, watched), InputError);
  EXPECT_THROW(compare({{easy}}, {bfs, {.preset = "none"}}, watched), InputError);
  EXPECT_THROW(compare({{easy}, {Board::blank_last({5, 5})}},
                       {{{.heuristic = Heuristic::walking_distance}}}, watched),
               InputError);
  const Database other = built({Board::blank_last({3, 2}), {{{1, 2, 3}, {4, 5}}}});
  EXPECT_THROW(compare({{easy}}, {bfs, {{.databases = {other}}}}, watched), DatabaseError);
}

}  // namespace
}  // namespace tilepdb::test
