#include "shared_build.hpp"

#include <gmock/gmock.h>

#include "bfs/spread_bytes.hpp"
#include "support/built.hpp"
#include "support/thread_ranks.hpp"

namespace tilepdb::test {
namespace {

std::vector<Spec> specs_of_every_kind() {
  const Board small = Board::blank_last({3, 3});
  const Board wide = Board::blank_last({4, 3});
  std::vector<Spec> specs;
  for (const Encoding encoding : {Encoding::bit, Encoding::nibble, Encoding::byte}) {
    specs.push_back({wide, {{{1, 2, 3, 5, 6, 9}, {4, 7, 8}}}, Kind::disjoint, false, encoding});
    specs.push_back({small, {{{1, 2, 3, 4, 5, 7}}}, Kind::non_additive, false, encoding});
    specs.push_back({small, {{{1, 2, 3, 4, 5, 6, 7, 8}}}, Kind::full, false, encoding});
    if (encoding == Encoding::bit) continue;
    specs.push_back({wide, {{{1, 2, 3, 5, 6, 9}, {4, 7, 8}}}, Kind::disjoint, true, encoding});
  }
  specs.push_back(
      {small, {{{1, 2, 3, 4, 5, 7}}}, Kind::non_additive, false, Encoding::trit, Metric::multi});
  // Fewer sets than ranks.
  specs.push_back({Board::blank_last({2, 2}), {{{1, 2, 3}}}, Kind::full});
  return specs;
}

class SharedBuildTest : public testing::Test {
 protected:
  std::string built_alone(const Spec& spec) const {
    build(spec, folder_ / "alone", {.control = {1}});
    return read_file(folder_ / "alone");
  }

  std::string built_on(int count, const Spec& spec, const BuildOptions& options,
                       const std::filesystem::path& checkpoint = {}) {
    on_thread_ranks(count, [&](detail::Ranks& ranks) {
      BuildOptions own = options;
      if (!ranks.is_root()) own.control.on_progress = nullptr;
      own.checkpoint = checkpoint;
      own.control.on_notice = [&](std::string_view) { ++resumes_; };
      detail::shared_build(spec, folder_ / "shared", own, ranks, false);
    });
    return read_file(folder_ / "shared");
  }

  /// Leaves no room for the values of the largest table, unless the overhead does.
  static BuildOptions streaming(const Spec& spec, int ranks) {
    BuildOptions options{.memory = 1, .control = {1}};
    options.memory = detail::plan_shared_build(spec, options, ranks).memory_bytes;
    return options;
  }

  ScratchFolder folder_;
  int resumes_ = 0;
};

// Label: threads
TEST_F(SharedBuildTest, EveryKindAndEncodingHasTheSameBytesOnAnyRanks) {
  int turn = 0;
  for (const Spec& spec : specs_of_every_kind()) {
    SCOPED_TRACE(turn);
    const std::string alone = built_alone(spec);
    EXPECT_TRUE(built_on(5, spec, {.control = {1 + turn % 2}}) == alone);
    const int ranks = 2 + turn++ % 2;
    EXPECT_TRUE(built_on(ranks, spec, streaming(spec, ranks)) == alone);
  }
}

// Label: threads
TEST_F(SharedBuildTest, CohortsThatFillSeveralUnitsHaveTheSameBytes) {
  const Spec spec{Board::blank_last({5, 2}), {{{1, 2, 3, 4, 5, 6, 7, 8, 9}}}, Kind::full};
  EXPECT_TRUE(built_on(3, spec, {.control = {2}}) == built_alone(spec));
}

// Label: threads
TEST_F(SharedBuildTest, GoesOnFromEverySavedLevelOnOtherRanks) {
  for (const Spec& spec : specs_of_every_kind()) {
    if (spec.encoding != Encoding::nibble && spec.encoding != Encoding::trit) continue;
    const int levels_per_sitting = is_slow_build ? 13 : 5;
    std::string shared;
    int sittings = 0;
    for (resumes_ = 0; shared.empty(); ++sittings) {
      ASSERT_LT(sittings, 100) << "it is not getting anywhere";
      const int ranks = 1 + sittings % 3;
      BuildOptions options = sittings % 2 == 0 ? streaming(spec, ranks) : BuildOptions{0, {1}};
      std::stop_source stop;
      options.control.stop = stop.get_token();
      options.control.on_progress = [&, levels = 0](const Progress&) mutable {
        if (++levels == levels_per_sitting) stop.request_stop();
      };
      try {
        shared = built_on(ranks, spec, options, folder_ / "checkpoint");
      } catch (const LimitError& error) {
        ASSERT_THAT(error.what(), testing::HasSubstr("stopped after level"));
      }
    }
    EXPECT_GT(sittings, 1);
    EXPECT_EQ(resumes_, sittings - 1);
    EXPECT_TRUE(shared == built_alone(spec));
    EXPECT_FALSE(std::filesystem::exists(folder_ / "checkpoint"));
  }
}

// Label: threads
TEST_F(SharedBuildTest, TablesOfSeveralPiecesAreSavedAndGathered) {
  if (is_slow_build) GTEST_SKIP() << "too large";
  const Partition partition{{1, 2, 3, 4, 5, 6}, {7, 8, 10, 11, 12, 15}};
  const Spec spec{Board::blank_last({4, 4}), {partition}, Kind::disjoint, false, Encoding::byte};
  ASSERT_GT(plan_build(spec).tables.at(1).bytes, detail::SpreadBytes::piece_bytes);
  std::stop_source stop;
  const auto stop_in_second_table = [&](const Progress& progress) {
    if (progress.fraction > 0.75) stop.request_stop();
  };
  const BuildOptions stopping{0, {1, stop_in_second_table, stop.get_token()}};
  EXPECT_THROW(built_on(2, spec, stopping, folder_ / "checkpoint"), LimitError);
  EXPECT_TRUE(built_on(3, spec, {0, {1}}, folder_ / "checkpoint") == built_alone(spec));
  EXPECT_EQ(resumes_, 1);
}

// Label: threads
TEST_F(SharedBuildTest, RefusesACheckpointWithAByteChangedOrCutShort) {
  const Spec spec{Board::blank_last({3, 2}), {{{1}}}};
  std::stop_source stop;
  stop.request_stop();
  const std::filesystem::path path = folder_ / "checkpoint";
  EXPECT_THROW(built_on(1, spec, {0, {1, {}, stop.get_token()}}, path), LimitError);
  const std::string whole = read_file(path);
  for (std::size_t place = 1; place < whole.size(); place += 7) {
    std::string changed = whole;
    changed[place] ^= 1;
    for (const std::string& damaged : {changed, whole.substr(0, place)}) {
      write_file(path, damaged);
      EXPECT_THROW(built_on(1, spec, {0, {1}}, path), InputError) << place;
      EXPECT_TRUE(read_file(path) == damaged);
    }
  }
  EXPECT_FALSE(std::filesystem::exists(folder_ / "shared"));
}

TEST(SharedPlanTest, ARanksMemoryFallsAsRanksGrow) {
  const Spec spec{Board::blank_last({5, 5}), {{{1, 2, 3, 6, 7, 8, 11, 12, 13}}}};
  const auto memory = [&](int ranks) {
    return detail::plan_shared_build(spec, {std::uint64_t{1} << 50, {1}}, ranks).memory_bytes;
  };
  for (const int ranks : {2, 4, 16}) {
    EXPECT_GT(memory(ranks), memory(1) / ranks);
    EXPECT_LT(memory(ranks), memory(1) / ranks * 11 / 10);
  }
}

}  // namespace
}  // namespace tilepdb::test
