#pragma once

#include "tilepdb/solve.hpp"

namespace tilepdb::detail {

inline std::optional<Answer> answer_at_once(const Engine& engine, const Board& board,
                                            const Board& goal) {
  return engine.solve_at_once(board, goal);
}

}  // namespace tilepdb::detail
