#include "board/puzzle.hpp"

#include <fmt/format.h>

#include "tilepdb/error.hpp"

namespace tilepdb::detail {

void Puzzle::check_size(const Board& board) const {
  if (board.size() == size()) return;
  throw InputError(fmt::format("the board is {}, but the goal is {}", to_string(board.size()),
                               to_string(size())));
}

std::vector<Run> Puzzle::successors(int cell) const {
  std::vector<Run> runs;
  for (const Move move : all_moves) {
    int to = neighbour(size(), cell, move);
    for (int length = 1; to >= 0 && length <= longest_run(); ++length) {
      runs.push_back({move, length});
      to = neighbour(size(), to, move);
    }
  }
  return runs;
}

}  // namespace tilepdb::detail
