#pragma once

#include "cluster/fields.hpp"
#include "optimal/search_state.hpp"
#include "tilepdb/solver.hpp"

// How searches are written into checkpoints and messages. The order of the members is part of the
// checkpoint format.
namespace tilepdb::detail {

/// What the search of a whole board came to.
struct SearchResult {
  Solution solution;
  std::optional<Heuristic> heuristic;

  static void fields(auto& self, auto visit) { visit(self.solution, self.heuristic); }
};

template <>
struct FieldsOf<Solution> {
  static void fields(auto& self, auto visit) {
    visit(self.status, self.moves, self.all, self.optimal, self.estimate, self.lower_bound,
          self.expanded, self.generated, self.peak_nodes, self.peak_bytes, self.deepest,
          self.seconds);
  }
};

template <>
struct FieldsOf<HeuristicChoice> {
  static void fields(auto& self, auto visit) {
    visit(self.is_reversed, self.sums, self.next_choice);
  }
};

template <>
struct FieldsOf<Tally> {
  static void fields(auto& self, auto visit) {
    visit(self.expanded, self.generated, self.peak_nodes, self.peak_bytes, self.deepest,
          self.solutions);
  }
};

template <>
struct FieldsOf<SearchState> {
  static void fields(auto& self, auto visit) {
    visit(self.databases, self.bound, self.choice, self.subtrees, self.tally, self.iteration_starts,
          self.seconds);
  }
};

}  // namespace tilepdb::detail
