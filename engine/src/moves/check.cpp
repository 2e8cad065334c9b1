#include "tilepdb/moves.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "board/puzzle.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb {
namespace {

/// The blank's move for the written move at `index`, if it can be made on `board`.
std::optional<detail::Run> legal_move(const WrittenMoves& written, std::size_t index,
                                      const Board& board, const detail::Puzzle& puzzle) {
  for (const detail::Run run : puzzle.successors(board.blank())) {
    const int cell = board.blank() + run.length * detail::cell_step(board.size(), run.move);
    const bool is_meant =
        written.notation == Notation::numbers
            ? board[cell] == written.tiles[index]
            : written.directions[index] ==
                  (written.notation == Notation::tile ? opposite(run.move) : run.move);
    if (is_meant) return run;
  }
  return std::nullopt;
}

Verdict replay_written(const WrittenMoves& written, Board board, const detail::Puzzle& puzzle) {
  Verdict verdict;
  for (std::size_t index = 0; index < written.size() && verdict.fault.empty(); ++index) {
    if (const std::optional<detail::Run> run = legal_move(written, index, board, puzzle)) {
      for (int step = 0; step < run->length; ++step) board.move(run->move);
      append(verdict.moves, *run);
      continue;
    }
    const bool has_numbers = written.notation == Notation::numbers;
    const std::string what = has_numbers ? fmt::format("tile {}", written.tiles[index])
                                         : to_string(Moves{written.directions[index]});
    verdict.fault = fmt::format("{} {} ({}) is not possible on {}",
                                has_numbers || !puzzle.has_runs() ? "move" : "step", index + 1,
                                what, to_string(board));
  }
  verdict.length = puzzle.length_of(verdict.moves);
  if (!verdict.fault.empty()) return verdict;
  verdict.solves = puzzle.is_goal(board);
  if (!verdict.solves) verdict.fault = "they end at " + to_string(board);
  return verdict;
}

}  // namespace

Moves first_moves(const Solution& solution) {
  Moves firsts(all_moves.begin(), all_moves.end());
  std::erase_if(firsts, [&](Move move) {
    return std::ranges::none_of(
        solution.all, [&](const Moves& moves) { return !moves.empty() && moves[0] == move; });
  });
  return firsts;
}

std::optional<int> Verdict::excess(const Solution& best) const {
  const int extra = length - best.lower_bound;
  return solves && (best.optimal || extra == 0) ? std::optional(extra) : std::nullopt;
}

Verdict check_moves(const WrittenMoves& written, const Board& board, const Board& goal,
                    Metric metric) {
  const bool has_numbers = written.notation == Notation::numbers;
  if (!(has_numbers ? written.directions.empty() : written.tiles.empty())) {
    throw InputError("the moves are not written in the notation that they claim");
  }
  if (board.size() != goal.size()) {
    throw InputError(fmt::format("the goal is {} and the board is {}", to_string(goal.size()),
                                 to_string(board.size())));
  }
  const detail::Puzzle puzzle(goal, metric);
  Verdict verdict = replay_written(written, board, puzzle);
  if (verdict.solves || has_numbers) return verdict;
  WrittenMoves reversed = written;
  reversed.notation = written.notation == Notation::blank ? Notation::tile : Notation::blank;
  if (replay_written(reversed, board, puzzle).solves) {
    const bool is_tile = reversed.notation == Notation::tile;
    verdict.fault += is_tile ? ". As the tiles' directions they do solve it"
                             : ". As the blank's directions they do solve it";
    verdict.remedies = {{"notation", is_tile ? "tile" : "blank"}};
  }
  return verdict;
}

std::string write_scramble(const Board& board, const Board& goal, Notation notation,
                           Metric metric) {
  const Solution solution = solve_quickly(board, goal);
  if (solution.status != Status::solved) {
    throw InputError(fmt::format("no moves lead from {} to {}", to_string(goal), to_string(board)));
  }
  Moves moves(solution.moves.rbegin(), solution.moves.rend());
  std::ranges::transform(moves, moves.begin(), opposite);
  if (moves.empty()) {
    const Move move = goal.can_move(Move::up) ? Move::up : Move::down;
    moves = {move, opposite(move)};
  }
  return write_moves(goal, moves, notation, metric);
}

}  // namespace tilepdb
