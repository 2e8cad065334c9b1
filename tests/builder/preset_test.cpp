#include "tilepdb/preset.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include "preset/compact_partition.hpp"
#include "preset/preset_text.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace {

using Partitions = std::vector<Partition>;

Partitions named_partitions(std::string_view name, const Board& goal) {
  return find_preset(goal.size(), name).spec_for(goal).partitions;
}

std::vector<std::size_t> pattern_sizes(const Partition& partition) {
  std::vector<std::size_t> sizes;
  for (const Pattern& pattern : partition) sizes.push_back(pattern.size());
  return sizes;
}

bool holds_each_tile_once(const Partition& partition, Size size) {
  Pattern tiles;
  for (const Pattern& pattern : partition)
    tiles.insert(tiles.end(), pattern.begin(), pattern.end());
  Pattern all(size.cells() - 1);
  std::iota(all.begin(), all.end(), 1);
  return std::ranges::is_permutation(tiles, all);
}

std::string preset_refusal(std::string_view text) {
  try {
    detail::parse_preset(text, "mine.txt");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST(Presets, MatchThePapers) {
  EXPECT_EQ(default_spec(Board::blank_first({4, 4})).partitions,
            (Partitions{{{1, 2, 3, 4, 5, 6, 7}, {8, 9, 10, 11, 12, 13, 14, 15}}}));
  EXPECT_EQ(named_partitions("5-5-5", Board::blank_last({4, 4})),
            (Partitions{{{1, 2, 5, 9, 13}, {3, 4, 7, 8, 12}, {6, 10, 11, 14, 15}}}));
  EXPECT_EQ(named_partitions("6-6-3", Board::blank_last({4, 4})),
            (Partitions{{{1, 2, 3, 4, 5, 6}, {9, 10, 11, 13, 14, 15}, {7, 8, 12}}}));
  EXPECT_EQ(named_partitions("fringe", Board::blank_first({4, 4}))[0],
            (Partition{{3, 7, 11, 12, 13, 14, 15}}));
  EXPECT_EQ(named_partitions("6-6-6-6", Board::blank_first({5, 5}))[0][0],
            (Pattern{1, 2, 5, 6, 7, 12}));
  EXPECT_EQ(named_partitions("seven", Board::blank_first({5, 5})).size(), 7U);
}

TEST(Presets, EachIsInItsFolderAndEachSizeKindAndMetricHasOneDefault) {
  std::map<std::tuple<std::string, Kind, Metric>, int> defaults;
  for (const Preset& preset : all_presets()) {
    const Size size = preset.spec.goal.size();
    EXPECT_EQ(find_preset(size, preset.name).spec, preset.spec);
    EXPECT_NE(preset.description, "");
    defaults[{to_string(size), preset.spec.kind, preset.spec.metric}] += preset.is_default ? 1 : 0;
  }
  EXPECT_THAT(defaults, testing::Each(testing::Pair(testing::_, 1)));
}

TEST(Presets, SayWhetherTheyAreTheSmallOne) {
  EXPECT_FALSE(detail::parse_preset(".ab\naab", "plain").is_small);
  const Preset small = detail::parse_preset("small: yes\n.ab\naab", "any name");
  EXPECT_TRUE(detail::parse_preset(to_string(small), "copy").is_small);
  std::map<std::pair<std::string, Metric>, int> counts;
  for (const Preset& preset : all_presets()) {
    if (preset.is_small) ++counts[{to_string(preset.spec.goal.size()), preset.spec.metric}];
  }
  EXPECT_THAT(counts, testing::Each(testing::Pair(testing::_, 1)));
}

TEST(Presets, TurnUntilTheBlanksMeet) {
  EXPECT_EQ(named_partitions("7-8", Board::blank_last({4, 4})),
            (Partitions{{{9, 10, 11, 12, 13, 14, 15}, {1, 2, 3, 4, 5, 6, 7, 8}}}));
  const Preset wide = detail::parse_preset(".ab\naab", "wide");
  EXPECT_EQ(wide.spec_for(Board::blank_first({2, 3})).partitions,
            (Partitions{{{1, 2, 3}, {4, 5}}}));
  EXPECT_THROW(wide.spec_for(Board::blank_first({3, 3})), InputError);
}

TEST(Presets, StayCompactWhenTheBlanksCannotMeet) {
  // The snail is 1 2 3 4/12 13 14 5/11 0 15 6/10 9 8 7: still its two halves.
  EXPECT_EQ(named_partitions("7-8", Board::snail({4, 4})),
            (Partitions{{{6, 7, 8, 9, 10, 11, 15}, {1, 2, 3, 4, 5, 12, 13, 14}}}));
}

TEST(Presets, KeepTheirPatternSizesForAnyGoal) {
  std::mt19937 random(1);
  for (const Preset& preset : all_presets()) {
    for (int trial = 0; trial < 20; ++trial) {
      const Spec spec = preset.spec_for(test::random_arrangement(preset.spec.goal.size(), random));
      ASSERT_EQ(spec.partitions.size(), preset.spec.partitions.size());
      for (std::size_t index = 0; index < spec.partitions.size(); ++index) {
        const Partition& partition = spec.partitions[index];
        EXPECT_EQ(pattern_sizes(partition), pattern_sizes(preset.spec.partitions[index]));
        EXPECT_EQ(holds_each_tile_once(partition, spec.goal.size()), spec.kind == Kind::disjoint);
      }
    }
  }
}

TEST(PresetText, GridsStandSideBySideOrBelowEachOther) {
  const Preset preset = detail::parse_preset(
      "\xef\xbb\xbf# Mine\r\n\r\na a | a b\r\nb . | - _ # two\r\n\r\nBa\r\nB0", "folder/mine.txt");
  EXPECT_EQ(preset.name, "mine");
  EXPECT_EQ(preset.description, "Mine");
  EXPECT_EQ(preset.spec.partitions, (Partitions{{{1, 2}, {3}}, {{1}, {2}}, {{2}, {1, 3}}}));
}

TEST(PresetText, AnyLineEndWillDo) {
  for (const std::string end : {"\n", "\r", "\r\n", "\r\r\n"}) {
    const Preset preset = detail::parse_preset("# Mine" + end + "a a" + end + "b ." + end, "mine");
    EXPECT_EQ(preset.description, "Mine");
    EXPECT_EQ(preset.spec.partitions, (Partitions{{{1, 2}, {3}}}));
  }
}

TEST(PresetText, AFaultNamesItsLine) {
  using testing::StartsWith;
  EXPECT_THAT(preset_refusal(""), StartsWith("mine.txt:1: there is no grid"));
  EXPECT_THAT(preset_refusal(". a\na a a\n"), StartsWith("mine.txt:2: this row has 3 cells"));
  EXPECT_THAT(preset_refusal("a a\na a\n\n\n"), StartsWith("mine.txt:2: a grid needs exactly one"));
  EXPECT_THAT(preset_refusal(". a\na 7\n"), StartsWith("mine.txt:2: a cell is a letter"));
  EXPECT_THAT(preset_refusal(". -\n- -\n"), StartsWith("mine.txt:2: a grid needs at least one"));
  EXPECT_THAT(preset_refusal(".a|a.\naa|aa"), StartsWith("mine.txt:2: every grid needs"));
  EXPECT_THAT(preset_refusal(".a|.a\naa"), StartsWith("mine.txt:2: grids side by side"));
  EXPECT_THAT(preset_refusal("kind: full"), StartsWith("mine.txt:1: the settings are"));
  EXPECT_THAT(preset_refusal(". a a"), StartsWith("mine.txt:1: 3x1 is not a supported size"));
}

TEST(DefaultPartitions, AreBlocksWhereBlocksFit) {
  EXPECT_THAT(detail::compact_partition(Board::blank_last({4, 4}), 4),
              testing::UnorderedElementsAre(Pattern{1, 2, 5, 6}, Pattern{3, 4, 7, 8},
                                            Pattern{9, 10, 13, 14}, Pattern{11, 12, 15}));
}

TEST(DefaultPartitions, OfASizeWithNoPresetAreAPoolThatSharesItsTables) {
  for (const Board& goal : {Board::blank_last({7, 4}), Board::snail({3, 9})}) {
    const Spec spec = default_spec(goal, {8'000'000'000});
    for (const Partition& partition : spec.partitions)
      EXPECT_TRUE(holds_each_tile_once(partition, goal.size()));
    EXPECT_GT(spec.partitions.size(), plan_build(spec).tables.size());
  }
}

TEST(DefaultPartitions, CoverEverySizeWithinTheMemory) {
  for (const Size size :
       {Size{2, 2}, {2, 3}, {4, 3}, {8, 2}, {5, 4}, {6, 6}, {3, 21}, {8, 8}, {32, 2}}) {
    std::size_t fewest_patterns = 0;
    for (const std::uint64_t memory : {8'000'000'000U, 200'000'000UL}) {
      const Spec spec = default_spec(Board::snail(size), {memory});
      EXPECT_TRUE(holds_each_tile_once(spec.partitions.at(0), size)) << to_string(size);
      const BuildPlan plan = plan_build(spec, {memory});
      EXPECT_LE(std::max(plan.memory_bytes, plan.file_bytes), memory) << to_string(size);
      EXPECT_GE(spec.partitions[0].size(), fewest_patterns);
      fewest_patterns = spec.partitions[0].size();
    }
  }
  EXPECT_THROW(default_spec(Board::blank_last({9, 9})), InputError);
}

}  // namespace tilepdb
