#include "layout/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/packed.hpp"

namespace tilepdb::input {
namespace {

/// Enough for three of the largest boards.
constexpr std::size_t longest_sequence = 800;
constexpr int longest_side = Size::max_database_cells / Size::min_side;

bool has_large_number(const Row& row) {
  return std::ranges::any_of(row.cells, [](const Cell& cell) {
    return cell.value > most_cells || cell.kind == Cell::Kind::figure;
  });
}

/// Whether a row that is no board is a title, a date or a header rather than a faulty board.
bool is_title(const Row& row) {
  const auto is_number = [](const Cell& cell) { return cell.kind == Cell::Kind::number; };
  if (std::ranges::none_of(row.cells, is_number)) return true;
  if (row.context.is_goal || (row.context.is_start && row.filled() < 6 && !has_large_number(row)))
    return false;
  const auto is_year = [](const Cell& cell) { return cell.value >= 1900 && cell.value < 2200; };
  if (std::ranges::any_of(row.cells, is_year)) return row.filled() < 9;
  return row.is_wordy && (row.filled() < 6 || has_large_number(row)) && row.filled() < 8;
}

/// Whether `row` numbers the columns of a table whose first column, the ids, has no name.
bool is_numbered_header(const Row& row, const Row* next) {
  if (next == nullptr || next->cells.size() != row.cells.size() || !row.cells[0].is_empty() ||
      next->cells[0].is_empty() || next->cells[0].value > 1) {
    return false;
  }
  for (int column = 1; column < std::ssize(row.cells); ++column) {
    if (row.cells[column].is_empty() || row.cells[column].value != column - 1) return false;
  }
  return true;
}

/// Whether a board two wide only seems to start with the row that gives its size: the board is
/// whole again one row later, and ends there.
bool starts_with_its_size(RowQueue& queue, const Grid& grid) {
  const std::vector<int>& tiles = grid.reading.tiles;
  if (grid.reading.shape->width != 2 || tiles[0] * tiles[1] != std::ssize(tiles) || tiles[0] == 1)
    return false;
  const Row* const extra = queue.peek_continuation(grid.rows, Wait::briefly);
  return extra != nullptr && !extra->after_gap &&
         find_grid(queue, 1, std::nullopt).reading.is_permutation &&
         !find_grid(queue, grid.rows, std::nullopt).reading.is_permutation;
}

/// Refuses a rectangle that may as well be a square board, cut short or wrapped.
void check_shape(RowQueue& queue, Grid& grid, int lone_number) {
  Reading& reading = grid.reading;
  const Size shape = *reading.shape;
  if (shape.height >= shape.width) return;
  // Above several boards, a lone number is their count.
  const bool is_side =
      lone_number > 1 && (lone_number == shape.width || lone_number * lone_number == shape.cells());
  if (reading.has_numbered_blank && reading.tiles.back() == 0) {
    reading.error =
        fmt::format("there is no blank. If {} stands for it, give the size", shape.cells());
  } else if (is_side && queue.peek(grid.rows, Wait::briefly) == nullptr) {
    reading.error = fmt::format(
        "the side is given as {}, but the rows make a {} board. Correct them, or give the size",
        lone_number, to_string(shape));
  }
  if (!reading.error.empty()) reading.remedies = {{"size", to_string(shape)}};
}

Reading size_statement(StatedSize size, const RowContext& context) {
  size.line = context.line;
  return {Row::Kind::size, {.line = context.line, .size = size, .in_comment = context.in_comment}};
}

/// For a row of any kind but `cells`.
Reading statement(Row& row) {
  if (row.reading) return std::move(*row.reading);
  return {.kind = row.kind,
          .context = row.context,
          .goal_name = row.cells.empty() ? "" : row.cells[0].text};
}

/// Drops the empty cells of `8,,1,,3`: there are too many for a blank.
void drop_spacers(Row& row) {
  if (2 * std::ranges::count_if(row.cells, &Cell::is_empty) < row.filled()) return;
  for (std::size_t index = 1; index < row.cells.size(); ++index) {
    if (row.cells[index].is_filled() && row.cells[index - 1].is_filled()) return;
  }
  std::erase_if(row.cells, [](const Cell& cell) { return cell.is_empty(); });
}

}  // namespace

// Above the only board, or again above the next, a number is no id: it is a size or a count.
void Layout::check_bare_number(Grid& grid) {
  Reading& reading = grid.reading;
  const int number = std::exchange(bare_number_, 0);
  const int cells = static_cast<int>(reading.tiles.size());
  if (number < 2 || number > Size::max_side || !reading.is_permutation || !reading.error.empty())
    return;
  const bool is_a_side = reading.shape
                             ? number == reading.shape->width || number == reading.shape->height
                             : cells % number == 0 && square_side(cells) == 0;
  if (is_a_side || number * number == cells || number == cells || number + 1 == cells) return;
  const Row* const next = queue_.peek(grid.rows, Wait::briefly);
  const bool is_only =
      !has_board_ && (next == nullptr ? queue_.has_ended() : next->context.is_goal);
  const bool is_repeated = next != nullptr && next->kind == Row::Kind::cells && next->is_single() &&
                           !next->is_wordy && next->first().value == number;
  if (!is_only && !is_repeated && number != refused_number_) return;
  refused_number_ = number;
  reading.error = fmt::format(
      "the {} above this board of {} cells is neither its size nor the count of the boards. "
      "Correct it, or give the size",
      number, cells);
  const int side = square_side(cells);
  reading.remedies = {{"size", reading.shape || side > 0
                                   ? to_string(reading.shape.value_or(Size{side, side}))
                                   : ""}};
}

void Layout::take(Grid grid) {
  for (std::size_t row = 0; row < grid.rows; ++row) {
    if (queue_[row].context.is_near_hash) grid.reading.context.is_near_hash = true;
  }
  follows_one_line_board_ = queue_[0].kind == Row::Kind::cells &&
                            grid.reading.kind == Row::Kind::cells &&
                            queue_[grid.rows - 1].context.line == queue_[0].context.line;
  ready_.push_back(std::move(grid.reading));
  queue_.pop(grid.rows);
}

// The rest of a board that is far too large would give the same refusal again and again.
void Layout::take_faulty(Grid grid) {
  const int width = queue_[0].filled();
  take(std::move(grid));
  if (width <= Size::max_side) return;
  Reading& reading = ready_.back();
  for (const Row* rest = nullptr;
       (rest = queue_.peek(0, Wait::briefly)) != nullptr && rest->filled() == width &&
       has_large_number(*rest) && !rest->after_gap;
       queue_.pop()) {
    if (reading.shape) reading.shape->height = std::min(reading.shape->height + 1, Cell::largest);
    reading.fault_line = reading.context.line;
  }
}

void Layout::take_together(std::vector<Reading> boards, std::size_t rows) {
  for (Reading& board : boards) ready_.push_back(std::move(board));
  follows_one_line_board_ = rows == 1;
  queue_.pop(rows);
}

void Layout::skip_front() {
  goal_is_pending_ = goal_is_pending_ || queue_[0].context.is_goal;
  queue_.pop();
}

void Layout::take_framed(std::span<const Cell> cells, const Framing& framing) {
  RowContext context = queue_[0].context;
  for (int index = 0; index < framing.boards; ++index) {
    const std::span<const Cell> tiles = cells.subspan(framing.start(index), framing.cells);
    context.line = std::max(tiles[0].line, context.line);
    ready_.push_back(read_tiles(tiles, context));
    context.is_goal = context.is_start = context.may_be_goal = false;
    context.id.clear();
  }
}

bool Layout::read_sequence(std::optional<Size> size) {
  std::vector<Cell> cells;
  const auto extend = [&](Wait wait) {
    const Row* const row = queue_.peek_continuation(cells.size(), wait);
    if (row == nullptr || !row->is_single() || cells.size() == longest_sequence ||
        (!cells.empty() && (row->after_gap || row->is_wordy))) {
      return false;
    }
    cells.push_back(row->first());
    return true;
  };
  std::optional<Framing> framing;
  for (Wait wait = Wait::briefly; extend(wait);) {
    while (extend(Wait::briefly)) continue;
    const bool goes_on = cells.size() == longest_sequence;
    framing = goes_on && framing_ ? framing_ : find_framing(cells, size, goes_on);
    if (framing && (framing->cells > 4 || size)) break;
    wait = framing ? Wait::for_more : Wait::forever;
  }
  framing_.reset();
  if (cells.size() < 4) return false;
  // A size or a count may stand above packed rows.
  const auto is_packed_row = [](const Cell& cell) { return cell.text.size() >= 3; };
  if (!framing && !is_packed_row(cells[0]) &&
      std::all_of(cells.begin() + 2, cells.begin() + 4, is_packed_row))
    return false;
  std::size_t used = cells.size();
  if (!framing) {
    const int count = static_cast<int>(cells.size());
    const bool has_side = cells[0].value == square_side(count - 1);
    framing = Framing{.head = has_side ? 1 : 0, .cells = has_side ? count - 1 : count, .boards = 1};
  } else if (cells.size() == longest_sequence) {
    used = framing->start(framing->boards) - framing->prefix;
    framing_ = framing;
    framing_->head = 0;
    framing_->boards = static_cast<int>(longest_sequence) / (framing->prefix + framing->cells);
  }
  take_framed(cells, *framing);
  queue_.pop(used);
  return true;
}

void Layout::read_single(std::optional<Size> size) {
  const Row& row = queue_[0];
  if (std::optional<Grid> grid = row.is_wordy && !row.first().is_word() && !row.context.is_goal
                                     ? std::nullopt
                                     : find_packed_grid(queue_)) {
    take(std::move(*grid));
  } else if (const auto tiles = packed_small_board(row.first()); tiles && !row.is_wordy) {
    take({1, read_tiles(*tiles, row.context)});
  } else if (const StatedSize sides = size_in(row.first().text)) {
    ready_.push_back(size_statement(sides, row.context));
    skip_front();
  } else if (!row.is_wordy && row.first().text.size() > (follows_one_line_board_ ? 4 : 7) &&
             row.first().text.find_first_not_of("0123456789") == std::string::npos) {
    take({1, fault("these digits make no board: a tile is missing, repeated or one too many",
                   row.context)});
  } else if ((row.is_wordy && !row.context.is_goal) || !read_sequence(size)) {
    lone_number_ = row.first().value;
    bare_number_ = row.is_wordy || size ? 0 : lone_number_;
    skip_front();
  }
}

bool Layout::read_sides(const Grid& grid) {
  const Row& row = queue_[0];
  std::vector<Cell> sides = row.cells;
  std::erase_if(sides, [](const Cell& cell) { return !cell.is_filled(); });
  const bool has_cross = sides.size() == 3 && (sides[1].text == "x" || sides[1].text == "X") &&
                         (grid.rows == 1 || sides[0].value == sides[2].value);
  if ((sides.size() != 2 && !has_cross) || row.is_wordy) return false;
  const auto [shorter, longer] = std::minmax(sides.front().value, sides.back().value);
  const Row* const next = queue_.peek_continuation(1, Wait::briefly);
  if (next == nullptr || shorter < 1 || longer < 2) return false;
  if (!has_cross && next->filled() == 2 && shorter != 2) return false;
  // With a count in it, the other number must be the side of what follows.
  const int side = shorter == 1 ? longer : shorter;
  const bool has_count = shorter == 1 || longer > longest_side;
  if (has_count && next->filled() != side && next->filled() != side * side && !next->is_single())
    return false;
  ready_.push_back(size_statement(
      {StatedSize::Kind::bare_pair, sides.front().value, sides.back().value}, row.context));
  skip_front();
  return true;
}

void Layout::read_front(std::optional<Size> size) {
  Row& row = queue_[0];
  if (const std::uint64_t line = std::exchange(row.stray_line, 0);
      line != 0 && follows_one_line_board_) {
    ready_.push_back(fault("this is not a board. A comment starts with #", {.line = line}));
  }
  if (row.kind != Row::Kind::cells) return take({1, statement(row)});
  // `,1` over `2,3` is a grid with an empty blank; `1,` over `2,` is a sequence.
  if (row.is_single()) {
    const Row* const next =
        row.cells.size() > 1 ? queue_.peek_continuation(1, Wait::briefly) : nullptr;
    Grid grid = next != nullptr && next->filled() == 2 ? find_grid(queue_, 0, size) : Grid{};
    return grid.reading.is_permutation ? take(std::move(grid)) : read_single(size);
  }
  const int lone_number = std::exchange(lone_number_, 0);
  Grid grid = find_grid(queue_, 0, size);
  if (grid.reading.is_permutation && !starts_with_its_size(queue_, grid)) {
    if (!size) check_shape(queue_, grid, lone_number);
    check_bare_number(grid);
    return take(std::move(grid));
  }
  if (std::optional<Grid> numbered = find_numbered_grid(queue_)) return take(std::move(*numbered));
  if (read_sides(grid)) return;
  if (std::vector<Reading> pair = columns_.read_pair(row, size); !pair.empty()) {
    return take_together(std::move(pair), 1);
  }
  if (!follows_one_line_board_ && !is_board(row.cells)) {
    std::vector<Grid> grids = find_side_by_side(queue_);
    std::vector<Reading> boards;
    for (Grid& one : grids) boards.push_back(std::move(one.reading));
    if (!grids.empty()) return take_together(std::move(boards), grids[0].rows);
  }
  if (is_numbered_header(row, queue_.peek_continuation(1, Wait::briefly))) return skip_front();
  const bool is_among_boards = follows_one_line_board_ && !row.after_gap &&
                               row.first().kind == Cell::Kind::number && row.cells.back().is_word();
  if (is_title(row) && !is_among_boards && !is_board(row.cells)) {
    // The label of a faulty grid makes no title of its first row.
    const bool is_first_row =
        grid.rows > 1 && grid.reading.shape && !find_grid(queue_, 1, size).reading.is_permutation;
    if (!is_first_row) return skip_front();
  }
  if (grid.rows > 1) {
    // Lettered tiles have a refusal of their own, which starts on the same line.
    const Row* const next = queue_.peek(grid.rows, Wait::briefly);
    if (next != nullptr && next->reading && next->context.line == row.context.line)
      return queue_.pop(grid.rows);
    return take_faulty(std::move(grid));
  }
  drop_spacers(row);
  if (row.cells.size() >= 2 * 9) {
    const std::optional<Framing> framing = find_framing(row.cells, size, false);
    if (framing && framing->faultless_boards > 1) {
      take_framed(row.cells, *framing);
      return queue_.pop();
    }
  }
  Grid line{1, columns_.read(queue_, size)};
  check_bare_number(line);
  take(std::move(line));
}

std::optional<Reading> Layout::next(std::optional<Size> size) {
  while (ready_.empty() && queue_.peek(0, Wait::forever) != nullptr) read_front(size);
  if (ready_.empty()) return std::nullopt;
  Reading reading = std::move(ready_.front());
  ready_.pop_front();
  RowContext& context = reading.context;
  if (reading.kind == Row::Kind::cells) {
    has_board_ = true;
    const bool is_second = std::exchange(last_line_, context.line) == context.line;
    const bool is_in_goal_column = is_second
                                       ? context.goal_column == 2
                                       : context.goal_column == 1 && has_more_on(context.line);
    if (std::exchange(goal_is_pending_, false) || is_in_goal_column) context.is_goal = true;
  }
  return reading;
}

const RowContext* Layout::peek_statement() {
  const auto is_statement = [&](Row::Kind kind, const RowContext& context) {
    return goal_is_pending_ || context.is_goal || kind == Row::Kind::blank ||
           (context.goal_column == 2 && context.line == last_line_);
  };
  if (!ready_.empty()) {
    const Reading& next = ready_.front();
    if (next.kind != Row::Kind::size)
      return is_statement(next.kind, next.context) ? &next.context : nullptr;
  }
  constexpr std::size_t most_sizes = 2;
  for (std::size_t index = 0; index <= most_sizes; ++index) {
    const Row* const row = queue_.peek(index, Wait::briefly);
    if (row == nullptr) break;
    const Row::Kind kind = row->reading ? row->reading->kind : row->kind;
    if (is_statement(kind, row->context)) return &row->context;
    const bool is_size =
        kind == Row::Kind::size || (row->kind == Row::Kind::cells && row->filled() <= 2);
    if (!is_size) break;
  }
  return nullptr;
}

bool Layout::has_more_on(std::uint64_t line) {
  if (!ready_.empty()) return ready_.front().context.line == line;
  const Row* const row = queue_.peek(0, Wait::briefly);
  return row != nullptr && row->kind == Row::Kind::cells && row->context.line == line;
}

bool Layout::has_ended() {
  return ready_.empty() && queue_.peek(0, Wait::briefly) == nullptr && queue_.has_ended();
}

}  // namespace tilepdb::input
