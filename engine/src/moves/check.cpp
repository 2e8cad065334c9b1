#include "tilepdb/moves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "board/puzzle.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb {
namespace {

Verdict replay_written(const WrittenMoves& written, const Board& board,
                       const detail::Puzzle& puzzle) {
  auto [end, moves, fault] = play_moves(written, board, puzzle.metric());
  const bool solves = fault.empty() && puzzle.is_goal(end);
  if (fault.empty() && !solves) fault = "they end at " + to_string(end);
  const int length = puzzle.length_of(moves);
  return {std::move(moves), solves, std::move(fault), {}, length};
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
  if (board.size() != goal.size()) {
    throw InputError(fmt::format("the goal is {} and the board is {}", to_string(goal.size()),
                                 to_string(board.size())));
  }
  const detail::Puzzle puzzle(goal, metric);
  Verdict verdict = replay_written(written, board, puzzle);
  if (verdict.solves || written.notation == Notation::numbers) return verdict;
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
