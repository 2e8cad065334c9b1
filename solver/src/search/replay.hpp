#pragma once

#include <span>

#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// Replays every solution. If one does not lead from `board` to `goal`, throws a DatabaseError that
/// names the databases that the search `used`, or std::logic_error if it used none.
void require_solved(const Board& board, const Board& goal, const Solution& solution,
                    std::span<const Database> used);

}  // namespace tilepdb::detail
