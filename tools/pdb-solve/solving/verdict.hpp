#pragma once

#include <optional>
#include <string>

#include "tilepdb/solver.hpp"
#include "tools/pdb-solve/notation.hpp"

namespace tilepdb::tools {

/// What came of replaying someone's moves.
struct Verdict {
  /// The blank's moves, up to the first that is not possible.
  Moves moves = {};
  bool solves = false;
  /// Why they do not.
  std::string fault = {};

  /// How many moves too many a solving sequence has, if the search proves that.
  std::optional<int> excess(const Solution& best) const;
};

Verdict judge(const WrittenMoves& written, const Board& board, const Board& goal);

}  // namespace tilepdb::tools
