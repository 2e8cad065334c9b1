#include "heuristic/census_index.hpp"

namespace tilepdb::detail {
namespace {

int digit_of(unsigned code, int home) noexcept {
  return static_cast<int>(code / census_units[home] % 6);
}

int tiles_in(unsigned code) noexcept {
  int tiles = 0;
  for (int home = 0; home < CensusShape::most_lines; ++home) tiles += digit_of(code, home);
  return tiles;
}

bool fits_within(unsigned part, unsigned whole) noexcept {
  for (int home = 0; home < CensusShape::most_lines; ++home) {
    if (digit_of(part, home) > digit_of(whole, home)) return false;
  }
  return true;
}

}  // namespace

CensusAxis::CensusAxis(Size size, int blank_home, bool is_by_rows)
    : shape{is_by_rows ? size.height : size.width, is_by_rows ? size.width : size.height} {
  const auto line = [&](int cell) { return is_by_rows ? cell / size.width : cell % size.width; };
  const bool is_flipped = 2 * line(blank_home) >= shape.lines;
  for (int cell = 0; cell < size.cells(); ++cell) {
    line_of.push_back(is_flipped ? shape.lines - 1 - line(cell) : line(cell));
    place_of.push_back(is_by_rows ? cell % size.width : cell / size.width);
  }
  shape.blank_line = line_of[blank_home];
}

CensusIndex::CensusIndex(CensusShape shape)
    : shape_(shape), numbers_(line_code_count), first_offsets_(line_code_count) {
  for (int line = 0; line < shape.lines; ++line) {
    goal_[line] = census_units[line] * (shape.cells_per_line - (line == shape.blank_line ? 1 : 0));
    all_tiles_ += goal_[line];
  }
  for (const int tiles : {shape.cells_per_line, shape.cells_per_line - 1}) {
    full_lines_ = codes_.size();
    for (unsigned code = 0; code < 6U * census_units[shape.lines - 1]; ++code) {
      if (tiles_in(code) != tiles) continue;
      numbers_[code] = codes_.size();
      codes_.push_back(code);
      std::uint8_t& homes = homes_.emplace_back();
      for (int home = 0; home < shape.lines; ++home) homes |= (digit_of(code, home) > 0) << home;
    }
  }
  std::vector<std::uint32_t> known(line_code_count);
  count_ = count_ways(all_tiles_, known);
}

// The number of tiles that are left tells how many lines are, and whether the blank is among them.
// NOLINTNEXTLINE(misc-no-recursion): one level for each line.
std::uint32_t CensusIndex::count_ways(unsigned left, std::vector<std::uint32_t>& known) {
  const int tiles = tiles_in(left);
  if (tiles <= shape_.cells_per_line) return 1;
  if (known[left] != 0) return known[left];
  const std::size_t first = first_offsets_[left] = offsets_.size();
  const std::size_t choices = tiles % shape_.cells_per_line == 0 ? full_lines_ : codes_.size();
  offsets_.resize(first + choices);
  std::uint32_t ways = 0;
  for (std::size_t number = 0; number < choices; ++number) {
    offsets_[first + number] = ways;
    if (fits_within(codes_[number], left)) ways += count_ways(left - codes_[number], known);
  }
  return known[left] = ways;
}

std::uint32_t CensusIndex::pack(const Census& census) const noexcept {
  std::uint32_t packed = 0;
  for (int line = 0; line + 1 < shape_.lines; ++line)
    packed |= std::uint32_t{numbers_[census[line]]} << 8 * line;
  return packed;
}

Census CensusIndex::unpack(std::uint32_t packed) const noexcept {
  Census census{};
  unsigned left = all_tiles_;
  for (int line = 0; line + 1 < shape_.lines; left -= census[line++])
    census[line] = codes_[packed >> 8 * line & 255];
  census[shape_.lines - 1] = left;
  return census;
}

}  // namespace tilepdb::detail
