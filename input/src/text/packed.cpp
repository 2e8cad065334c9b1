#include <algorithm>
#include <bitset>
#include <string_view>
#include <utility>

#include "text/tokens.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t hex_board = 16;
constexpr std::size_t base_36 = 36;

/// Appends a tile for every `digits` characters of `text`, which are those of `cell`. Returns
/// whether each is a digit, a blank or a wall. On a board of `count` cells, x may be either.
bool append_digits(std::string_view text, std::size_t digits, std::size_t count, const Cell& cell,
                   std::vector<Cell>& cells) {
  for (std::size_t place = 0; place < text.size(); place += digits) {
    Cell& tile = cells.emplace_back(classify(text.substr(place, digits)));
    const int letter = (text[place] | 0x20) - 'a' + 10;
    if (digits == 1 && letter > 15 && letter < 36 &&
        (tile.is_word() || std::cmp_less(letter, count))) {
      tile.kind = Cell::Kind::letter;
      tile.value = letter;
    }
    tile.line = cell.line;
    tile.entry = cell.entry;
    tile.follows_arrow = cell.follows_arrow && place == 0;
    if (tile.value == Cell::no_tile && tile.text != "=") return false;
  }
  return true;
}

/// How many of `cells` repeat an earlier one or are too large. The blank may be the largest.
std::size_t misfits(std::span<const Cell> cells) {
  std::bitset<100> seen;
  for (const Cell& cell : cells) {
    if (cell.value >= 0 && cell.value <= std::ssize(cells)) seen.set(cell.value);
  }
  return cells.size() - seen.count() - std::ranges::count(cells, "=", &Cell::text);
}

bool is_nearly_right(std::span<const Cell> cells) { return misfits(cells) <= cells.size() / 4; }

bool is_small_board(std::span<const Cell> cells) {
  return misfits(cells) == 0 && std::ranges::max(cells, {}, &Cell::value).value < std::ssize(cells);
}

}  // namespace

bool may_be_packed(const Cell& cell) {
  return cell.text.size() >= 6 && std::ranges::count_if(cell.text, is_digit) >= 6 &&
         std::ranges::count(cell.text, '-') < 2 &&
         (cell.is_word() || cell.text.find('.') == std::string::npos);
}

// Letters alone are a row only if they are in one case and differ, as few words do.
bool may_be_packed_row(const Cell& cell) {
  const std::string& text = cell.text;
  const std::size_t cells_in_all = std::max<std::size_t>(text.size() * text.size(), 20);
  std::vector<Cell> cells;
  if (text.size() > hex_board / 2 || !append_digits(text, 1, 0, cell, cells)) return false;
  const int largest = cells.empty() ? 0 : std::ranges::max(cells, {}, &Cell::value).value;
  const auto is_odd = [&](char symbol) {
    return std::ranges::count(text, symbol) > 1 || (symbol & 0x20) != (text[0] & 0x20);
  };
  return largest < 16 ||
         (text.size() >= 4 && text.size() <= 6 && std::cmp_less(largest, cells_in_all) &&
          (std::ranges::any_of(text, is_digit) || std::ranges::none_of(text, is_odd)));
}

std::optional<std::vector<Cell>> packed_small_board(const Cell& cell) {
  std::vector<Cell> cells;
  const std::size_t count = cell.text.size();
  const bool is_board = count >= 4 && count <= base_36 &&
                        append_digits(cell.text, 1, count, cell, cells) && is_small_board(cells);
  return is_board ? std::optional(cells) : std::nullopt;
}

