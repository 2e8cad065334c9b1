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
                                 "￫￫￬",
                                 "Solution: →→↓",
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

TEST(MoveLists, MayBeEmpty) {
  for (const std::string text : {"", " ", "[]", "''"})
    EXPECT_EQ(parse_moves(text, Notation::blank).size(), 0) << text;
}

TEST(MoveLists, MayPairEachTileWithItsDirection) {
  const Board board({3, 3}, {0, 1, 3, 4, 2, 5, 7, 8, 6});
  const auto played = [&](const std::string& text) {
    const PlayedMoves result = play_moves(parse_moves(text, Notation::blank), board);
    return result.fault.empty() ? to_string(result.moves) : result.fault;
  };
  for (const std::string text :
       {"1 left, 2 up, 5 left, 6 up", "1L 2U 5L 6U", "1R 2D 5R 6D", "1← 2↑ 5← 6↑",
        "[(1, 'left'), (2, 'up'), (5, 'left'), (6, 'up')]",
        "1. Move tile 1 to the left 2. Move 2 up 3. Slide 5 left 4. 6 up"}) {
    EXPECT_EQ(played(text), "RDRD") << text;
  }
  EXPECT_THAT(played("1L 2D"), testing::StartsWith("move 2 (tile 2 D) is not possible"));
  EXPECT_THAT(played("1U 2U"), testing::StartsWith("move 1 (tile 1 U) is not possible"));
}

TEST(MoveLists, MayBeNumberedAsFarAsTheyGo) {
  std::string text;
  for (int move = 1; move <= 50'000; ++move) text += std::to_string(move) + ". R ";
  EXPECT_EQ(parse_moves(text, Notation::blank).size(), 50'000);
}

TEST(MoveLists, SplitAsTheMetricCounts) {
  const Moves moves{Move::right, Move::right, Move::down};
  EXPECT_THAT(split_moves(moves, Metric::multi),
              testing::ElementsAre(Moves(2, Move::right), Moves{Move::down}));
  EXPECT_EQ(split_moves(moves, Metric::single).size(), 3);
}

TEST(MoveLists, AreRefusedRatherThanGuessed) {
  for (const std::string text :
       {"R 2", "2R", "2RD", "R U' R'", "5 right 8", "5 right 8 2", "-", "moves", "solution:", "...",
        "1. R 3. D", "RQ", "R0", "R999", "0 1 2", "x2"}) {
    EXPECT_THROW(parse_moves(text, Notation::blank), InputError) << text;
  }
  EXPECT_THROW(parse_moves("RD", Notation::numbers), InputError);
}

}  // namespace
}  // namespace tilepdb::test
