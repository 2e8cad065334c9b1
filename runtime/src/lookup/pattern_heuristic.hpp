#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "tilepdb/estimator.hpp"

namespace tilepdb::detail {

using Distance = std::uint16_t;

/// Databases and lookups, arranged for one goal. It keeps no state of its own: a search carries
/// `state_size()` distances with each node, because a bit table gives only differences.
class PatternHeuristic {
 public:
  /// Throws as the constructor of Estimator does.
  PatternHeuristic(const std::vector<Database>& databases, const Board& goal, Lookups lookups);

  /// A heuristic of only the first few partitions, for searches that keep their nodes. Small
  /// databases are kept whole.
  PatternHeuristic leading() const;

  const Board& goal() const noexcept;
  bool is_consistent() const noexcept;
  /// Whether the estimate is the true distance.
  bool is_exact() const noexcept;
  std::size_t state_size() const noexcept;

  /// Fills `state` for a solvable board and returns its estimate.
  int start(std::span<const Tile> tiles, Distance* state) const;
  /// Brings `state` up to date after `moved` has slid, giving `tiles`, and returns the estimate.
  int step(std::span<const Tile> tiles, Tile moved, Distance* state) const;
};

}  // namespace tilepdb::detail
