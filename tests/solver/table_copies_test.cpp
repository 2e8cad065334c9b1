#include "batch/table_copies.hpp"

#include <gtest/gtest.h>
#include <sys/prctl.h>

#include <algorithm>

#include "batch/batch_explorer.hpp"
#include "machine/huge_pages.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

/// Some file systems map a file in huge pages, and then there is nothing to copy.
class TableCopiesTest : public testing::Test {
 protected:
  void SetUp() override { prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); }
  void TearDown() override { prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0); }
};

// Label: threads
TEST_F(TableCopiesTest, CopiesALargeTableOnceItHasServedAsManyNodesAsItHasBytes) {
  const Board goal = Board::blank_first({4, 4});
  // Bytes make a table that is large enough from the fewest entries.
  const std::vector databases{built(
      {.goal = goal, .partitions = {{{1, 2, 3, 5, 6, 7}, {8, 12}}}, .encoding = Encoding::byte})};
  const detail::PatternHeuristic heuristic(databases, detail::Puzzle(goal), {.symmetry = false});
  const detail::BatchKit kit(heuristic, detail::MoveAutomaton::no_undoing(), 0);
  std::mt19937 random(23);
  const detail::BatchPlan mapped(
      {heuristic.direct(), heuristic.positions(random_solvable(goal, random).tiles()), false}, kit);
  const detail::Bytes large = heuristic.direct().views()[0].table->values();
  if (detail::is_in_huge_pages(large.data())) GTEST_SKIP() << "the file is in huge pages already";

  detail::BatchPlan without_huge_pages = mapped;
  detail::TableCopies().apply(without_huge_pages.tables, large.size(), 2);
  EXPECT_EQ(without_huge_pages.tables.views[0].values, large.data());

  detail::TableCopies copies([] { return true; });
  const auto applied = [&](std::uint64_t nodes) {
    detail::BatchPlan plan = mapped;
    copies.apply(plan.tables, nodes, 2);
    return plan;
  };
  EXPECT_EQ(applied(large.size() - 1).tables.views[0].values, large.data());
  const detail::BatchPlan copied = applied(1);
  ASSERT_NE(copied.tables.views[0].values, large.data());
  EXPECT_TRUE(
      std::ranges::equal(large, detail::Bytes(copied.tables.views[0].values, large.size())));
  EXPECT_EQ(copied.tables.views[1].values, mapped.tables.views[1].values)
      << "a small table is left alone";
  EXPECT_EQ(applied(large.size()).tables.views[0].values, copied.tables.views[0].values)
      << "one copy is shared";

  const auto nodes_with = [](const detail::BatchPlan& plan) {
    detail::BatchExplorer explorer(plan, plan.root.estimate() + 6);
    detail::Tally tally;
    for (explorer.begin({}); explorer.has_work();) explorer.explore(1000, tally);
    return tally.expanded;
  };
  EXPECT_GT(nodes_with(mapped), 100U);
  EXPECT_EQ(nodes_with(copied), nodes_with(mapped));
}

}  // namespace
}  // namespace tilepdb::test
