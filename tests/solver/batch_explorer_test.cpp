#include "batch/batch_explorer.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "batch/pattern_evaluator.hpp"
#include "support/built.hpp"
#include "support/instruction_sets.hpp"
#include "support/oracle.hpp"
#include "textbook_iteration.hpp"

namespace tilepdb::test {
namespace {

using testing::AllOf;
using testing::Ge;
using testing::Le;

class BatchExplorerTest : public testing::Test {
 protected:
  /// Compares whole iterations, up to one that fills the largest batches, on every instruction set.
  /// The batched search applies pathmax to the values that it happens to read, so where they are
  /// inconsistent its tree lies between the textbook's with pathmax and without.
  void expect_textbook_trees(const std::vector<Database>& databases, int steps,
                             Lookups lookups = {}) {
    const Problem problem(databases, random_walk(databases[0].goal(), steps, random_), lookups);
    SCOPED_TRACE(to_string(problem.board) + " to " + to_string(databases[0].goal()));
    ASSERT_LE(problem.plan.root.lookups.sums().size(), detail::BatchPlan::most_sums);
    const std::uint64_t enough = is_slow_build ? 500 : 10'000;
    Tally most;
    for (int bound = problem.estimator.estimate(problem.board); most.expanded < enough;
         bound += 2) {
      most = problem.by_the_textbook(bound);
      const Tally least =
          problem.kit.whole->is_consistent() ? most : problem.by_the_textbook(bound, true);
      on_each_instruction_set([&] {
        const Tally found = problem.in_batches(bound);
        EXPECT_THAT(found.expanded, AllOf(Ge(least.expanded), Le(most.expanded)));
        EXPECT_THAT(found.generated, AllOf(Ge(least.generated), Le(most.generated)));
        EXPECT_EQ(found.solutions, most.solutions);
        pathmax_savings_ += most.expanded - found.expanded;
      });
      if (HasFailure()) return;
    }
  }

  Partition random_partition(Size size, const std::vector<int>& pattern_sizes) {
    Pattern left = random_pattern(size, size.cells() - 1, random_);
    Partition partition;
    for (const int tiles : pattern_sizes) {
      partition.emplace_back(left.end() - tiles, left.end());
      left.resize(left.size() - tiles);
    }
    return partition;
  }

