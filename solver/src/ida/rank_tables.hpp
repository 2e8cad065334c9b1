#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "runtime/src/lookup/lookup_set.hpp"

namespace tilepdb::detail {

/// `set_rank` in two table reads: `low[the set's low bits] + high[its size][its other bits]`.
struct RankTables {
  /// Larger boards get no tables. A set must fit 32 bits, with one to spare for absent tiles.
  static constexpr int most_cells = 31;

  /// For the sizes of the patterns in `lookups`.
  explicit RankTables(const LookupSet& lookups);

  int low_bits = 0;
  std::vector<std::uint32_t> low;
  std::array<std::vector<std::uint32_t>, max_pattern_tiles + 1> high;
};

}  // namespace tilepdb::detail
