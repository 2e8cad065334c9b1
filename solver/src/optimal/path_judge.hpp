#pragma once

#include <vector>

#include "batch/search_root.hpp"
#include "board/puzzle.hpp"

namespace tilepdb::detail {

/// For each path from the root's start, and each of its sums: whether that sum alone would let a
/// search with `bound` follow the path to its end.
std::vector<std::vector<bool>> judge_paths(const SearchRoot& root, const Puzzle& puzzle, int bound,
                                           std::vector<Moves> paths);

}  // namespace tilepdb::detail
