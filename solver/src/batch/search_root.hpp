#pragma once

#include <vector>

#include "heuristic/walking_lookup.hpp"
#include "lookup/lookup_set.hpp"

namespace tilepdb::detail {

/// One way to search a board: from one of its two ends, with some of the lookups.
struct SearchRoot {
  SearchRoot(LookupSet lookup_set, const TilePositions& from, bool reversed);
  /// The same start with only some of the sums.
  SearchRoot(const SearchRoot& whole, std::span<const std::size_t> sums);

  /// Takes `wider`, whose first views are those of `lookups`, in their place.
  void widen(LookupSet wider);

  int total(std::size_t sum) const noexcept {
    return lookups.total(lookups.sums()[sum], start, distances.data());
  }
  /// By all the sums, and by `walks`.
  int estimate() const noexcept;
  int blank() const noexcept { return start[lookups.blank_home()]; }

  LookupSet lookups;
  TilePositions start;
  /// Whether `start` is the goal, seen from the board.
  bool is_reversed;
  /// Each view's distance at the start.
  std::vector<Distance> distances;
  /// If this is part of a whole root: the sums that it kept.
  std::vector<std::size_t> sum_numbers;
  /// If set, walking distance prunes too.
  std::shared_ptr<const WalkingLookup> walks;
};

/// The same problem from its other end.
TilePositions inverse(const TilePositions& where, Size size) noexcept;

/// The first moves worth trying. Where the start is its own mirror image, of two moves that mirror
/// each other only the earlier is, which is the one that the automaton keeps.
Moves distinct_first_moves(const TilePositions& start, Size size, int blank_home);

}  // namespace tilepdb::detail
