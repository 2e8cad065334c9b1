#include "tilepdb/moves.hpp"

#include <gmock/gmock.h>

#include "tilepdb/generate.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::test {
namespace {

TEST(Verdicts, TheOtherNotationIsARemedy) {
  const Board board({3, 3}, {1, 2, 3, 4, 5, 6, 0, 7, 8});
  const Board goal = Board::blank_last({3, 3});
  const Verdict verdict = check_moves(parse_moves("LL", Notation::blank), board, goal);
  EXPECT_FALSE(verdict.solves);
  EXPECT_THAT(verdict.remedies, testing::ElementsAre(Remedy{"notation", "tile"}));
  EXPECT_TRUE(check_moves(parse_moves("LL", Notation::tile), board, goal).solves);
  EXPECT_THROW(check_moves({Notation::numbers, {Move::up}}, board, goal), InputError);
  EXPECT_THROW(check_moves({}, board, Board::blank_last({2, 2})), InputError);
}

TEST(Scrambles, ReadBackAsTheirBoards) {
  RandomBoards random(1);
  for (const Board& goal :
       {Board::blank_last({4, 4}), Board::blank_first({2, 2}), Board::snail({5, 3})}) {
    for (const Board& board : {goal, random.solvable(goal), random.solvable(goal)}) {
      for (const Notation notation : {Notation::blank, Notation::tile, Notation::numbers}) {
        for (const Metric metric : {Metric::single, Metric::multi}) {
          const std::string text = write_scramble(board, goal, notation, metric);
          const ReadOptions options{
              .size = goal.size(), .goal = goal_name(goal), .scramble = notation, .metric = metric};
          EXPECT_EQ(BoardReader::from_text(text, "", options).next().value().board, board) << text;
        }
      }
    }
  }
  EXPECT_THROW(write_scramble(Board({2, 2}, {2, 1, 3, 0}), Board::blank_last({2, 2})), InputError);
}

// Label: threads
TEST(Walks, NoticeAStop) {
  std::stop_source stop;
  stop.request_stop();
  for (const Metric metric : {Metric::single, Metric::multi})
    EXPECT_THROW(RandomBoards(1).walk(Board::blank_last({3, 3}), 10, metric, stop.get_token()),
                 LimitError);
}

}  // namespace
}  // namespace tilepdb::test
