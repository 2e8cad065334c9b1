#pragma once

#include <span>

#include "layout/reading.hpp"

namespace tilepdb::input {

/// Lines up the cells of two or more rows as one board. Borders, unused columns and words at the
/// sides are dropped, and a gap where the blank should be becomes the blank.
Reading align_rows(std::span<const Row* const> rows);

}  // namespace tilepdb::input
