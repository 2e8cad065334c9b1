#include "optimal/tree_sample.hpp"

#include <gtest/gtest.h>

#include "optimal/path_judge.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"
#include "textbook_iteration.hpp"

namespace tilepdb::test {
namespace {

class TreeSampleTest : public testing::Test {
 protected:
  const Board goal_ = Board::blank_first({4, 4});
  const std::vector<Partition> partitions_{
      {{1, 4, 5}, {2, 3, 6, 7}, {8, 9, 12, 13}, {10, 11, 14, 15}},
      {{1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11}}};
  std::mt19937 random_{7};
  const Board board_ = random_solvable(goal_, random_);
  const Problem problem_{{built({goal_, partitions_})}, board_};
  const int bound_ = problem_.plan.root.estimate() + 10;
  const double nodes_ = static_cast<double>(problem_.in_batches(bound_).expanded);
};

TEST_F(TreeSampleTest, IsExactWhenWideAndRightOnAverageWhenNarrow) {
  ASSERT_GT(nodes_, 10'000);
  EXPECT_EQ(sample_tree(problem_.plan, bound_, {1 << 20}, [] {}).nodes, nodes_);
  double total = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed)
    total += sample_tree(problem_.plan, bound_, {.width = 50, .seed = seed}, [] {}).nodes;
  EXPECT_NEAR(total / 200 / nodes_, 1, 0.05);
}

TEST_F(TreeSampleTest, ItsPathsShowWhatAnotherSumWouldPrune) {
  const detail::SearchRoot& whole = problem_.plan.root;
  const detail::BatchKit& kit = problem_.kit.batched.value();
  const auto plan_of = [&](const std::vector<std::size_t>& sums) {
    return detail::BatchPlan({whole, sums}, kit);
  };
  const detail::TreeSample first = sample_tree(plan_of({0}), bound_, {5000, 2000}, [] {});
  ASSERT_GE(first.paths.size(), 1999U);
  const auto allowed = judge_paths(whole, kit, bound_, first.paths, [] {});
  ASSERT_EQ(allowed.size(), 3U) << "the first partition is its own mirror image";
  for (std::size_t sum = 0; sum < allowed.size(); ++sum) {
    double kept = 0;
    for (const std::uint64_t word : allowed[sum]) kept += std::popcount(word);
    const double share =
        sample_tree(plan_of({0, sum}), bound_, {1 << 20}, [] {}).nodes / first.nodes;
    EXPECT_NEAR(kept / static_cast<double>(first.paths.size()), share, 0.08) << sum;
  }
}

}  // namespace
}  // namespace tilepdb::test
