#include "layout/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cmath>

#include "text/labels.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

/// The value that stands for the blank: 0, else a lone B or E, else the number of cells.
int blank_value(std::span<const Cell> cells) {
  int letters = 0;
  int letter = 0;
  for (const Cell& cell : cells) {
    if (cell.value == 0) return 0;
    if (cell.kind != Cell::Kind::letter) continue;
    ++letters;
    letter = cell.value;
  }
  return letters == 1 && (letter == 0xB || letter == 0xE) ? -letter
                                                          : static_cast<int>(cells.size());
}

int tile_of(const Cell& cell, int blank) {
  const bool is_blank =
      cell.value == blank || (cell.kind == Cell::Kind::letter && cell.value == -blank);
  return is_blank ? 0 : cell.value;
}

/// The first cell that is out of range or repeats another, or null.
const Cell* first_fault(std::span<const Cell> cells) {
  const int blank = blank_value(cells);
  const int limit = std::min(static_cast<int>(cells.size()), most_cells);
  std::bitset<most_cells> seen;
  for (const Cell& cell : cells) {
    const int tile = tile_of(cell, blank);
    if (tile < 0 || tile >= limit || seen[tile]) return &cell;
    seen.set(tile);
  }
  return nullptr;
}

/// Programs that count tiles from 0 write the blank as -1 or as no value. Returns such tiles
/// counted from 1. With any other mark, a 0 is more likely a second blank.
std::optional<std::vector<Cell>> counted_from_one(std::span<const Cell> cells) {
  const auto is_blank = [](const Cell& cell) {
    return cell.kind == Cell::Kind::mark &&
           (cell.text.starts_with("-1") || is_any(lower_case(cell.text), {"none", "null", "nil"}));
  };
  if (std::ranges::count_if(cells, is_blank) != 1) return std::nullopt;
  std::vector<Cell> shifted(cells.begin(), cells.end());
  for (Cell& cell : shifted) cell.value += cell.kind == Cell::Kind::number ? 1 : 0;
  return is_board(shifted) ? std::optional(shifted) : std::nullopt;
}

}  // namespace

bool is_board(std::span<const Cell> cells) {
  return cells.size() >= 4 && first_fault(cells) == nullptr;
}

Reading fault(std::string error, RowContext context, std::vector<Remedy> remedies) {
  const std::uint64_t line = context.line;
  return {.context = std::move(context),
          .error = std::move(error),
          .remedies = std::move(remedies),
          .fault_line = line};
}

Reading read_tiles(std::span<const Cell> cells, RowContext context) {
  const Cell* culprit = first_fault(cells);
  if (culprit != nullptr) {
    if (const auto shifted = counted_from_one(cells)) {
      Reading reading = read_tiles(*shifted, std::move(context));
      reading.has_doubtful_null =
          std::ranges::none_of(cells, [](const Cell& cell) { return cell.text.starts_with("-1"); });
      return reading;
    }
  }
  Reading reading = fault("", std::move(context));
  reading.is_permutation = culprit == nullptr && cells.size() >= 4;
  const int blank = blank_value(cells);
  reading.has_numbered_blank = blank > 0;
  reading.tiles.reserve(cells.size());
  for (const Cell& cell : cells) {
    reading.tiles.push_back(tile_of(cell, blank));
    if (cell.value != Cell::no_tile || !reading.error.empty()) continue;
    const bool is_one_letter = cell.text.size() == 1 && is_letter(cell.text[0]);
    reading.error = detail::quoted_text(cell.text) + " is not a tile" +
                    (is_one_letter ? ": write numbers, not letters" : "");
    culprit = &cell;
  }
  if (culprit != nullptr && culprit->line != 0) reading.fault_line = culprit->line;
  return reading;
}

int square_side(int cells) {
  const auto side = static_cast<int>(std::lround(std::sqrt(cells)));
  return side * side == cells ? side : 0;
}

std::string ragged_row(int row, int cells, int expected) {
  return fmt::format("row {} has {} cell{} where the board is {} wide", row, cells,
                     cells == 1 ? "" : "s", expected);
}

}  // namespace tilepdb::input
