#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "tilepdb/board.hpp"

// Walking distance sees the puzzle along one axis at a time. Take the rows. A *census* says only
// how many of each row's tiles belong in each row. Sideways moves do not change it, and an upward
// or downward move takes any one tile of a neighbouring row into the blank's. The fewest such moves
// to the goal's census is a bound on the vertical moves of a solution, and the columns give another
// on the horizontal ones. The two add up.
namespace tilepdb::detail {

/// One axis of a goal, numbered from the end that is nearer to its blank.
struct CensusShape {
  static constexpr int most_lines = 5;

  int lines = 0;
  int cells_per_line = 0;
  /// The line in which the goal has its blank.
  int blank_line = 0;

  static bool serves(Size size) noexcept { return std::max(size.width, size.height) <= most_lines; }
  friend auto operator<=>(const CensusShape&, const CensusShape&) = default;
};

/// How the cells of a board lie along one axis.
struct CensusAxis {
  CensusAxis(Size size, int blank_home, bool is_by_rows);

  CensusShape shape;
  /// For each cell: its line, and its place in that.
  std::vector<std::uint8_t> line_of;
  std::vector<std::uint8_t> place_of;
};

/// For each line, a number in base 6 whose digit h counts its tiles that belong in line h.
using Census = std::array<std::uint16_t, CensusShape::most_lines>;
inline constexpr Census census_units{1, 6, 36, 216, 1296};
inline constexpr int line_code_count = 6 * census_units.back();

/// Numbers the censuses of one shape from 0, with no gaps: 24,964 for 4x4, and 65,650,495 for 5x5.
class CensusIndex {
 public:
  explicit CensusIndex(CensusShape shape);

  CensusShape shape() const noexcept { return shape_; }
  std::uint32_t count() const noexcept { return count_; }
  Census goal() const noexcept { return goal_; }

  std::uint32_t rank(const Census& census) const noexcept {
    std::uint32_t rank = 0;
    unsigned left = all_tiles_;
    // The last line holds whatever is left.
    for (int line = 0; line + 1 < shape_.lines; left -= census[line++])
      rank += offsets_[first_offsets_[left] + numbers_[census[line]]];
    return rank;
  }

  /// A census in one word, and back.
  std::uint32_t pack(const Census& census) const noexcept;
  Census unpack(std::uint32_t packed) const noexcept;

  /// Calls `visit(next census, the line that the tile leaves, its home line)` for each move.
  template <typename Visit>
  void for_each_move(Census census, Visit visit) const {
    int blank = 0;
    while (numbers_[census[blank]] < full_lines_) ++blank;
    for (const int line : {blank - 1, blank + 1}) {
      if (line < 0 || line == shape_.lines) continue;
      for (unsigned left = homes_[numbers_[census[line]]]; left != 0; left &= left - 1) {
        const int home = std::countr_zero(left);
        Census next = census;
        next[line] -= census_units[home];
        next[blank] += census_units[home];
        visit(next, line, home);
      }
    }
  }

 private:
  std::uint32_t count_ways(unsigned left, std::vector<std::uint32_t>& known);

  CensusShape shape_;
  Census goal_{};
  unsigned all_tiles_ = 0;
  /// What one line can hold: first the `full_lines_` ways without the blank, then those with it.
  /// Each has its code and, as bits, the home lines among its tiles. `numbers_` goes by code.
  std::vector<std::uint16_t> codes_;
  std::vector<std::uint8_t> homes_;
  std::vector<std::uint8_t> numbers_;
  unsigned full_lines_ = 0;
  /// [first_offsets_[the tiles left for this line and the later ones] + this line's number]: how
  /// many ways to fill those lines come before it.
  std::vector<std::uint32_t> first_offsets_;
  std::vector<std::uint32_t> offsets_;
  std::uint32_t count_ = 0;
};

}  // namespace tilepdb::detail
