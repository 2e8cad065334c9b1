#include "board/puzzle.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "tilepdb/error.hpp"

namespace tilepdb::detail {

void Puzzle::check_size(const Board& board) const {
  if (board.size() == size()) return;
  throw InputError(fmt::format("the board is {}, but the goal is {}", to_string(board.size()),
                               to_string(size())));
}

int Puzzle::moves_between(int from, int to) const noexcept {
  const int width = size().width;
  const int columns = std::abs(from % width - to % width);
  const int rows = std::abs(from / width - to / width);
  return has_runs() ? std::min(columns, 1) + std::min(rows, 1) : columns + rows;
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
