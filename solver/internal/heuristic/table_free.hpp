#pragma once

#include "board/puzzle.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// The best heuristic for `puzzle` that needs no database.
inline Heuristic table_free_heuristic(const Puzzle& puzzle) noexcept {
  return puzzle.admits_linear_conflicts() ? Heuristic::linear_conflict : Heuristic::manhattan;
}

}  // namespace tilepdb::detail
