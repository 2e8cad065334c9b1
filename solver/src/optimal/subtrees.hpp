#pragma once

#include <deque>
#include <functional>

#include "batch/explorer.hpp"
#include "board/puzzle.hpp"
#include "file/move_automaton.hpp"

namespace tilepdb::detail {

/// Replaces subtrees by their children, level by level, until there are at least `wanted`. Threads
/// that take small subtrees in order meet a solution about when one thread would.
void split_subtrees(Subtrees& subtrees, std::size_t wanted, const Puzzle& puzzle, int blank,
                    const MoveAutomaton& automaton, int bound);

/// Called often on the calling thread with what has been found since the last call, which it
/// takes. It returns whether to go on, and may throw.
using Supervisor = std::function<bool(Tally&)>;

/// Explores `subtrees` on `threads` threads, until none is left or `supervisor` calls a halt. What
/// remains is then back in `subtrees`, and the supervisor has seen every finding.
///
/// A cautious start has short turns. The first ones read pages of the tables that are not mapped
/// yet, or still on the disk, and so can take a hundred times as long as later ones.
void explore_subtrees(Subtrees& subtrees, int threads, const ExplorerFactory& make_explorer,
                      const Supervisor& supervisor, bool starts_cautiously = false);

}  // namespace tilepdb::detail
