#pragma once

#include <stop_token>

#include "tilepdb/board.hpp"

namespace tilepdb::tools {

/// Lets the user step through `moves` on the terminal's other screen, until they quit or there is
/// a stop. Ctrl-C requests one. Returns false at once if there is no screen or no keyboard.
bool play(const Board& board, const Board& goal, const Moves& moves, const std::stop_token& stop);

}  // namespace tilepdb::tools
