#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "layout/layout.hpp"
#include "records/field.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

RowContext context_of(const Field& field) {
  return {.line = field.line,
          .size = field.size,
          .in_record = true,
          .lists_positions = field.lists_positions};
}

/// Whether faulty text was meant as tiles, unlike a date, a URL or a sentence.
bool looks_like_tiles(std::string_view text) {
  const std::vector<int> numbers = numbers_in(text);
  const auto letters = std::ranges::count_if(text, is_letter);
  const auto digits = std::ranges::count_if(text, is_digit);
  if (numbers.size() == 1)
    return letters == 0 && (digits == 8 || digits == 9) && digits == std::ssize(text);
  const bool has_year = !numbers.empty() && std::ranges::max(numbers) >= 1900;
  return !has_year && digits >= 3 && letters <= digits;
}

std::vector<Reading> read_free_text(const Field& field) {
  std::vector<Reading> boards;
  std::shared_ptr<Reading> goal;
  RowContext context = context_of(field);
  const bool keeps_faults = field.kind == Field::Kind::tiles || looks_like_tiles(field.text);
  // A field has no other columns, so a number that may be a tile too many is one.
  bool has_surplus = false;
  const TextOptions options{{}, [&](auto, const auto&, const std::vector<Remedy>& remedies) {
                              has_surplus |=
                                  !remedies.empty() && remedies[0].setting == "skip-columns";
                            }};
  Layout layout(ByteSource(field.text), options);
  while (std::optional<Reading> reading = layout.next(std::nullopt)) {
    reading->context.line = reading->fault_line = field.line;
    reading->context.in_record = true;
    if (reading->kind == Reading::Kind::size) {
      context.size = reading->context.size;
      context.size.line = field.line;
    } else if (reading->kind == Reading::Kind::blank) {
      context.blank = reading->context.blank;
      context.blank.line = field.line;
    } else if (reading->context.is_goal) {
      goal = std::make_shared<Reading>(std::move(*reading));
    } else if ((is_faultless(*reading) || keeps_faults ||
                (reading->context.was_packed && !reading->error.empty())) &&
               (boards.empty() || boards.back().tiles != reading->tiles)) {
      boards.push_back(std::move(*reading));
    }
  }
  if (has_surplus || (boards.size() > 1 && !std::ranges::all_of(boards, is_faultless))) {
    return {fault(detail::quoted_text(field.text) +
                      " is not one board: a tile is missing, repeated or one too many",
                  context)};
  }
  if (boards.empty() && goal && is_faultless(*goal)) boards.push_back(*std::exchange(goal, {}));
  for (Reading& board : boards) {
    context.was_packed = board.context.was_packed;
    context.is_goal = board.context.is_goal;
    context.may_be_goal = &board != boards.data();
    context.lists_positions = board.context.lists_positions;
    const StatedSize own = std::exchange(board.context, context).size;
    if (own) board.context.size = {own.kind, own.first, own.second, field.line};
    board.entries.clear();
    board.lines = {};
    board.goal = goal;
  }
  return boards;
}

}  // namespace

std::vector<Cell> cells_of(std::string_view text, char separator) {
  std::vector<Cell> cells;
  cells.reserve(text.size() / 2 + 1);
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    if (end > start) cells.push_back(classify(text.substr(start, end - start)));
    start = end + 1;
  }
  return cells;
}

void fold_into_tiles(Field& list) {
  const auto is_short = [](const Field& item) {
    const std::string_view text = trimmed(item.text);
    if (item.kind != Field::Kind::text || text.find_first_of(", /\t\n") != std::string_view::npos)
      return false;
    return text.size() <= 3 ||
           (text.size() <= 24 && classify(text).value >= 0 && classify(text).value <= most_cells &&
            (text[0] != '0' || text[1] == '.' || text[1] == 'x'));
  };
  if (list.items.empty() || !std::ranges::all_of(list.items, is_short)) return;
  for (const Field& item : std::exchange(list.items, {})) {
    std::string text = detail::printable(trimmed(item.text));
    fold_look_alikes(text);
    if (!list.text.empty()) list.text += ',';
    list.text += text.empty() || text == "#" ? "null" : text;
  }
  list.kind = Field::Kind::tiles;
}

std::vector<Reading> read_boards(const Field& field) {
  const std::string_view text = trimmed(field.text);
  // Programs that take a packed board for a number may write it as 35142786.0 or 3.5142786E+07.
  if (text.size() >= 10 &&
      (text.ends_with(".0") || text.find_first_of("eE") != std::string_view::npos) &&
      text.find('.') != std::string_view::npos) {
    double number = 0;
    const char* const end = text.data() + text.size();
    const bool is_number = std::from_chars(text.data(), end, number).ptr == end;
    if (is_number && number >= 1e7 && number < 1e9 && number == std::floor(number)) {
      return read_boards({.text = std::to_string(static_cast<int>(number)), .line = field.line});
    }
  }
  // A field has no other columns, so plain numbers are all tiles.
  const bool is_plain = text.find_first_not_of("0123456789 ") == std::string_view::npos;
  if (field.kind == Field::Kind::tiles || is_plain) {
    const std::vector<Cell> cells = cells_of(text, is_plain ? ' ' : ',');
    const auto is_packed = [](const Cell& cell) {
      return cell.text.size() >= 3 &&
             cell.text.find_first_not_of("0123456789abcdefABCDEFx_") == std::string::npos;
    };
    if (cells.empty()) return {};
    if (!std::ranges::all_of(cells, is_packed) && cells.size() > 1)
      return {read_tiles(cells, context_of(field))};
  }
  if (std::ranges::count_if(text, is_digit) < 3) return {};
  // A length or a time may happen to hold each digit once, as 1.23 and 1230 do.
  const bool is_figure =
      numbers_in(text).size() <= 2 && text.size() < 8 && text.find('.') != std::string_view::npos;
  return is_figure ? std::vector<Reading>() : read_free_text(field);
}

std::optional<Reading> read_rows(const Field& list) {
  constexpr std::size_t most_joined = 1000;
  const auto are_all = [&](Field::Kind kind) {
    return std::ranges::count(list.items, kind, &Field::kind) == std::ssize(list.items);
  };
  if (list.items.size() < 2 || list.items.size() > most_joined) return std::nullopt;
  if (are_all(Field::Kind::text)) {
    Field joined{.line = list.line};
    for (const Field& row : list.items) joined.text += row.text + "\n";
    std::vector<Reading> boards = read_free_text(joined);
    return boards.size() == 1 && boards[0].shape ? std::optional(std::move(boards[0]))
                                                 : std::nullopt;
  }
  if (!are_all(Field::Kind::tiles)) return std::nullopt;
  std::vector<Cell> cells;
  int width = 0;
  int height = 0;
  for (const Field& item : list.items) {
    const std::vector<Cell> row = cells_of(item.text, ',');
    if (++height == 1) width = static_cast<int>(row.size());
    if (std::ssize(row) != width) return ragged_row(height, row.size(), width, context_of(list));
    cells.insert(cells.end(), row.begin(), row.end());
  }
  Reading reading = read_tiles(cells, context_of(list));
  reading.shape = Size{width, height};
  return reading;
}

}  // namespace tilepdb::input
