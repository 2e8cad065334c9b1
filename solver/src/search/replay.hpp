#pragma once

#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// Replays every solution. If one does not lead from `board` to `goal`, throws DatabaseError where
/// the search `used_databases`, and otherwise std::logic_error.
void require_solved(const Board& board, const Board& goal, const Solution& solution,
                    bool used_databases);

}  // namespace tilepdb::detail
