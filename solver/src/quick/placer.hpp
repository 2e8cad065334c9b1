#pragma once

#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// Brings tiles home one line at a time, never disturbing the lines before.
class Placer {
 public:
  Placer(Board board, const Board& goal);

  /// Fills `line`, which is one edge of the free rectangle and not where the goal has its blank.
  /// Adding `inward` to a cell leads into the rectangle, which must be at least four cells deep.
  void place_line(const std::vector<int>& line, int inward);
  /// Records the move, or cancels it against the one before.
  void move(Move step);

  const Board& board() const { return board_; }
  const Moves& moves() const { return moves_; }

 private:
  using Cells = std::vector<int>;

  int cell_of(Tile tile) const;
  /// The steps from each free cell to the nearest of `targets`; -1 for the other cells.
  std::vector<int> distances_to(const Cells& targets) const;
  void lead_blank(const Cells& targets);
  void lead_tile(Tile tile, const Cells& targets);
  void place_last_two(int first, int second, const Cells& window);

  Board board_;
  const Board& goal_;
  std::vector<bool> is_locked_;
  Moves moves_;
};

}  // namespace tilepdb::detail
