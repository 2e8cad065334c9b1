#pragma once

#include <map>
#include <span>
#include <vector>

#include "board/puzzle.hpp"
#include "lookup/lookup_set.hpp"
#include "tilepdb/estimator.hpp"

namespace tilepdb::detail {

/// Databases and lookups, arranged for one goal. It keeps no state of its own: a search carries
/// `state_size()` distances with each node, because a bit table gives only differences.
class PatternHeuristic {
 public:
  static constexpr std::size_t leading_sums = 16;

  /// How the dual lookup sees the boards whose blank is on one cell.
  struct DualFrame {
    const LookupSet* lookups;
    /// For each cell: where its tile stood before the blank walked to the lookups' cell.
    TilePositions sources;
    int blank_moves;
  };

  /// Throws as the constructor of Estimator does.
  PatternHeuristic(const std::vector<Database>& databases, const Puzzle& puzzle, Lookups lookups);

  /// A heuristic of only the first few partitions, for searches that keep their nodes. Small
  /// databases are kept whole.
  PatternHeuristic leading() const;

  const std::vector<Database>& databases() const noexcept { return databases_; }
  const Puzzle& puzzle() const noexcept { return puzzle_; }
  const Board& goal() const noexcept { return puzzle_.goal(); }
  Lookups lookups() const noexcept { return lookups_; }
  /// The regular and symmetry lookups.
  const LookupSet& direct() const noexcept { return direct_; }
  /// Only with dual lookups.
  DualFrame dual_frame(int blank) const;

  bool is_consistent() const noexcept;
  std::size_t state_size() const noexcept { return direct_.views().size(); }

  Cell home_of(Tile tile) const noexcept { return home_[tile]; }
  TilePositions positions(std::span<const Tile> tiles) const noexcept;

  /// Fills `state` for a solvable board and returns its estimate.
  int start(std::span<const Tile> tiles, Distance* state) const;
  /// Brings `state` up to date after `moved` has slid, giving `tiles`, and returns the estimate.
  int step(std::span<const Tile> tiles, Tile moved, Distance* state) const;
  std::vector<Explanation> explain(std::span<const Tile> tiles) const;

 private:
  /// The way from the goal to a board near `tiles`, as a problem that the tables can look up.
  struct Dual {
    const LookupSet* lookups;
    TilePositions where;
    int blank_steps;
  };

  void prepare_duals();
  Dual dual_of(std::span<const Tile> tiles) const;
  int estimate(std::span<const Tile> tiles, const TilePositions& where,
               const Distance* state) const;

  std::vector<Database> databases_;
  Puzzle puzzle_;
  Lookups lookups_;
  LookupSet direct_;
  std::array<Cell, max_cells> home_{};
  /// The lookups for each cell that is equivalent to the blank's home, and the nearest such cell.
  std::map<Cell, LookupSet> duals_;
  std::array<Cell, max_cells> nearest_dual_{};
};

}  // namespace tilepdb::detail
