#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cmath>

#include "text/labels.hpp"
#include "text/row.hpp"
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

bool is_remark(std::span<const Cell> cells) {
  const auto are_numbers = [](const Cell& left, const Cell& right) {
    return left.is_number() && right.is_number();
  };
  const auto is_long = [](const Cell& cell) {
    return std::ranges::count_if(cell.text, is_letter) > 1;
  };
  return std::ranges::adjacent_find(cells, are_numbers) == cells.end() &&
         std::ranges::none_of(cells, may_be_packed) &&
         (std::ranges::any_of(cells, is_long) ||
          (cells.size() > 1 && std::ranges::none_of(cells, &Cell::is_number)));
}

bool is_solution(std::span<const Cell> cells, const Reading& board) {
  std::vector<int> tiles;
  for (const Cell& cell : cells) {
    if (cell.is_filled()) tiles.push_back(cell.value);
  }
  const int side = square_side(static_cast<int>(board.tiles.size()));
  const Size size = board.shape.value_or(Size{side, side});
  if (!is_faultless(board) || tiles.empty() || std::ranges::min(tiles) < 1 ||
      std::min(size.width, size.height) < 2 || std::max(size.width, size.height) > Size::max_side)
    return false;
  const auto solves = [&] {
    const PlayedMoves played = play_moves({Notation::numbers, {}, tiles}, Board(size, board.tiles));
    return played.fault.empty() && (tiles.size() > 4 || played.end == Board::blank_last(size) ||
                                    played.end == Board::blank_first(size));
  };
  if (solves()) return true;
  const int length = tiles[0];
  tiles.erase(tiles.begin());
  return length == std::ssize(tiles) && solves();
}

Reading named_goal(std::string name, RowContext context) {
  context.is_goal = true;
  return {.kind = Reading::Kind::goal_name, .context = std::move(context), .text = std::move(name)};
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
  if (const auto shifted = culprit != nullptr ? counted_from_one(cells) : std::nullopt) {
    Reading reading = read_tiles(*shifted, std::move(context));
    reading.has_doubtful_null =
        std::ranges::none_of(cells, [](const Cell& cell) { return cell.text.starts_with("-1"); });
    return reading;
  }
  Reading reading = fault("", std::move(context));
  reading.is_permutation = culprit == nullptr && cells.size() >= 4;
  const int blank = blank_value(cells);
  reading.has_numbered_blank = blank > 0;
  reading.context.follows_arrow = !cells.empty() && cells[0].follows_arrow;
  if (!cells.empty() && cells[0].is_row) reading.shape = Size{1, static_cast<int>(cells.size())};
  if (!cells.empty()) reading.lines = {cells[0].line, cells.back().line};
  reading.tiles.reserve(cells.size());
  reading.entries.reserve(cells.size());
  for (const Cell& cell : cells) {
    reading.tiles.push_back(tile_of(cell, blank));
    reading.entries.push_back(cell.entry);
    reading.has_zero = reading.has_zero || (cell.is_number() && cell.value == 0);
    if (cell.value != Cell::no_tile || (!reading.error.empty() && cell.text != "=")) continue;
    reading.error = detail::quoted_text(cell.text) + " is not a tile";
    if (cell.text.size() == 1 && is_letter(cell.text[0]))
      reading.error += ": write numbers, not letters";
    if (cell.text == "=") reading.error += " but a wall, and walls are not supported";
    culprit = &cell;
  }
  const auto is_numbered = [](const Cell& cell) { return cell.is_number() && cell.value > 0; };
  if (std::ranges::none_of(cells, is_numbered) &&
      std::ranges::count(cells, Cell::Kind::letter, &Cell::kind) > 2)
    reading.error = "these tiles are letters: number them from 1, and write 0 for the blank";
  if (culprit != nullptr && culprit->line != 0) reading.fault_line = culprit->line;
  return reading;
}

int square_side(int cells) {
  const auto side = static_cast<int>(std::lround(std::sqrt(cells)));
  return side * side == cells ? side : 0;
}

Reading ragged_row(std::size_t row, std::size_t cells, std::size_t expected, RowContext context) {
  return fault(fmt::format("row {} has {} cell{} where the board is {} wide", row, cells,
                           cells == 1 ? "" : "s", expected),
               std::move(context));
}

}  // namespace tilepdb::input
