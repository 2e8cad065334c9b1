#include "tilepdb/notation.hpp"

#include <gmock/gmock.h>

namespace tilepdb::test {
namespace {

TEST(MoveLists, AreReadAsPeopleWriteThem) {
  for (const std::string text : {"RRD",
                                 "r r d",
                                 "R2D",
                                 "R x2, D",
                                 "Right*2 Down",
                                 "right, right, down",
                                 "['R', 'R', 'D']",
                                 "1.Right,2.Right,3.Down",
                                 "1. R\n2. R\n3. D",
                                 "1) right 2) right 3) down",
                                 "1. R2 2. D",
                                 "0: R, 1: R, 2: D",
                                 "1 right\n2 right\n3 down",
                                 "Step 1: Right\nStep 2: Right\nStep 3: Down",
                                 "Move 1: RIGHT; Move 2: RIGHT; Move 3: DOWN",
                                 "MOVE_RIGHT MOVE_RIGHT MOVE_DOWN",
                                 "moveRight, moveRight, moveDown",
                                 "Moves: R -> R -> D",
                                 "Right → Right → Down",
                                 "→→↓",
                                 "➡️➡️⬇️",
                                 "east east south",
                                 "right, then right and down"}) {
    EXPECT_EQ(to_string(parse_moves(text, Notation::blank).directions), "RRD") << text;
  }
  for (const std::string text :
       {"1 5 8", "1.5.8", "[1, 5, 8]", "1. 1\n2. 5\n3. 8", "tile 1, tile 5, tile 8"}) {
    const WrittenMoves written = parse_moves(text, Notation::blank);
    EXPECT_EQ(written.notation, Notation::numbers);
    EXPECT_THAT(written.tiles, testing::ElementsAre(1, 5, 8)) << text;
  }
}

TEST(MoveLists, AreRefusedRatherThanGuessed) {
  for (const std::string text :
       {"R 2", "2R", "5 right 8 down", "1. R 3. D", "RQ", "R0", "R999", "0 1 2", "x2"}) {
    EXPECT_THROW(parse_moves(text, Notation::blank), InputError) << text;
  }
  EXPECT_THROW(parse_moves("RD", Notation::numbers), InputError);
}

}  // namespace
}  // namespace tilepdb::test
