#include "tilepdb/tune.hpp"

#include <gmock/gmock.h>

#include <fstream>

#include "support/built.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::test {
namespace {

constexpr std::uint64_t little_memory = 300'000;

const Preset& tuned_for_snail() {
  static const Preset preset = tune_preset(Board::snail({4, 3}), {.memory = little_memory});
  return preset;
}

// Label: threads
TEST(Tune, DependsOnTheSeedButNotOnTheThreadCount) {
  std::vector<double> fractions;
  const auto record = [&](const Progress& progress) { fractions.push_back(progress.fraction); };
  const Preset again = tune_preset(Board::snail({4, 3}), {little_memory, 1, {3, record}});
  EXPECT_EQ(to_string(again), to_string(tuned_for_snail()));
  EXPECT_TRUE(std::ranges::is_sorted(fractions));
  EXPECT_EQ(fractions.back(), 1);
  EXPECT_NE(tune_preset(Board::snail({4, 3}), {little_memory, 2}).spec, again.spec);
}

TEST(Tune, FitsTheMemoryAndBeatsAnyOneOfItsPartitions) {
  const Board goal = Board::snail({4, 3});
  Spec spec = tuned_for_snail().spec_for(goal);
  const Database pool = built(spec);
  EXPECT_LE(pool.info().bytes, little_memory);
  spec.partitions.resize(1);
  const Solver pooled(pool);
  const Solver single(built(spec));
  std::mt19937 random(5);
  std::uint64_t pooled_nodes = 0;
  std::uint64_t single_nodes = 0;
  for (int trial = 0; trial < 50; ++trial) {
    const Board board = random_solvable(goal, random);
    const Solution one = pooled.solve(board);
    const Solution other = single.solve(board);
    EXPECT_EQ(one.moves.size(), other.moves.size());
    pooled_nodes += one.expanded;
    single_nodes += other.expanded;
  }
  EXPECT_LT(4 * pooled_nodes, 3 * single_nodes);
}

TEST(Tune, WritesAPresetThatReadsBack) {
  const ScratchFolder folder;
  std::vector<Preset> presets = all_presets();
  presets.push_back(tuned_for_snail());
  for (const Preset& preset : presets) {
    std::ofstream(folder / "kept.txt") << to_string(preset);
    const Preset read = read_preset(folder / "kept.txt");
    EXPECT_EQ(read.spec, preset.spec) << preset.name;
    EXPECT_EQ(read.description, preset.description);
    EXPECT_EQ(read.is_default, preset.is_default);
  }
}

// Label: threads
TEST(Tune, ServesTheSmallestBoardAndRefusesWhatCannotBe) {
  EXPECT_THAT(tune_preset(Board::blank_last({2, 2})).spec.partitions,
              testing::Not(testing::IsEmpty()));
  EXPECT_THROW(tune_preset(Board::blank_last({9, 9})), InputError);
  EXPECT_THROW(tune_preset(Board::blank_last({4, 4}), {.memory = 1000}), LimitError);
  const std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(tune_preset(Board::blank_last({4, 3}), {.control = {.stop = stop.get_token()}}),
               LimitError);
}

}  // namespace
}  // namespace tilepdb::test
