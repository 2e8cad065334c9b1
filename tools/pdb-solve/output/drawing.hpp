#pragma once

#include <string>

#include "tilepdb/board.hpp"

namespace tilepdb::tools {

/// Whether standard output is a terminal that can be steered with escape codes.
bool has_screen();
/// The same, unless NO_COLOR is set.
bool has_colour();

/// Draws a board in a frame, as the board reader can read it back. In colour, the tiles that are
/// home are green and the tile `moved` (0 for none) stands out.
std::string draw_board(const Board& board, const Board& goal, Tile moved, bool in_colour);

/// Writes "Move 3 of 14: tile 5 slides left, the blank goes right". `number` counts from 1.
std::string caption(std::size_t number, const Moves& moves, Tile moved);

}  // namespace tilepdb::tools
