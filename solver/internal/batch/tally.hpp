#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <iterator>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// What some searching came to.
struct Tally {
  std::uint64_t expanded = 0;
  std::uint64_t generated = 0;
  std::uint64_t peak_nodes = 0;
  std::uint64_t peak_bytes = 0;
  int deepest = 0;
  std::vector<Moves> solutions = {};

  /// Counts the expansion of some `parents`, after which `held` nodes wait.
  void count_batch(std::uint64_t parents, std::uint64_t children, int depth, std::uint64_t held) {
    expanded += parents;
    generated += children;
    deepest = std::max(deepest, depth);
    peak_nodes = std::max(peak_nodes, held);
  }

  /// Takes in what was found beside this, leaving `other` empty.
  void absorb(Tally& other) {
    expanded += other.expanded;
    generated += other.generated;
    peak_nodes = std::max(peak_nodes, other.peak_nodes);
    peak_bytes = std::max(peak_bytes, other.peak_bytes);
    deepest = std::max(deepest, other.deepest);
    std::ranges::move(other.solutions, std::back_inserter(solutions));
    other = {};
  }
};

/// What is left of an iteration, in the order to search it. A subtree is named by the moves that
/// lead to it, which holds under any heuristic. A last multi-tile move goes no farther in it.
using Subtrees = std::deque<Moves>;

}  // namespace tilepdb::detail
