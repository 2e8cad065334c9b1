#include <gtest/gtest.h>

#include "plan/plan.hpp"
#include "support/built.hpp"
#include "support/instruction_sets.hpp"

namespace tilepdb::test {
namespace {

std::vector<Spec> varied_specs() {
  const Board goal = Board::blank_last({4, 3});
  return {
      {.goal = goal, .partitions = {{{1, 2, 3, 5, 6, 9}, {4, 7, 8, 10, 11}}}},
      {.goal = goal,
       .partitions = {{{1, 2, 3, 5, 6, 9}}},
       .classic = true,
       .encoding = Encoding::nibble},
      {.goal = goal,
       .partitions = {{{1, 4, 6, 9}}},
       .kind = Kind::non_additive,
       .encoding = Encoding::byte},
      {.goal = goal,
       .partitions = {{{1, 2, 4, 6, 9, 11}}},
       .kind = Kind::non_additive,
       .metric = Metric::multi},
      {.goal = Board::blank_first(is_slow_build ? Size{3, 3} : Size{5, 2}), .kind = Kind::full}};
}

std::string bytes_of(const Spec& spec, const BuildOptions& options) {
  const ScratchFolder folder;
  build(spec, folder / "built.tpdb", options);
  return read_file(folder / "built.tpdb");
}

// Label: threads
TEST(SameBytes, OnAnyNumberOfThreads) {
  for (const Spec& spec : varied_specs()) {
    const std::string expected = bytes_of(spec, {.control = {.threads = 1}});
    for (const int threads : {2, 5}) {
      EXPECT_TRUE(bytes_of(spec, {.control = {.threads = threads}}) == expected) << threads;
    }
  }
}

TEST(SameBytes, OnEveryInstructionSetAsOnTheBaseline) {
  for (const Spec& spec : varied_specs()) {
    std::string expected;
    on_each_instruction_set([&] {
      const std::string bytes = bytes_of(spec, {});
      if (expected.empty()) expected = bytes;
      EXPECT_TRUE(bytes == expected);
    });
  }
}

TEST(SameBytes, WhenValuesGoStraightToTheFile) {
  for (const Spec& spec : varied_specs()) {
    const BuildOptions tight{.memory = plan_build(spec).memory_bytes - 1};
    ASSERT_TRUE(detail::make_plan(detail::choose_tables(spec), tight).needs[0].streamed);
    EXPECT_TRUE(bytes_of(spec, tight) == bytes_of(spec, {}));
  }
}

TEST(SameBytes, FromTheSpecThatAFileReports) {
  for (const Spec& spec : varied_specs()) {
    const Database database = built(spec);
    EXPECT_EQ(built(database.info().spec).info().id, database.info().id);
  }
}

}  // namespace
}  // namespace tilepdb::test
