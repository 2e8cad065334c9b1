#include "heuristic/walking_lookup.hpp"

namespace tilepdb::detail {
namespace {

/// All but a longest increasing subsequence of the digits that are not 0.
int escapes_for(int order) noexcept {
  std::array<int, CensusShape::most_lines + 1> longest_to{};
  int residents = 0;
  for (; order > 0; order /= 6) {
    const int place = order % 6;
    if (place == 0) continue;
    ++residents;
    longest_to[place] = 1 + *std::max_element(longest_to.begin(), longest_to.begin() + place);
  }
  return residents - std::ranges::max(longest_to);
}

}  // namespace

AxisReader::AxisReader(Size size, int blank_home, bool is_by_rows)
    : axis_(size, blank_home, is_by_rows), cells_(size.cells()), terms_(size.cells()) {
  for (int cell = 0; cell < size.cells(); ++cell) {
    const int line = axis_.line_of[cell];
    const int place = axis_.place_of[cell];
    cells_[line * axis_.shape.cells_per_line + place] = static_cast<Cell>(cell);
    for (int home = 0; home < size.cells(); ++home) {
      const unsigned digit = axis_.line_of[home] == line ? 1 + axis_.place_of[home] : 0;
      terms_[cell][home] = census_units[axis_.line_of[home]] | digit * census_units[place] << 16;
    }
  }
  for (int order = 0; order < 6 * census_units[axis_.shape.cells_per_line - 1]; ++order)
    escapes_.push_back(escapes_for(order));
}

}  // namespace tilepdb::detail
