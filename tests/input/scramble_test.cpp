// Boards that are written as moves, and games that were saved.
#include "read_all.hpp"

namespace tilepdb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const ReadOptions blanks_moves{.size = Size{3, 3}, .scramble = Notation::blank};
const std::string scrambled = "1 2 3/0 5 6/4 7 8 -> last";

TEST(Scrambles, LeadFromTheGoalToTheBoard) {
  expect_each({"LLU", "L2 U", "left, left, up", "# easy\nL L U # 3 moves\n\n", "←←↑", "8 7 4",
               "7. L2 U", "1. L 2. L 3. U", "Scramble: LLU", "id,scramble\n1,L2 U",
               R"({"scramble": "L L U", "moves": 3})"},
              {scrambled}, blanks_moves);
  expect_each({"R2 D"}, {scrambled}, {.size = Size{3, 3}, .scramble = Notation::tile});
  expect_each({"7 4"}, {scrambled},
              {.size = Size{3, 3}, .scramble = Notation::numbers, .metric = Metric::multi});
  expect_each({"# size: 3x3\nLLU", "3x3\nLLU", "size: 3\nLLU", "scramble,size\nLLU,3x3"},
              {scrambled}, {.scramble = Notation::blank});
  expect_each({"# goal: first\nR", "goal: 0 1 2/3 4 5/6 7 8\nR"}, {"1 0 2/3 4 5/6 7 8 -> first"},
              blanks_moves);
  expect_each(
      {"R"}, {"1 0/2 3 -> first"},
      {.size = Size{2, 2}, .scramble = Notation::blank, .likely_goal = Board::blank_first({2, 2})});
  expect_each({"L L U\nL L U"}, {scrambled, scrambled}, blanks_moves);
  EXPECT_THAT(read_all(BoardReader({"L2", "U", "LLU", "←←↑"}, blanks_moves)),
              ElementsAre(scrambled, scrambled, scrambled));
}

TEST(Scrambles, MayBeLongerThanALineOfTiles) {
  std::string text;
  for (int turn = 0; turn < 150'000; ++turn) text += "UD";
  expect_each({text + "LLU"}, {scrambled}, blanks_moves);
}

TEST(Scrambles, FaultsAreNamed) {
  expect_refusal("LLU", "<size>", {.scramble = Notation::blank});
  expect_refusal("R2 D", "move 1 (R) is not possible on 1 2 3/4 5 6/7 8 0 <notation tile>",
                 blanks_moves);
  expect_refusal("7 4", "move 1 (tile 7)", blanks_moves);
  expect_refusal("813402765", "line 1", blanks_moves);
  EXPECT_THAT(read_all("LLU\nLQU\nLLU", blanks_moves),
              ElementsAre(scrambled, HasSubstr("line 2: cannot read the moves"), scrambled));
  for (const std::string text : {"R D L U R R R D L", "R2D3", "D D", "right, down\nleft, up",
                                 "1. R2 D\n2. D R", R"({"scramble": "R2 D"})"})
    EXPECT_THAT(read_all(text)[0],
                testing::AllOf(testing::StartsWith("in"), HasSubstr("<scramble>")))
        << text;
  EXPECT_THAT(read_all(BoardReader({"R", "D", "L"}, {})), ElementsAre(HasSubstr("<scramble>")));
}

TEST(SavedGames, GiveTheBoardThatTheyStartedFrom) {
  const std::string head =
      "SAVEFILE:41:Simon Tatham's Portable Puzzle Collection\nVERSION :1:1\nGAME    :7:";
  const std::string rest =
      "\nPARAMS  :3:3x2\nCPARAMS :3:3x2\nSEED    :9:813402765\nDESC    :11:4,5,0,1,2,3\nNSTATES "
      ":1:1\nSTATEPOS:1:1\n";
  expect_each({head + "Fifteen" + rest, "3x2:4,5,0,1,2,3"}, {"4 5 0/1 2 3"});
  EXPECT_THAT(read_all(head + "Fifteen" + rest + "MOVE    :4:M1,0"),
              ElementsAre("4 5 0/1 2 3", HasSubstr("line 10: the game's moves")));
  expect_refusal(head + "Sixteen" + rest, "another puzzle");
}

}  // namespace
}  // namespace tilepdb::test
