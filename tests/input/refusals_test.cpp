// Input that is faulty or has two readings. None of it may pass for a board.
#include <gmock/gmock.h>

#include "read_all.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string counting_grid(int width, int height, const std::string& row_end) {
  std::string text;
  for (int cell = 0; cell < width * height; ++cell) {
    text += std::to_string(cell) + (cell % width == width - 1 ? row_end : " ");
  }
  return text;
}

TEST(Refusals, NameTheLineAndTheCause) {
  expect_refusal("8 1 3\n4 0 2\n7 6 6", "in, line 3: 6 appears twice and 5 is missing");
  expect_refusal("# note\r\n\r\n8 1 3 4 0 2 7 6 6", "in, line 3: 6 appears twice");
  expect_refusal("8 1 3\n4 0 2\n4 0 2", "appears twice");
  expect_refusal("813402766", "6 appears twice");
  expect_refusal("813\n402\n766", "6 appears twice");
  expect_refusal("3\n8\n1\n3\n4\n0\n2\n7\n6\n6", "line 10: 6 appears twice");
  expect_refusal("8 1 3 4 0 2 7 6 15", "tile 15 is out of range");
  expect_refusal("8 1 3\n4 0\n7 6 5 2", "in, line 2: row 2 has 2 cells");
  expect_refusal("8 1\n3 4 0\n2 7 6", "in, line 1: row 1 has 2 cells");
  expect_refusal("1 2 3\n4 5 0\n7 8", "line 3: row 3 has 2 cells");
  expect_refusal("8 1 3/4 0/7 6 5 2", "row 2 has 2 cells");
  expect_refusal("[[8,1,3],[4,0],[7,6,5,2]]", "row 2 has 2 cells");
  expect_refusal("8 1 3\n4 2\n7 6 5", "row 2 has 2 cells");
  expect_refusal("8 1 3\n4 o 2\n7 6 5", "line 2: 'o' is not a tile");
  expect_refusal("8 1 3 4 0 2 7 6 five", "'five' is not a tile");
  expect_refusal("8 1 3 4 0 2.5 7 6 5", "'2.5' is not a tile");
  expect_refusal("8 1 3 4 0 -2 7 6 5", "'-2' is not a tile");
  expect_refusal("8 1 3 4 0 2 7 6 99999999999999999999", "is not a tile");
  expect_refusal("8 1 3 4 0 2 7 6", "8 numbers make no board");
  expect_refusal("1 2 3", "3 numbers make no board");
  expect_refusal("12345678", "no blank");
  expect_refusal("888888888", "digits make no board");
  expect_refusal("1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 15", "row 4 has 3 cells");
  expect_refusal("# size: 4x4\n8 1 3/4 0 2/7 6 5", "line 1 gives the size as 4x4");
  expect_refusal("4 5 0\n1 2 3", "the size asked for is 2x3", {.size = Size{2, 3}});
  expect_refusal("# goal: frist\n813402765", "'frist' is not a goal");
  expect_refusal("# goal: 1 2/3 0\n813402765", "the goal on line 1");
}

TEST(Refusals, FormsThatAreNotRead) {
  for (const std::string size : {"# by hand\n4", "size: 4", "# size: 4", "N = 4", "2"}) {
    expect_refusal(size + "\n4 1 2\n5 0 3\n7 8 6", "size");
    expect_refusal(size + "\n4 1 2 5 0 3 7 8 6", "size");
  }
  expect_refusal("4 1 3\n2 6 8\n7 5", "no blank");
  expect_refusal("1 2 3\n4 x 6\n7 0 5", "the blank appears twice");
  expect_refusal("B _ C\nA E F\nD G H", "letters");
  expect_refusal("b,0,c,a,e,f,d,g,h", "letters");
  expect_refusal("; small\n(define (problem p)\n(:init (at t_1 p_1_1) (at t_2 p_1_2)))", "PDDL");
  for (const std::string text :
       {"2 5 3\n1 # 6\n4 7 8", "1 2 3\n# 7 8\n6 4 5", "1 2 3 4 # 5 6 7 8", "2 5 3\n1 6 #\n4 7 8"}) {
    expect_refusal(text, "a # starts a comment");
  }
}

TEST(Refusals, PartOfAFaultyBoardIsNoBoard) {
  expect_refusal("1 2 3 4 5 6 7 8 0 10 11 12 13 14 15 15", "15 appears twice");
  expect_refusal("1 2 3 4 5 6 7 8 0 10 11 12 13 14 15", "15 numbers");
  expect_refusal("1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 14 0", "14 appears twice");
  expect_refusal("1 2 3/4 5 0/7 8 8", "8 appears twice");
  expect_refusal("1 2 3/4 5 0/7 8", "row 3 has 2 cells");
  expect_refusal("1 2 3\n4 5 0\n7 8 8", "8 appears twice");
  expect_refusal("1 2 3\n4 5 0\nseven 8 6", "line 3");
  expect_refusal("1 2 3\n4 5 0\n1 2 6", "appears twice");
  expect_refusal("123\n450\n788", "8 appears twice");
}

