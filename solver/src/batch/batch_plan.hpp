#pragma once

#include <optional>

#include "batch/batch_nodes.hpp"
#include "batch/dual_lookups.hpp"
#include "batch/search_root.hpp"
#include "board/puzzle.hpp"

namespace tilepdb::detail {

/// What the batched searches of all boards of one goal share. It must not move once it is in use.
struct BatchKit {
  static bool can_serve(const PatternHeuristic& heuristic);

  /// `heuristic` must outlive this. Of its dual sums, the leading `dual_sums` are read.
  BatchKit(const PatternHeuristic& heuristic, MoveAutomaton move_automaton, std::size_t dual_sums);
  BatchKit(const BatchKit&) = delete;
  BatchKit& operator=(const BatchKit&) = delete;

  CohortDirectory directory;
  MoveAutomaton automaton;
  std::optional<DualLookups> duals;
  const Puzzle& puzzle;
  /// From one iteration's bound to the next, which is also the moves in one unit of slack.
  int bound_step;
  /// The longest path that a node holds.
  int most_moves;
};

/// A root, laid out for the batch explorer's inner loops.
struct BatchPlan {
  static constexpr std::size_t most_sums = NodeHead::most_sums;
  /// A bit for each sum.
  using SumSet = std::uint32_t;

  /// `chosen` has at most `most_sums` sums. `shared` must outlive this.
  BatchPlan(SearchRoot chosen, const BatchKit& shared);

  /// Fills in the node for the root's start.
  void set_to_start(NodeHead& node, int bound) const;
  /// Only with `root.walks`.
  std::uint8_t* walked(NodeHead& node) const noexcept {
    return node.homes(tables.views.size()) + root.lookups.grid().size().cells();
  }
  Moves moves_to(const NodeHead& node) const;
  bool is_goal(const NodeHead& node) const noexcept;

  /// What a slide does to the one view of a sum that follows the tile.
  struct Probe {
    /// What to add to its state, supposing that the distance falls.
    std::uint64_t change;
    ViewKeys keys;
  };

  /// What a slide does to one line of a node's views.
  struct LineChange {
    Line added;
    /// The sums of each view that follows the tile. If they rise, its distance is two more.
    Line sums;
  };

  /// Numbers the ways in which a tile can slide, given the blank's move.
  static constexpr unsigned slide(unsigned home, unsigned move) noexcept {
    return home * all_moves.size() + move;
  }

  SearchRoot root;
  const BatchKit* kit;
  ReadPlan tables;
  /// Whether every move changes every sum by exactly one.
  bool has_unit_steps;
  /// Whether only the goal has the estimate 0.
  bool knows_goal = false;
  /// The lines of a node after its head.
  std::size_t body_lines;

  /// [slide * sums + sum].
  std::vector<Probe> probes;
  /// [slide * body_lines + line].
  std::vector<LineChange> changes;
  /// For each tile's home, the sums in which it is loose.
  std::vector<SumSet> loose;
  bool has_loose_tiles = false;

  /// The moves that are legal with the blank on each cell, as bits.
  std::array<std::uint8_t, max_cells> legal_moves{};
  /// What each move adds to the blank's cell.
  std::array<int, all_moves.size()> blank_steps{};
};

}  // namespace tilepdb::detail
