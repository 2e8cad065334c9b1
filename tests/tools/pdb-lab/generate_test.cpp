#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "support/process.hpp"
#include "tilepdb/board.hpp"

namespace tilepdb::test {
namespace {

Outcome run_generate(Size size, std::vector<std::string> options) {
  options.insert(options.begin(), {"pdb-lab", "generate", "--size", to_string(size)});
  return run(options);
}

TEST(Generate, ASeedAlwaysGivesTheSameBoards) {
  EXPECT_EQ(run_generate({3, 3}, {"--seed", "7", "--count", "2", "--goal", "snail"}).out,
            "# size: 3x3\n# goal: snail\n0 6 8 4 7 5 2 3 1\n3 5 0 6 4 1 7 2 8\n");
  EXPECT_THAT(run_generate({4, 4}, {"--walk", "30"}).out,
              testing::EndsWith("\n1 5 6 4 9 2 7 12 10 8 15 3 13 14 11 0\n"));
  EXPECT_THAT(run_generate({3, 3}, {"--depth", "20"}).out,
              testing::EndsWith("\n0 5 6 3 4 1 7 8 2\n"));
}

TEST(Generate, CsvHasIdsShapesAndGoals) {
  EXPECT_EQ(run_generate({3, 3}, {"--seed", "7", "--count", "2", "--goal", "snail", "--csv"}).out,
            "id,board,goal\n1,0 6 8/4 7 5/2 3 1,snail\n2,3 5 0/6 4 1/7 2 8,snail\n");
}

TEST(Generate, AScrambleLeadsToTheBoard) {
  EXPECT_THAT(run_generate({3, 3}, {"--walk", "0", "--scramble"}).out, testing::EndsWith("\nUD\n"));
  EXPECT_EQ(
      run_generate({3, 3}, {"--walk", "0", "--scramble", "--notation", "numbers", "--csv"}).out,
      "id,scramble,goal,size\n1,6 6,last,3x3\n");
  EXPECT_EQ(run_generate({3, 3}, {"--notation", "tile"}).code, 2);
}

TEST(Generate, UniqueBoardsDiffer) {
  std::istringstream text(run_generate({2, 2}, {"--count", "12", "--unique"}).out);
  std::set<std::string> boards;
  for (std::string line; std::getline(text, line);) {
    if (!line.starts_with('#')) boards.insert(line);
  }
  EXPECT_EQ(boards.size(), 12);
}

TEST(Generate, RefusesWhatCannotBeMade) {
  const auto expect_refusal = [](Size size, const std::vector<std::string>& options,
                                 const char* cause) {
    const Outcome outcome = run_generate(size, options);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
  };
  expect_refusal({3, 3}, {"--depth", "32"}, "at most 31");
  expect_refusal({3, 3}, {"--depth", "31", "--goal", "snail"}, "at most 30");
  expect_refusal({4, 4}, {"--depth", "81"}, "at most 80");
  expect_refusal({3, 3}, {"--depth", "3", "--walk", "3"}, "--walk");
  expect_refusal({3, 3}, {"--count", "-1"}, "--count");
  expect_refusal({2, 2}, {"--count", "13", "--unique"}, "--count 12 or leaving out --unique");
  expect_refusal({17, 17}, {}, "not a supported size");
}

}  // namespace
}  // namespace tilepdb::test
