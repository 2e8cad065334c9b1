#pragma once

#include "heuristic/walking_table.hpp"
#include "index/grid.hpp"

namespace tilepdb::detail {

/// Reads boards along one axis, for the goals that have their blank on one cell.
class AxisReader {
 public:
  struct Reading {
    Census census;
    WalkingTable::Escapes escapes;
  };

  /// `CensusShape::serves` the size.
  AxisReader(Size size, int blank_home, bool is_by_rows);

  CensusShape shape() const noexcept { return axis_.shape; }

  /// `homes` has the home of the tile on each cell. That of the blank's cell is not read.
  Reading read(const Cell* homes, unsigned blank) const noexcept {
    Reading reading{};
    const Cell* cell = cells_.data();
    for (int line = 0; line < axis_.shape.lines; ++line) {
      std::uint32_t sum = 0;
      for (int place = 0; place < axis_.shape.cells_per_line; ++place, ++cell)
        sum += terms_[*cell][*cell == blank ? no_tile : homes[*cell]];
      reading.census[line] = static_cast<std::uint16_t>(sum);
      reading.escapes[line] = escapes_[sum >> 16];
    }
    return reading;
  }

 private:
  static constexpr Cell no_tile = 31;

  CensusAxis axis_;
  /// Line after line.
  std::vector<Cell> cells_;
  /// [cell][home]. The low half adds to the line's census. The high half adds to a number in base 6
  /// with a digit for each place: 0 for a stranger, or else 1 and the place where the tile belongs.
  std::vector<std::array<std::uint32_t, no_tile + 1>> terms_;
  /// For each such number.
  std::vector<std::uint8_t> escapes_;
};

/// Walking distance with escapes, for the goals that have their blank on one cell.
struct WalkingLookup {
  static constexpr int rows = 0;
  static constexpr int columns = 1;

  int along(int axis, const Cell* homes, unsigned blank) const noexcept {
    const AxisReader::Reading reading = readers[axis].read(homes, blank);
    return WalkingTable::distance(*tables[axis]->entry(reading.census), reading.escapes);
  }
  int estimate(const Cell* homes, unsigned blank) const noexcept {
    return along(rows, homes, blank) + along(columns, homes, blank);
  }

  std::array<AxisReader, 2> readers;
  std::array<std::shared_ptr<const WalkingTable>, 2> tables = {};
};

}  // namespace tilepdb::detail
