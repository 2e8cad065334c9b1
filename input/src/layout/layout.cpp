#include "layout/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace tilepdb::input {
namespace {

/// Enough for three of the largest boards.
constexpr std::size_t longest_sequence = 800;

bool has_large_number(const Row& row) {
  return std::ranges::any_of(row.cells, [](const Cell& cell) {
    return cell.value > most_cells || cell.kind == Cell::Kind::figure;
  });
}

bool has_year(const Row& row) {
  return std::ranges::any_of(
      row.cells, [](const Cell& cell) { return cell.value >= 1900 && cell.value < 2200; });
}

/// Whether a row that is no board is a title, a date or a header rather than a faulty board.
bool is_title(const Row& row) {
  if (std::ranges::none_of(row.cells, &Cell::is_number))
    return row.filled() < 9 || std::ranges::count(row.cells, Cell::Kind::mark, &Cell::kind) != 1;
  if (row.context.is_goal || (row.context.is_start && row.filled() < 6 && !has_large_number(row)))
    return false;
  if (has_year(row)) return row.filled() < 9;
  int run = 0;
  int longest = 0;
  for (const Cell& cell : row.cells)
    longest = std::max(longest, run = cell.is_word() ? 0 : run + 1);
  const auto words = std::ranges::count_if(row.cells, &Cell::is_word);
  if (words > 2 && longest < (words > 5 ? 9 : 6)) return true;
  return row.is_wordy && (row.filled() < 6 || has_large_number(row)) && row.filled() < 8;
}

/// Whether `row` numbers the columns of a table whose first column, the ids, has no name.
bool is_numbered_header(const Row& row, const Row* next) {
  int number = 0;
  return row.cells[0].is_empty() && next != nullptr && next->cells.size() == row.cells.size() &&
         !next->cells[0].is_empty() && next->cells[0].value <= 1 &&
         std::all_of(row.cells.begin() + 1, row.cells.end(),
                     [&](const Cell& cell) { return cell.is_number() && cell.value == number++; });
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

void Layout::use_rows(std::size_t rows) {
  for (std::size_t row = 0; row < rows; ++row) queue_.ledger.use(queue_[row].cells);
}

void Layout::take_all(std::vector<Reading> boards, std::size_t rows) {
  follows_one_line_board_ =
      !queue_[0].reading && queue_[rows - 1].context.line == queue_[0].context.line;
  for (Reading& board : boards) {
    // An error answers for all of its rows.
    if (!is_faultless(board) && boards.size() == 1) {
      use_rows(rows);
      board.lines = {board.context.line, queue_[rows - 1].context.line};
    }
    queue_.ledger.use(board);
    for (std::size_t row = 0; row < rows; ++row)
      board.context.is_near_hash |= queue_[row].context.is_near_hash;
    if (board.kind == Reading::Kind::tiles) {
      check_rectangle(board, rows);
      explain_heading(board, rows);
      last_board_.tiles = board.tiles;
      last_board_.shape = board.shape                                          ? board.shape
                          : size_ && size_->cells() == std::ssize(board.tiles) ? size_
                                                                               : std::nullopt;
      last_board_.is_permutation = is_faultless(board);
    }
    ready_.push_back(std::move(board));
  }
  queue_.pop(rows);
}

void Layout::take(Grid grid) {
  std::vector<Reading> boards;
  boards.push_back(std::move(grid.reading));
  take_all(std::move(boards), grid.rows);
}

// The rest of a board that is far too large would give the same refusal again and again.
void Layout::take_faulty(Grid grid) {
  const int width = queue_[0].filled();
  take(std::move(grid));
  Reading& reading = ready_.back();
  for (const Row* rest = nullptr;
       width > Size::max_side && (rest = queue_.peek(0, Wait::briefly)) != nullptr &&
       rest->filled() == width && has_large_number(*rest) && !rest->after_gap;
       queue_.pop()) {
    use_rows(1);
    if (reading.shape) reading.shape->height = std::min(reading.shape->height + 1, Cell::largest);
    reading.fault_line = reading.context.line;
  }
}

void Layout::skip_front() {
  goal_is_pending_ = goal_is_pending_ || queue_[0].context.is_goal;
  queue_.pop();
}

void Layout::take_framed(std::span<const Cell> cells, const Framing& framing, std::size_t rows) {
  RowContext context = queue_[0].context;
  std::vector<Reading> boards;
  queue_.ledger.use(cells.first(framing.head));
  for (int index = 0; index < framing.boards; ++index) {
    const std::span<const Cell> tiles = cells.subspan(framing.start(index), framing.cells);
    for (const Cell& cell : cells.subspan(framing.start(index) - framing.prefix, framing.prefix)) {
      const bool is_size = tells_size(cell.value, framing.cells, size_);
      if (is_size || context.id.empty()) queue_.ledger.use({&cell, 1});
      if (!is_size && context.id.empty()) context.id = cell.text;
    }
    context.line = std::max(tiles[0].line, context.line);
    boards.push_back(read_tiles(tiles, context));
    context.is_goal = context.is_start = context.may_be_goal = false;
    context.id.clear();
  }
  take_all(std::move(boards), rows);
}

bool Layout::read_sequence() {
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
    framing = goes_on && framing_ ? framing_ : find_framing(cells, size_, goes_on);
    if (framing && (framing->cells > 4 || size_)) break;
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
  // Leaving out another 1 would give a board as well.
  if (framing->boards == 1 && framing->start(0) == 1 && cells[0].value == 1) {
    options_.warn(cells[0].line,
                  fmt::format("1 is read as the count of boards. If it is a tile, lines {} to {} "
                              "have it twice",
                              cells[0].line, cells.back().line),
                  {});
  }
  take_framed(cells, *framing, used);
  return true;
}

void Layout::read_single() {
  const Row& row = queue_[0];
  const bool is_labelled = row.is_wordy && !row.context.is_goal;
  if (std::optional<Grid> grid =
          is_labelled && !row.first().is_word() ? std::nullopt : find_packed_grid(queue_)) {
    take(std::move(*grid));
  } else if (const auto tiles = packed_small_board(row.first()); tiles && !row.is_wordy) {
    take({1, read_tiles(*tiles, row.context)});
  } else if (const StatedSize sides = size_in(row.first().text)) {
    take_size(sides);
  } else if (!row.is_wordy && row.first().text.size() > (follows_one_line_board_ ? 4 : 7) &&
             row.first().text.find_first_not_of("0123456789") == std::string::npos) {
    take({1, fault("these digits make no board: a tile is missing, repeated or one too many",
                   row.context)});
  } else if (is_labelled || !read_sequence()) {
    hold_heading();
  }
}

void Layout::take_size(StatedSize size) {
  const RowContext& context = queue_[0].context;
  size.line = context.line;
  ready_.push_back({Reading::Kind::size,
                    {.line = context.line, .size = size, .in_comment = context.in_comment}});
  use_rows(1);
  skip_front();
}

// Two numbers above a board may be its sides, the count of the boards and a side, or the count of
// the tiles and the goal's blank cell.
bool Layout::read_sides(const Grid& grid) {
  const Row& row = queue_[0];
  std::vector<Cell> sides = row.cells;
  std::erase_if(sides, [](const Cell& cell) { return !cell.is_filled(); });
  const bool has_cross = sides.size() == 3 && (sides[1].text == "x" || sides[1].text == "X") &&
                         (grid.rows == 1 || sides[0].value == sides[2].value);
  if ((sides.size() != 2 && !has_cross) || row.is_wordy) return false;
  const auto [shorter, longer] = std::minmax(sides.front().value, sides.back().value);
  const Row* const next = queue_.peek_continuation(1, Wait::briefly);
  if (next == nullptr || longer < 2 ||
      shorter < (square_side(longer + 1) > 2 || sides.back().text == "-1" ? 0 : 1) ||
      (!has_cross && next->filled() == 2 && shorter != 2 && sides.back().text != "-1"))
    return false;
  const bool fits = next->filled() == shorter || next->filled() >= longer || grid.rows == 1 ||
                    find_grid(queue_, 1, size_).reading.is_permutation;
  if (!fits || (has_cross && shorter < 2)) return false;
  if (has_cross || shorter == longer) {
    take_size({has_cross ? StatedSize::Kind::width_first : StatedSize::Kind::sides,
               sides.front().value, sides.back().value});
  } else {
    hold_heading();
  }
  return true;
}

// Skips a title or a header. The ledger judges a list in a title.
bool Layout::skip_aside(const Grid& grid) {
  const Row& row = queue_[0];
  const bool is_among_boards = follows_one_line_board_ && !row.after_gap &&
                               row.first().is_number() && row.cells.back().is_word();
  // The label of a faulty grid makes no title of its first row.
  if (is_title(row) && !is_among_boards && !is_board(row.cells) &&
      (grid.rows == 1 || !grid.reading.shape ||
       find_grid(queue_, 1, size_).reading.is_permutation)) {
    const bool may_be_row =
        !row.after_gap && last_board_.shape && last_board_.shape->width == std::ssize(row.cells);
    if (has_year(row) || (!may_be_row && is_remark(row.cells))) use_rows(1);
  } else if (is_numbered_header(row, queue_.peek_continuation(1, Wait::briefly))) {
    use_rows(1);
    queue_[1].context.has_id_column = true;
  } else {
    return false;
  }
  skip_front();
  return true;
}

void Layout::read_front() {
  Row& row = queue_[0];
  if (const std::uint64_t line = std::exchange(row.stray_line, 0);
      line != 0 && follows_one_line_board_) {
    ready_.push_back(fault("this is not a board. A comment starts with #", {.line = line}));
  }
  if (row.reading) return take({1, std::move(*row.reading)});
  // `,1` over `2,3` is a grid with an empty blank; `1,` over `2,` is a sequence.
  if (row.is_single()) {
    const Row* const next =
        row.cells.size() > 1 ? queue_.peek_continuation(1, Wait::briefly) : nullptr;
    Grid grid = next != nullptr && next->filled() == 2 ? find_grid(queue_, 0, size_) : Grid{};
    return grid.reading.is_permutation ? take(std::move(grid)) : read_single();
  }
  Grid grid = find_grid(queue_, 0, size_);
  if (std::optional<Grid> headed = find_headed_grid(queue_, grid)) {
    use_rows(1);
    return take(std::move(*headed));
  }
  if (grid.reading.is_permutation) return take(std::move(grid));
  if (std::optional<Grid> numbered = find_numbered_grid(queue_)) {
    use_rows(numbered->rows);
    return take(std::move(*numbered));
  }
  if (skip_solution() || read_sides(grid)) return;
  if (!follows_one_line_board_ && !is_board(row.cells)) {
    std::vector<Grid> grids = find_side_by_side(queue_);
    std::vector<Reading> boards;
    for (Grid& one : grids) boards.push_back(std::move(one.reading));
    if (!grids.empty()) return take_all(std::move(boards), grids[0].rows);
  }
  if (std::vector<Reading> pair = columns_.read_pair(row, size_); !pair.empty())
    return take_all(std::move(pair), 1);
  if (skip_aside(grid)) return;
  if (grid.rows > 1) return take_faulty(std::move(grid));
  drop_spacers(row);
  const std::optional<Framing> framing =
      row.cells.size() >= 2 * 9 ? find_framing(row.cells, size_, false) : std::nullopt;
  if (framing && framing->faultless_boards > 1) return take_framed(row.cells, *framing, 1);
  take({1, columns_.read(queue_, size_)});
}

std::optional<Reading> Layout::next(std::optional<Size> size) {
  size_ = size;
  while (ready_.empty() && queue_.peek(0, Wait::forever) != nullptr) read_front();
  if (ready_.empty()) {
    finish_headings();
    return std::nullopt;
  }
  Reading reading = std::move(ready_.front());
  ready_.pop_front();
  RowContext& context = reading.context;
  if (reading.kind == Reading::Kind::tiles) {
    context.is_goal = is_goal(context) || (context.goal_column == 1 && context.line != last_line_ &&
                                           has_more_on(context.line));
    goal_is_pending_ = false;
    may_lead_to_goal_ = !context.is_goal && !context.follows_arrow;
    last_line_ = context.line;
  }
  return reading;
}

bool Layout::is_goal(const RowContext& next) const {
  return goal_is_pending_ || next.is_goal || (next.follows_arrow && may_lead_to_goal_) ||
         (next.goal_column == 2 && next.line == last_line_);
}

const RowContext* Layout::peek_statement() {
  const auto is_statement = [&](const Reading* reading, const RowContext& context) {
    return is_goal(context) || (reading != nullptr && reading->kind == Reading::Kind::blank);
  };
  if (!ready_.empty() && ready_[0].kind != Reading::Kind::size)
    return is_statement(&ready_[0], ready_[0].context) ? &ready_[0].context : nullptr;
  constexpr std::size_t most_sizes = 2;
  for (std::size_t index = 0; index <= most_sizes; ++index) {
    const Row* const row = queue_.peek(index, Wait::briefly);
    if (row == nullptr) break;
    if (is_statement(row->reading.get(), row->context)) return &row->context;
    if (row->reading ? row->reading->kind != Reading::Kind::size : row->filled() > 2) break;
  }
  return nullptr;
}

bool Layout::has_more_on(std::uint64_t line) {
  if (!ready_.empty()) return ready_.front().context.line == line;
  const Row* const row = queue_.peek(0, Wait::briefly);
  return row != nullptr && !row->reading && row->context.line == line;
}

bool Layout::has_ended() {
  return ready_.empty() && queue_.peek(0, Wait::briefly) == nullptr && queue_.has_ended();
}

}  // namespace tilepdb::input