  std::mt19937 random_{21};
  std::uint64_t pathmax_savings_ = 0;
};

TEST_F(BatchExplorerTest, SearchesTheTextbookTreeForEverySizeOfPattern) {
  for (int tiles = 1; tiles <= (is_slow_build ? 7 : 9); ++tiles) {
    const Size size = tiles % 2 == 0 ? Size{3, 4} : Size{4, 3};
    expect_textbook_trees({built({.goal = random_arrangement(size, random_),
                                  .partitions = {random_partition(size, {tiles, 2}),
                                                 random_partition(size, {4, 4, 3})}})},
                          30);
  }
}

TEST_F(BatchExplorerTest, SearchesTheTextbookTreeOnEveryShapeOfBoard) {
  for (const Size size :
       {Size{2, 7}, Size{5, 5}, Size{6, 5}, Size{16, 2}, Size{7, 5}, Size{8, 8}}) {
    expect_textbook_trees({built({.goal = random_arrangement(size, random_),
                                  .partitions = {random_partition(size, {3, 3, 2, 2, 2, 1})}})},
                          16);
  }
}

TEST_F(BatchExplorerTest, SearchesTheTextbookTreeWithSixteenSumsInMixedEncodings) {
  const Board goal = Board::snail({5, 5});
  std::vector<Database> databases;
  for (const Encoding encoding : {Encoding::nibble, Encoding::byte}) {
    databases.push_back(built({.goal = goal,
                               .partitions = {random_partition(goal.size(), {3, 3, 3, 2, 2})},
                               .encoding = encoding}));
  }
  ASSERT_EQ(Problem(databases, goal).plan.root.lookups.sums().size(), 16U);
  expect_textbook_trees(databases, 24);
}

TEST_F(BatchExplorerTest, SearchesTheTextbookTreeWithNonAdditiveTables) {
  for (const auto& [size, tiles] :
       {std::pair{Size{3, 3}, 7}, {{3, 3}, 8}, {{4, 3}, 5}, {{5, 5}, 3}, {{7, 6}, 2}}) {
    for (const Encoding encoding : {Encoding::bit, Encoding::byte}) {
      expect_textbook_trees(
          {built({.goal = random_arrangement(size, random_),
                  .partitions = {random_partition(size, {tiles}), random_partition(size, {2})},
                  .kind = Kind::non_additive,
                  .encoding = encoding})},
          size.cells() < 20 ? 20 : 8);
    }
  }
}

TEST_F(BatchExplorerTest, AppliesPathmaxToClassicTables) {
  for (const Size size : {Size{3, 3}, Size{4, 3}, Size{7, 5}}) {
    for (const Encoding encoding : {Encoding::nibble, Encoding::byte}) {
      const int tiles = size.cells() < 20 ? 5 : 3;
      expect_textbook_trees({built({.goal = Board::blank_first(size),
                                    .partitions = {random_partition(size, {tiles, 3}),
                                                   random_partition(size, {tiles, 1})},
                                    .classic = true,
                                    .encoding = encoding})},
                            30);
    }
  }
  EXPECT_GT(pathmax_savings_, 0U);
}

TEST_F(BatchExplorerTest, AppliesPathmaxToDualLookupsOfEveryKind) {
  for (const Size size : {Size{3, 3}, Size{3, 4}, Size{6, 6}}) {
    const int tiles = size.cells() < 20 ? 5 : 2;
    for (const Encoding encoding : {Encoding::nibble, Encoding::byte}) {
      for (const auto& [kind, classic] : {std::pair{Kind::disjoint, false},
                                          {Kind::disjoint, true},
                                          {Kind::non_additive, false}}) {
        // Those distances are too far above Manhattan distance for a nibble.
        if (kind == Kind::non_additive && encoding == Encoding::nibble && size.cells() > 20)
          continue;
        const Board goal = encoding == Encoding::byte
                               ? Board::blank_last(size)
                               : random_walk(Board::blank_last(size), 1, random_);
        const std::vector databases{
            built({goal, {random_partition(size, {tiles, 2})}, kind, classic, encoding})};
        expect_textbook_trees(databases, size.cells() < 20 ? 24 : 8, {.dual = true});
        expect_textbook_trees(databases, 6, {false, false, true});
      }
    }
  }
  EXPECT_GT(pathmax_savings_, 0U);
}

TEST_F(BatchExplorerTest, SearchesTheTextbookTreeWithKindsMixed) {
  const Board goal = Board::blank_last({4, 3});
  const Database disjoint = built({goal, {random_partition(goal.size(), {5, 4})}});
  expect_textbook_trees(
      {disjoint, built({goal, {random_partition(goal.size(), {6})}, Kind::non_additive})}, 40);
  expect_textbook_trees(
      {disjoint, built({goal, {random_partition(goal.size(), {6, 5})}, Kind::disjoint, true})}, 40);
}

TEST_F(BatchExplorerTest, BestFirstVisitsTheSameNodesButEndsSooner) {
  const Board goal = Board::blank_last({4, 3});
  const Database database = built({goal, {{{1, 2, 5, 6}, {3, 4, 7, 8}, {9, 10, 11}}}});
  for (const std::uint64_t bytes : {0, 20'000, 2'000'000}) {
    const Problem problem({database}, random_solvable(goal, random_));
    for (int bound = problem.plan.root.estimate();; bound += 2) {
      const Tally whole = problem.in_batches(bound);
      const Tally found = problem.best_first(bound, bytes);
      if (whole.solutions.empty()) {
        EXPECT_EQ(found.generated, whole.generated);
        EXPECT_THAT(found.solutions, testing::IsEmpty());
        continue;
      }
      EXPECT_LT(found.generated, whole.generated);
      ASSERT_EQ(found.solutions.size(), 1U);
      EXPECT_THAT(whole.solutions, testing::Contains(found.solutions[0]));
      break;
    }
  }
}

TEST_F(BatchExplorerTest, BatchesForBestFirstSearchesGiveThePlainEstimates) {
  const Board goal = Board::snail({4, 4});
  const std::vector partitions{random_partition(goal.size(), {4, 3, 3}),
                               random_partition(goal.size(), {4, 4, 4, 3})};
  for (const Spec& spec : {Spec{goal, partitions}, Spec{goal, partitions, Kind::non_additive},
                           Spec{goal, partitions, Kind::disjoint, true, Encoding::nibble},
                           Spec{goal, partitions, Kind::non_additive, false, Encoding::byte}}) {
    const auto heuristic = std::make_shared<const detail::PatternHeuristic>(
        std::vector{built(spec)}, detail::Puzzle(goal), Lookups{.dual = spec.encoding.has_value()});
    const detail::EvaluatorPointer evaluator = detail::make_pattern_evaluator(heuristic, true);
    ASSERT_TRUE(evaluator->gains_from_batches());
    const auto batch = evaluator->make_batch();
    using State = std::vector<detail::Distance>;
    std::vector<State> states(detail::StepBatch::capacity, State(heuristic->state_size()));
    std::vector<State> expected_states = states;
    std::vector<double> expected;
    for (std::size_t child = 0; child < states.size(); ++child) {
      const Board parent = random_solvable(goal, random_);
      const Board next = random_walk(parent, 1, random_);
      State state(heuristic->state_size());
      batch->set_parent(parent.tiles(), heuristic->start(parent.tiles(), state.data()),
                        state.data());
      batch->add(next.tiles(), {parent[next.blank()], next.blank(), parent.blank()},
                 states[child].data());
      expected.push_back(heuristic->start(next.tiles(), expected_states[child].data()));
    }
    EXPECT_THAT(batch->finish(), testing::ElementsAreArray(expected));
    EXPECT_EQ(states, expected_states);
  }
}

}  // namespace
}  // namespace tilepdb::test