std::optional<std::vector<Cell>> packed_board(const Cell& cell) {
  if (cell.text.size() < 6 || cell.text.size() > 200) return std::nullopt;
  if (auto faultless = packed_small_board(cell)) return faultless;
  std::string text = cell.text;
  const bool has_prefix = text[0] == '0' && (text[1] | 0x20) == 'x';
  if (has_prefix && (text.size() > hex_board || text.size() == 10 || text.size() == 11)) {
    text.erase(0, 2);
    // A number loses its leading zero.
    if (text.size() == hex_board - 1 || text.size() == 8) text.insert(0, "0");
  }
  const std::size_t digits =
      text.size() > hex_board + 1 && std::ranges::count_if(text, is_letter) <= 2 ? 2 : 1;
  std::vector<Cell> cells;
  // A count has up to seven digits; a fraction has a dot as well as a zero.
  if (text.size() < 8 || text.size() % digits != 0 ||
      !append_digits(text, digits, text.size(), cell, cells))
    return {};
  const bool has_two_blanks = std::ranges::count(cells, 0, &Cell::value) > 1;
  if (has_two_blanks && text.find_first_of(".-") != std::string::npos) return std::nullopt;
  return is_nearly_right(cells) ? std::optional(cells) : std::nullopt;
}

std::optional<std::vector<Cell>> packed_rows(std::span<const Cell> cells) {
  if (cells.size() < 2) return std::nullopt;
  const std::size_t width = cells[0].text.size();
  if (width < 2 || width * cells.size() > base_36) return std::nullopt;
  std::vector<Cell> tiles;
  for (const Cell& cell : cells) {
    if (cell.text.size() != width ||
        !append_digits(cell.text, 1, width * cells.size(), cell, tiles))
      return {};
    tiles[tiles.size() - width].break_before = Cell::Break::slash;
  }
  const bool is_sure = width == cells.size() && width > 2 && is_nearly_right(tiles);
  return is_sure || is_small_board(tiles) ? std::optional(tiles) : std::nullopt;
}

std::vector<Row> unpacked(Row row, Ledger& ledger) {
  std::vector<Cell> cells = std::exchange(row.cells, {});
  std::vector<Row> rows;
  const auto append = [&](std::vector<Cell> tiles, std::size_t index) {
    Row& board = rows.emplace_back(row);
    board.cells = std::move(tiles);
    board.cells[0].column = cells[index].column;
    board.context.was_packed = true;
    board.is_wordy = false;
    // `4,3,` or `4x3` before the tiles is the size. The first column before that is the id.
    StatedSize size = index > 0 ? size_in(cells[index - 1].text) : StatedSize{};
    const bool has_sides =
        index > 1 && cells[index - 2].value * cells[index - 1].value == std::ssize(board.cells) &&
        cells[index - 1].is_number();
    if (has_sides)
      size = {StatedSize::Kind::width_first, cells[index - 2].value, cells[index - 1].value};
    size.line = cells[index].line;
    board.context.size = size;
    if (has_sides) ledger.use({&cells[index - 2], 2});
    if (rows.size() == 1 && index > (has_sides ? 2U : size ? 1U : 0U))
      board.context.id = cells[0].text;
  };
  const auto is_tile = [](const Cell& cell) { return cell.is_filled() && cell.text.size() < 4; };
  const bool has_loose_tiles = std::ranges::count_if(cells, is_tile) >= 9;
  for (std::size_t index = 0; index < cells.size() && !has_loose_tiles; ++index) {
    std::optional<std::vector<Cell>> tiles = packed_board(cells[index]);
    if (!tiles) continue;
    // After the first board, a long number is another board only if it is a faultless one.
    const bool is_first = rows.empty() && (!row.is_wordy || cells.size() == 1 ||
                                           tiles->size() == 9 || tiles->size() > 15);
    if ((is_first || misfits(*tiles) == 0) &&
        (rows.empty() || tiles->size() >= 9 || tiles->size() == rows[0].cells.size()))
      append(std::move(*tiles), index);
  }
  // The rows may have an id before them and other columns after them.
  for (std::size_t start = 0; start < std::min<std::size_t>(cells.size(), 2) && rows.empty();
       ++start) {
    std::size_t end = start;
    while (end < cells.size() && cells[end].text.size() == cells[start].text.size()) ++end;
    // `12 30` is two tiles, not two rows.
    if (cells[start].text.size() == 2 || has_loose_tiles) continue;
    if (auto tiles = packed_rows(std::span(cells).subspan(start, end - start)))
      append(std::move(*tiles), start);
  }
  if (rows.empty()) rows.emplace_back(std::move(row)).cells = std::move(cells);
  return rows;
}

}  // namespace tilepdb::input
