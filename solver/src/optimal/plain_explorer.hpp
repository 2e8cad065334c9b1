#pragma once

#include "batch/explorer.hpp"
#include "file/move_automaton.hpp"
#include "lookup/pattern_heuristic.hpp"

namespace tilepdb::detail {

/// An explorer that takes one node at a time, and serves every kind of table and lookup. Where
/// neighbours' estimates differ by more than one, it raises the lower (bidirectional pathmax).
/// With an exact table it never turns back, so it walks straight to the goal.
std::unique_ptr<Explorer> make_plain_explorer(const PatternHeuristic& heuristic, const Board& start,
                                              MoveAutomaton automaton, int bound);

}  // namespace tilepdb::detail
