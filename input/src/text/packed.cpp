#include "text/packed.hpp"

#include <algorithm>
#include <bitset>
#include <string_view>

#include "text/tokens.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t hex_board = 16;

/// Appends a cell for every `digits` characters. Returns whether each of them can be a tile.
bool append_digits(std::string_view text, std::size_t digits, std::uint64_t line,
                   std::vector<Cell>& cells) {
  for (std::size_t place = 0; place < text.size(); place += digits) {
    cells.push_back(classify(text.substr(place, digits)));
    cells.back().line = line;
    if (cells.back().value == Cell::no_tile) return false;
  }
  return true;
}

/// How many of `cells` repeat an earlier one.
std::size_t repeats(std::span<const Cell> cells) {
  std::bitset<100> seen;
  for (const Cell& cell : cells) seen.set(cell.value);
  return cells.size() - seen.count();
}

bool is_small_board(std::span<const Cell> cells) {
  return repeats(cells) == 0 &&
         std::ranges::max(cells, {}, &Cell::value).value + 1 == static_cast<int>(cells.size());
}

}  // namespace

std::optional<std::vector<Cell>> packed_small_board(const Cell& cell) {
  std::vector<Cell> cells;
  const bool is_board = cell.text.size() >= 4 && cell.text.size() <= hex_board &&
                        append_digits(cell.text, 1, cell.line, cells) && is_small_board(cells);
  return is_board ? std::optional(cells) : std::nullopt;
}

std::optional<std::vector<Cell>> packed_board(const Cell& cell) {
  constexpr std::size_t shortest = 6;
  constexpr std::size_t longest = 200;
  if (cell.text.size() < shortest || cell.text.size() > longest) return std::nullopt;
  std::string text = lower_case(cell.text);
  if (text.starts_with("0x") &&
      (text.size() > hex_board || text.size() == 10 || text.size() == 11)) {
    text.erase(0, 2);
    // A number loses its leading zero.
    if (text.size() == hex_board - 1 || text.size() == 8) text.insert(0, "0");
  }
  const std::size_t digits = text.size() > hex_board + 1 ? 2 : 1;
  std::vector<Cell> cells;
  if (text.size() % digits != 0 || !append_digits(text, digits, cell.line, cells)) return {};
  // A count has up to seven digits; a fraction has a dot as well as a zero.
  if (cells.size() < 8) return packed_small_board(cell);
  const bool has_two_blanks = std::ranges::count(cells, 0, &Cell::value) > 1;
  if (has_two_blanks && text.find_first_of(".-") != std::string::npos) return std::nullopt;
  return repeats(cells) <= cells.size() / 4 ? std::optional(cells) : std::nullopt;
}

std::optional<std::vector<Cell>> packed_rows(std::span<const Cell> cells) {
  if (cells.size() < 2) return std::nullopt;
  const std::size_t width = cells[0].text.size();
  if (width < 2 || width * cells.size() > hex_board) return std::nullopt;
  std::vector<Cell> tiles;
  for (const Cell& cell : cells) {
    if (cell.text.size() != width || !append_digits(cell.text, 1, cell.line, tiles)) return {};
    tiles[tiles.size() - width].break_before = Cell::Break::slash;
  }
  const bool is_sure = width == cells.size() && width > 2 && repeats(tiles) <= tiles.size() / 4;
  return is_sure || is_small_board(tiles) ? std::optional(tiles) : std::nullopt;
}

bool may_be_packed_row(const Cell& cell) {
  std::vector<Cell> cells;
  return cell.text.size() <= hex_board / 2 && append_digits(cell.text, 1, cell.line, cells);
}

void append_unpacked(Row row, std::vector<Row>& rows) {
  constexpr int fewest_loose_tiles = 9;
  if (row.filled() >= fewest_loose_tiles) {
    rows.push_back(std::move(row));
    return;
  }
  const auto append = [&](std::vector<Cell> tiles, int column, const Cell* before) {
    Row board = row;
    board.cells = std::move(tiles);
    board.cells[0].column = column;
    board.context.was_packed = true;
    board.is_wordy = false;
    if (before != nullptr && board.context.id.empty()) board.context.id = before->text;
    rows.push_back(std::move(board));
  };
  const std::span<const Cell> cells = row.cells;
  std::size_t length = 0;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    std::optional<std::vector<Cell>> tiles = packed_board(cells[index]);
    // After the first board, a long number is another board only if it is a faultless one.
    if (!tiles || (length > 0 && (tiles->size() != length || repeats(*tiles) > 0))) continue;
    if (row.is_wordy && cells.size() > 1 && tiles->size() != 9 && repeats(*tiles) > 0) continue;
    const Cell* const id = length == 0 && index > 0 ? cells.data() : nullptr;
    length = tiles->size();
    append(std::move(*tiles), cells[index].column, id);
  }
  if (length > 0) return;
  // The rows may have an id before them and other columns after them.
  for (std::size_t start = 0; start < std::min<std::size_t>(cells.size(), 2); ++start) {
    std::size_t end = start;
    while (end < cells.size() && cells[end].text.size() == cells[start].text.size()) ++end;
    if (cells[start].text.size() == 2) continue;  // `12 30` is two tiles, not two rows.
    if (auto tiles = packed_rows(cells.subspan(start, end - start))) {
      append(std::move(*tiles), cells[start].column, start > 0 ? cells.data() : nullptr);
      return;
    }
  }
  rows.push_back(std::move(row));
}

}  // namespace tilepdb::input
