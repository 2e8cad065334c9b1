#include "tilepdb/moves.hpp"

#include <gmock/gmock.h>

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

}  // namespace
}  // namespace tilepdb::test
