#include <optional>

#include "board/puzzle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/generate.hpp"

namespace tilepdb {

// The C++ standard fixes the Mersenne twister's output but not its distributions or its shuffle, so
// neither is used.
std::uint64_t RandomBoards::below(std::uint64_t count) {
  if (count == 0) throw InputError("no number is below 0");
  // Without the lowest 2^64 mod count draws, every remainder is equally common.
  const std::uint64_t surplus = -count % count;
  std::uint64_t draw = engine_();
  while (draw < surplus) draw = engine_();
  return draw % count;
}

Board RandomBoards::solvable(const Board& goal) {
  std::vector<int> tiles(goal.tiles().begin(), goal.tiles().end());
  for (;;) {
    for (std::size_t left = tiles.size(); left > 1; --left) {
      std::swap(tiles[left - 1], tiles[below(left)]);
    }
    if (Board board(goal.size(), tiles); board.can_reach(goal)) return board;
  }
}

Board RandomBoards::walk(Board board, int steps, Metric metric, const std::stop_token& stop) {
  const auto check_stop = [&] {
    if (stop.stop_requested()) throw LimitError("stopped while making the boards");
  };
  const detail::Puzzle puzzle(board, metric);
  std::optional<Move> undo;
  for (; puzzle.has_runs() && steps > 0; --steps) {
    check_stop();
    std::vector<detail::Run> runs = puzzle.successors(board.blank());
    std::erase_if(runs,
                  [&](detail::Run run) { return undo && !puzzle.may_follow(*undo, run.move); });
    const detail::Run run = runs[below(runs.size())];
    for (int step = 0; step < run.length; ++step) board.move(run.move);
    undo = opposite(run.move);
  }
  for (int taken = 0; taken < steps;) {
    check_stop();
    const Move move = all_moves[below(all_moves.size())];
    if (move == undo || !board.can_move(move)) continue;
    board.move(move);
    undo = opposite(move);
    ++taken;
  }
  return board;
}

}  // namespace tilepdb
