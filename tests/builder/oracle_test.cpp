#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "file/database_file.hpp"
#include "file/table_walk.hpp"
#include "plain_table.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

detail::Placement placement_of(const PatternState& state) {
  detail::Placement placement{.tiles = static_cast<int>(state.size()) - 1,
                              .blank = static_cast<detail::Cell>(state.back())};
  std::copy(state.begin(), state.end() - 1, placement.cells.begin());
  return placement;
}

int manhattan_of(const PatternState& state, const detail::Table& table) {
  return placement_of(state).manhattan_distance(table.cohorts().grid(), table.goal());
}

void expect_equal_to_plain_search(Spec spec) {
  const Pattern& pattern = spec.partitions[0][0];
  SCOPED_TRACE(fmt::format("goal {}, {} {}, classic {}", to_string(spec.goal), to_string(spec.kind),
                           pattern, spec.classic));
  const auto expected = plain_table(spec.goal, pattern, spec.kind, spec.classic, spec.metric);
  bool fits_nibble = true;
  for (const Encoding encoding :
       {Encoding::byte, Encoding::nibble, Encoding::bit, Encoding::trit}) {
    spec.encoding = encoding;
    const bool suits_metric = encoding == Encoding::byte ||
                              (encoding == Encoding::trit) == (spec.metric == Metric::multi);
    if (!suits_metric || (encoding == Encoding::bit && spec.classic) ||
        (encoding == Encoding::nibble && !fits_nibble)) {
      EXPECT_THROW(built(spec), InputError);
      continue;
    }
    const Database database = built(spec);
    const detail::Table& table = detail::DatabaseFile::of(database).tables().at(0);
    std::size_t count = 0;
    for (const auto& [state, distance] : expected) {
      // One read shows that an entry holds the right bit; the walk to the goal is only sampled.
      const int found = count++ % 16 == 0 ? table.distance(placement_of(state))
                                          : table.distance(placement_of(state), distance + 1);
      ASSERT_EQ(found, distance) << to_string(encoding) << testing::PrintToString(state);
      if (count % 16 == 8) {
        const int straight = detail::TableWalk::straight_distance(table, placement_of(state));
        ASSERT_TRUE(straight == -1 || straight == distance);
      }
      fits_nibble &= distance - manhattan_of(state, table) < 32;
    }
    const BuildPlan plan = plan_build(spec);
    EXPECT_EQ(plan.entries, database.info().tables[0].entries);
    EXPECT_EQ(plan.tables[0].bytes, database.info().tables[0].bytes);
    EXPECT_GE(plan.file_bytes, database.info().bytes);
    EXPECT_NO_THROW(verify_deep(database));
  }
}

void expect_each_kind_equal(const Board& goal, const Pattern& pattern) {
  expect_equal_to_plain_search({.goal = goal, .partitions = {{pattern}}});
  expect_equal_to_plain_search({.goal = goal, .partitions = {{pattern}}, .classic = true});
  expect_equal_to_plain_search(
      {.goal = goal, .partitions = {{pattern}}, .kind = Kind::non_additive});
  expect_equal_to_plain_search({.goal = goal,
                                .partitions = {{pattern}},
                                .kind = Kind::non_additive,
                                .metric = Metric::multi});
}

TEST(Tables, EqualAPlainSearchForRandomShapesGoalsAndPatterns) {
  std::mt19937 random(2);
  const double most_states = is_slow_build ? 2000 : 25000;
  for (int trial = 0; trial < (is_slow_build ? 6 : 16); ++trial) {
    const Size size{2 + static_cast<int>(random() % 4), 2 + static_cast<int>(random() % 4)};
    int most_tiles = 0;
    for (double states = size.cells(); most_tiles < size.cells() - 1; ++most_tiles) {
      states *= size.cells() - most_tiles - 1;
      if (states > most_states) break;
    }
    const int tiles = std::max(1, most_tiles - static_cast<int>(random() % 2));
    expect_each_kind_equal(random_arrangement(size, random), random_pattern(size, tiles, random));
  }
}

TEST(Tables, EqualAPlainSearchOnTheLargestBoards) {
  std::mt19937 random(3);
  for (const Size size : {Size{8, 8}, Size{32, 2}, Size{2, 32}, Size{3, 21}}) {
    expect_each_kind_equal(random_arrangement(size, random), random_pattern(size, 1, random));
  }
  const Board goal = random_arrangement({7, 5}, random);
  expect_equal_to_plain_search({.goal = goal, .partitions = {{random_pattern({7, 5}, 2, random)}}});
}

TEST(Tables, EqualAPlainSearchWithOuterTilesAndUnreachableHalves) {
  std::mt19937 random(4);
  for (const Size size : {Size{4, 2}, Size{2, 4}}) {
    const Board goal = random_arrangement(size, random);
    expect_each_kind_equal(goal, random_pattern(size, 6, random));
    expect_equal_to_plain_search(
        {.goal = goal, .partitions = {{random_pattern(size, 7, random)}}, .kind = Kind::full});
    if (is_slow_build) return;
    expect_each_kind_equal(goal, random_pattern(size, 7, random));
  }
  expect_equal_to_plain_search(
      {.goal = Board::snail({3, 3}), .partitions = {{{1, 2, 4, 5, 7, 8}}}});
}

TEST(Tables, ByteEncodingRefusesLongDistances) {
  Spec spec{
      .goal = Board::blank_first({32, 2}), .partitions = {{{31, 63}}}, .kind = Kind::non_additive};
  EXPECT_GT(built(spec).info().tables[0].histogram.size(), 256U);
  spec.encoding = Encoding::byte;
  EXPECT_THROW(built(spec), InputError);
}

}  // namespace
}  // namespace tilepdb::test
