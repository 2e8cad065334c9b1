#pragma once

#include <optional>

#include "layout/reading.hpp"
#include "layout/row_queue.hpp"

// A board that is written as its rows. These functions look at the queue and take nothing from it.

namespace tilepdb::input {

struct Grid {
  /// How many rows of the queue it takes.
  std::size_t rows = 0;
  Reading reading = {};
};

/// The rows from `start` on that belong together, right or wrong. If that is one row, the reading
/// is empty. A board's rows bring new numbers, while the next board repeats them, so no empty line
/// is needed between boards.
Grid find_grid(RowQueue& queue, std::size_t start, std::optional<Size> size);

/// A faultless grid whose rows, and perhaps columns, are numbered, as pandas and R print them.
std::optional<Grid> find_numbered_grid(RowQueue& queue);

/// Faultless grids that share their lines, from the left.
std::vector<Grid> find_side_by_side(RowQueue& queue);

/// A grid with one packed row to a line.
std::optional<Grid> find_packed_grid(RowQueue& queue);

}  // namespace tilepdb::input
