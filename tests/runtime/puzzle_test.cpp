#include "board/puzzle.hpp"

#include <gtest/gtest.h>

#include <map>

#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

TEST(Puzzle, ItsMovesAndItsParityAreThoseOfAPlainSearch) {
  const Board goal = Board::snail({3, 2});
  for (const Metric metric : {Metric::single, Metric::multi}) {
    const detail::Puzzle puzzle(goal, metric);
    std::map<std::string, int> distances;
    for (const auto& [board, distance] : all_distances(goal, metric))
      distances[to_string(board)] = distance;
    bool has_level_move = false;
    for (const auto& [board, distance] : all_distances(goal, metric)) {
      int nearest = distance + 1;
      for (const detail::Run run : puzzle.successors(board.blank())) {
        Board next = board;
        for (int step = 0; step < run.length; ++step) next.move(run.move);
        EXPECT_EQ(puzzle.moves_between(board.blank(), next.blank()), 1);
        nearest = std::min(nearest, distances.at(to_string(next)));
        has_level_move |= distances.at(to_string(next)) == distance;
      }
      EXPECT_EQ(nearest, puzzle.is_goal(board) ? 1 : distance - 1);
    }
    EXPECT_EQ(puzzle.has_parity(), !has_level_move);
  }
}

}  // namespace
}  // namespace tilepdb::test