TEST(Refusals, TwoReadingsNameTheSetting) {
  expect_refusal("1 2 0 4 5 3", "3x2 or 2x3: give the size, width first <size 3x2> <size 2x3>");
  expect_refusal("2 3\n1 2 0 4 5 3", "<size");
  expect_refusal("4\n5\n1\n2\n3\n0", "<size");
  expect_refusal("1 2 3 4 5 6 7 8 0 9 10 11", "6x2 or 4x3 or 3x4 or 2x6");
  expect_refusal("3\n1 2 3\n4 5 0", "<size 3x2>");
  expect_refusal("1 2 3\n4 5 6", "<size 3x2>");
  expect_refusal("4\n1 2 3 4 5 6 7 8\n9 10 11 12 13 14 0 15", "<size");
  expect_refusal("8 1 3 4 0 2 7 6 5 5", "<skip-columns 0>");
  const std::string numbered = "5 8 1 3 4 0 2 7 6 5 14";
  expect_refusal(numbered, "<skip-columns 0> <skip-columns 1>");
  EXPECT_THAT(read_all(numbered, {.skip_columns = 1}), ElementsAre("8 1 3/4 0 2/7 6 5"));
  EXPECT_THAT(read_all(numbered, {.skip_columns = 0}), ElementsAre("5 8 1/3 4 0/2 7 6"));
  EXPECT_THAT(
      read_all("813402765\n813402765\n# goal: first"),
      ElementsAre("8 1 3/4 0 2/7 6 5", "8 1 3/4 0 2/7 6 5", HasSubstr("after the last board")));
}

TEST(Refusals, ABatchGoesOn) {
  const std::string good = "1 3 4/8 0 2/7 5 6";
  // On its own, the faulty line would be a board that starts with its id.
  EXPECT_THAT(read_all("no. tiles length\n5 8 1 3 4 0 2 7 6 6 14\n1 1 3 4 8 0 2 7 5 6 16\n2 1 3 4 "
                       "8 0 2 7 5 6 16"),
              ElementsAre(HasSubstr("line 2: 6 appears twice"), good, good));
  for (const std::string bad : {"8 1 3\n4 0 2\n7 6 6\n", "8 1 3\n4 0 2\n",
                                "8 1 3\n4 0\n7 6 5 2\n\n", "8 1 3 4 0 2 7 6\n"}) {
    const std::string grid = "1 3 4\n8 0 2\n7 5 6\n";
    EXPECT_THAT(read_all(grid + bad + grid), ElementsAre(good, HasSubstr("in, line"), good)) << bad;
  }
}

TEST(Refusals, NoLineOfAListIsDroppedInSilence) {
  const std::string good = "1 3 4/8 0 2/7 5 6";
  for (const std::string bad : {"hello", "not a board", "1 2 three", "8134027", "888888888",
                                "#N/A,1,3,4,0,2,7,6,5", "[[8,1,3],[4,0,2]]"}) {
    EXPECT_THAT(read_all(good + "\n" + bad + "\n[[1,3,4],[8,0,2],[7,5,6]]"),
                ElementsAre(good, HasSubstr("in, line 2"), good))
        << bad;
  }
}

TEST(Refusals, WhatIsNoBoardAtAll) {
  expect_refusal("", "no board found");
  expect_refusal("Dear reader,\nthere is nothing here.\n", "no board found");
  expect_refusal(std::string("\x7F"
                             "ELF\2\1\1\0\0",
                             9),
                 "binary");
  expect_refusal(std::string(100000, '[') + "1", "nested too deeply");
  expect_refusal(std::string(1000000, '7'), "too long");
  expect_refusal(counting_grid(17, 17, "\n"), "17x17 is not a supported size");
  expect_refusal(counting_grid(17, 17, " "), "16x16");
  expect_refusal(counting_grid(17, 17, "/"), "16x16");
  expect_refusal(counting_grid(200, 200, "\n"), "16x16");
}

TEST(Refusals, OneBoardOrGoal) {
  const auto refuses = [](const std::string& cause) {
    return testing::ThrowsMessage<InputError>(HasSubstr(cause));
  };
  EXPECT_THAT([] { parse_board("813402765 134802756"); }, refuses("more than one"));
  EXPECT_THAT([] { parse_goal("middle", {3, 3}); }, refuses("last, first, snail"));
  EXPECT_THAT([] { parse_goal("1 2/3 0", {3, 3}); }, refuses("2x2"));
  EXPECT_THAT([] { parse_goal("1 2 3/4 5 6/7 8 0 99", {3, 3}); }, refuses("'99'"));
  EXPECT_EQ(parse_goal("1 2 3 4 5 0", {2, 3}), Board::blank_last({2, 3}));
}

}  // namespace
}  // namespace tilepdb::test
