#include <gmock/gmock.h>

#include <limits>
#include <numeric>

#include "bfs/counting.hpp"
#include "index/set_ranks.hpp"
#include "support/built.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Pattern first_tiles(int count) {
  Pattern pattern(count);
  std::iota(pattern.begin(), pattern.end(), 1);
  return pattern;
}

TEST(Plan, CountsRegionsAsListingThemDoes) {
  for (const Size size : {Size{2, 2}, Size{4, 4}, Size{3, 5}, Size{9, 2}, Size{8, 8}}) {
    const int most = size.cells() == 64 ? 3 : size.cells() - 1;
    const std::vector<detail::Saturating> counted = detail::count_regions(size, most);
    const detail::Grid grid(size);
    for (int tiles = 1; tiles <= most; ++tiles) {
      std::uint64_t listed = 0;
      detail::for_each_set(size.cells(), tiles, [&](detail::CellSet set) {
        grid.for_each_region(set, [&](detail::CellSet) { ++listed; });
      });
      EXPECT_EQ(counted[tiles].value(), listed) << to_string(size) << " " << tiles;
    }
  }
}

TEST(Plan, AbsurdSizesSaturateAndAreRefused) {
  const Spec spec{.goal = Board::blank_first({8, 8}), .partitions = {{first_tiles(40)}}};
  const BuildPlan plan = plan_build(spec);
  EXPECT_EQ(plan.entries, std::numeric_limits<std::uint64_t>::max());
  EXPECT_EQ(plan.file_bytes, std::numeric_limits<std::uint64_t>::max());
  EXPECT_FALSE(plan.fits());
  EXPECT_THAT([&] { built(spec); }, ThrowsMessage<LimitError>(HasSubstr("of memory")));
  EXPECT_THROW(built(spec, {.memory = std::numeric_limits<std::uint64_t>::max()}), LimitError);
}

TEST(Plan, StoresMirrorImagesOnce) {
  const Board goal = Board::blank_first({4, 4});
  const auto tables = [&](const std::vector<Partition>& partitions, Kind kind) {
    return plan_build({.goal = goal, .partitions = partitions, .kind = kind}).tables.size();
  };
  EXPECT_EQ(tables({{{2, 3}, {8, 12}, {14, 15}}}, Kind::disjoint), 1U);
  // Only the first two have the blank in the same place.
  EXPECT_EQ(tables({{{2, 3}, {8, 12}, {14, 15}}}, Kind::non_additive), 2U);
  // The first walls the blank in, and its image does not.
  EXPECT_EQ(tables({{{1, 4}, {11, 14}}}, Kind::disjoint), 2U);
}

TEST(Plan, NamesWhatIsWrongWithASpec) {
  const Board goal = Board::blank_last({3, 3});
  const auto refusal = [](const Spec& spec, const std::string& text) {
    EXPECT_THAT([&] { plan_build(spec); }, ThrowsMessage<InputError>(HasSubstr(text)));
  };
  refusal({goal, {{{1, 2}, {2, 3}}}}, "tile 2 is in two");
  refusal({goal, {{{1, 9}}}}, "tile 9 is out of range");
  refusal({goal, {{{0, 1}}}}, "never lists the blank");
  refusal({goal, {{{1, 1}}}}, "lists tile 1 twice");
  refusal({goal, {{Pattern{}}}}, "a pattern is empty");
  refusal({goal}, "no pattern");
  refusal({goal, {{{1, 2}}}, Kind::full}, "every tile");
  refusal({goal, {{{1, 2}}}, Kind::non_additive, true}, "only disjoint tables");
  refusal({goal, {{{1, 2}}}, Kind::disjoint, true, Encoding::bit}, "a wider encoding");
  refusal({Board::blank_last({4, 4}), {}, Kind::full}, "at most 12");
  refusal({Board::blank_last({9, 9}), {{{1, 2}}}}, "at most 64");
}

// Label: threads
TEST(Build, ReportsRisingProgressAndStopsOnRequest) {
  const Spec spec{.goal = Board::blank_last({3, 3}), .partitions = {{{1, 2, 3}, {4, 5, 6, 7, 8}}}};
  std::vector<double> fractions;
  built(spec, {.control = {.on_progress = [&](const Progress& progress) {
                 if (progress.activity.starts_with("building"))
                   fractions.push_back(progress.fraction);
               }}});
  EXPECT_TRUE(std::ranges::is_sorted(fractions));
  EXPECT_DOUBLE_EQ(fractions.back(), 1);

  const ScratchFolder folder;
  std::stop_source stop;
  const JobControl control{.on_progress = [&](const Progress&) { stop.request_stop(); },
                           .stop = stop.get_token()};
  EXPECT_THROW(build(spec, folder / "stopped.tpdb", {.control = control}), LimitError);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace tilepdb::test
