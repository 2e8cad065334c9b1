#pragma once

#include <vector>

#include "tilepdb/spec.hpp"

namespace tilepdb::detail {

/// A partition seen as cells: for each cell, the index of its pattern, or `no_pattern`.
using Drawing = std::vector<int>;
inline constexpr int no_pattern = -1;

/// The cells that `partition` covers in `goal`. Throws InputError for a tile that is not there.
Drawing draw(const Partition& partition, const Board& goal);

/// The tiles of `goal` under each pattern, in ascending order.
Partition tiles_under(const Drawing& drawing, const Board& goal);

/// The sum of the squared distances from `cell` to the other cells of its pattern. Tiles that end
/// close together get in each other's way most, so a low spread makes a strong table.
int spread_around(const Drawing& drawing, Size size, int cell);

}  // namespace tilepdb::detail
