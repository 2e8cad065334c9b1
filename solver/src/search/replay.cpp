#include "solver/src/search/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "tilepdb/error.hpp"

namespace tilepdb::detail {

void require_solved(const Board& board, const Board& goal, const Solution& solution,
                    bool used_databases) {
  const auto solves = [&](const Moves& moves) { return board.is_solved_by(moves, goal); };
  if (solves(solution.moves) && std::ranges::all_of(solution.all, solves)) return;
  const std::string fault = fmt::format("the moves found for {} do not solve it", to_string(board));
  if (used_databases)
    throw DatabaseError(fault + ": check the database with pdb-file verify --deep");
  throw std::logic_error(fault);
}

}  // namespace tilepdb::detail
