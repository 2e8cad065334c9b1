#include <algorithm>
#include <bitset>
#include <cstdlib>
#include <iterator>
#include <tuple>
#include <utility>

#include "layout/rules.hpp"

namespace tilepdb::input {
namespace {

/// One more than the tallest board has.
constexpr std::size_t most_rows = Size::max_database_cells / Size::min_side + 1;
constexpr int smallest_usual_board = 9;

/// The rows that have been gathered for one board so far.
class Block {
 public:
  explicit Block(const Row& first) : width_(first.filled()) { add(first); }

  const std::vector<const Row*>& rows() const { return rows_; }

  void add(const Row& row) {
    rows_.push_back(&row);
    for (const Cell& cell : row.cells) {
      if (!cell.is_filled()) continue;
      ++cells_;
      if (!is_tile(cell)) continue;
      has_repeat_ = has_repeat_ || seen_[cell.value];
      seen_.set(cell.value);
    }
    width_ = std::max(width_, row.filled());
  }

  /// Whether every tile is there, if not the blank.
  bool looks_whole() const {
    const int tiles = static_cast<int>(seen_.count()) - (seen_[0] ? 1 : 0);
    return !has_repeat_ && cells_ >= 3 && (seen_ >> (tiles + 1)).none();
  }
  /// Whether it is one line that holds a whole board, right or wrong.
  bool looks_flat() const {
    const auto small = static_cast<int>((seen_ << std::max(0, most_cells - cells_)).count());
    return rows_.size() == 1 && cells_ + 1 >= smallest_usual_board && 2 * small > cells_;
  }
  bool is_square() const { return std::ssize(rows_) == width_; }
  bool is_short() const { return std::ssize(rows_) < width_; }

  Wait wait(std::optional<Size> size) const {
    const bool is_full = size ? cells_ + 1 >= size->cells() && looks_whole() : false;
    if (is_full || looks_flat() || (has_repeat_ && !is_short())) return Wait::briefly;
    if (size && cells_ < size->cells()) return Wait::forever;
    if (rows_.size() == 1 && has_breaks()) return Wait::briefly;
    if (!looks_whole()) return Wait::forever;
    return is_square() ? Wait::briefly : Wait::for_more;
  }

  bool is_brought_on_by(const Row& row) const {
    int repeated = 0;
    for (const Cell& cell : row.cells)
      repeated += cell.is_filled() && is_tile(cell) && seen_[cell.value];
    const bool is_like = std::abs(row.filled() - width_) <= 1;
    if (!is_like && (looks_flat() || row.filled() >= smallest_usual_board)) return false;
    if (row.filled() != width_ && looks_whole() && is_square() &&
        row.cells.size() != rows_[0]->cells.size()) {
      return false;
    }
    return 2 * repeated < row.filled() && repeated < 6;
  }
  /// Whether a row that mostly repeats others still fills a place that this board lacks.
  bool lacks(const Row& row) const {
    const bool holds_2x2 = seen_[0] && seen_[1] && seen_[2] && seen_[3];
    if (rows_.size() == 1 && (looks_flat() || looks_whole() || has_breaks() || holds_2x2))
      return false;
    // The top of a board two wide is often a 2x2 board.
    return (is_short() || width_ == 2) && row.filled() == width_ && !row.after_gap &&
           !is_board(row.cells);
  }

 private:
  static bool is_tile(const Cell& cell) { return cell.value >= 0 && cell.value <= most_cells; }
  bool has_breaks() const {
    return std::ranges::any_of(
        rows_[0]->cells, [](const Cell& cell) { return cell.break_before == Cell::Break::slash; });
  }

  std::vector<const Row*> rows_;
  std::bitset<most_cells + 1> seen_;
  int cells_ = 0;
  int width_;
  bool has_repeat_ = false;
};

using Table = std::vector<std::vector<Cell>>;

void drop_unused_columns(Table& table) {
  std::vector<bool> is_used;
  for (const std::vector<Cell>& row : table) {
    is_used.resize(std::max(is_used.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (row[column].is_filled()) is_used[column] = true;
    }
  }
  for (std::vector<Cell>& row : table) {
    for (std::size_t column = row.size(); column-- > 0;) {
      if (!is_used[column]) row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
    }
  }
}

/// Drops the words and empty cells before the first tile and after the last.
void trim_sides(std::vector<Cell>& row) {
  while (!row.empty() && !row.back().is_filled()) row.pop_back();
  row.erase(row.begin(), std::ranges::find_if(row, &Cell::is_filled));
}

bool overlap(const Cell& one, const Cell& other) {
  return one.column < other.column + std::ssize(other.text) &&
         other.column < one.column + std::ssize(one.text);
}

/// Puts the blank into `row` if its cells stand under all but one of `full`'s, and spaces under
/// that one.
void fill_gap(std::vector<Cell>& row, int end_column, const std::vector<Cell>& full) {
  std::size_t gap = 0;
  while (gap < row.size() && overlap(row[gap], full[gap])) ++gap;
  for (std::size_t index = gap; index < row.size(); ++index) {
    if (!overlap(row[index], full[index + 1])) return;
  }
  // The blank takes a space of its own, besides those that separate it.
  const int from = gap == 0 ? full[0].column - 1
                            : row[gap - 1].column + static_cast<int>(row[gap - 1].text.size());
  const int to = gap < row.size() ? row[gap].column : end_column + 1;
  if (to - from < 3) return;
  row.insert(row.begin() + static_cast<std::ptrdiff_t>(gap), Cell{});
}

/// The length that most rows have; in a tie one that makes a square, or else one whose largest tile
/// is there.
std::size_t usual_width(const Table& table) {
  const auto rank = [&](const std::vector<Cell>& row) {
    const auto is_as_long = [&](const std::vector<Cell>& other) {
      return other.size() == row.size();
    };
    const auto has_largest = [&](const std::vector<Cell>& other) {
      return std::ranges::count(other, std::ssize(row) * std::ssize(table) - 1, &Cell::value) > 0;
    };
    return std::tuple(std::ranges::count_if(table, is_as_long), row.size() == table.size(),
                      std::ranges::any_of(table, has_largest));
  };
  return std::ranges::max_element(table, {}, rank)->size();
}

Reading read_table(Table table, std::span<const Row* const> rows) {
  const bool has_blank = std::ranges::any_of(table, [](const std::vector<Cell>& row) {
    return std::ranges::find(row, 0, &Cell::value) != row.end();
  });
  const std::vector<Cell> longest = std::ranges::max(table, {}, &std::vector<Cell>::size);
  for (std::size_t index = 0; index < table.size() && !has_blank; ++index) {
    if (table[index].size() + 1 != longest.size()) continue;
    fill_gap(table[index], rows[index]->end_column, longest);
  }
  const std::size_t width = usual_width(table);
  std::vector<Cell> cells;
  for (std::size_t index = 0; index < table.size(); ++index) {
    if (table[index].size() != width) {
      Reading ragged = ragged_row(index + 1, table[index].size(), width, rows[0]->context);
      const bool lacks_cell = table[index].size() + 1 == width;
      if (lacks_cell && !has_blank) ragged.error += ", and there is no blank: write it as 0";
      ragged.fault_line = rows[index]->context.line;
      return ragged;
    }
    cells.insert(cells.end(), table[index].begin(), table[index].end());
  }
  Reading reading = read_tiles(cells, rows[0]->context);
  reading.shape = Size{static_cast<int>(width), static_cast<int>(table.size())};
  return reading;
}

// Borders, unused columns and words at the sides are dropped. Columns line up by their delimiters
// as a rule, but not where only some rows have a label.
Grid grid_of(std::span<const Row* const> rows) {
  if (rows.size() < 2) return {rows.size()};
  Table table;
  for (const Row* const row : rows) table.push_back(row->cells);
  Table trimmed = table;
  drop_unused_columns(table);
  Reading reading = read_table(std::move(table), rows);
  if (reading.is_permutation) return {rows.size(), std::move(reading)};
  std::ranges::for_each(trimmed, trim_sides);
  Reading other = read_table(std::move(trimmed), rows);
  // A cell too many pushes the borders of the other rows into the board.
  const bool is_shifted =
      reading.error.empty() && (reading.has_zero || std::ranges::count(reading.tiles, 0) > 2);
  return {rows.size(), other.is_permutation || is_shifted ? other : reading};
}

/// A block may be a board and the start of something else, after a gap or among words.
Grid cut_at_gap(std::span<const Row* const> rows) {
  Grid whole = grid_of(rows);
  for (std::size_t end = 1; end < rows.size(); ++end) {
    if (!rows[end]->after_gap && !rows[end]->is_wordy) continue;
    Grid first = grid_of(rows.first(end));
    const bool ends_board =
        first.reading.is_permutation && rows[end]->after_gap && !rows[1]->after_gap;
    if (whole.reading.is_permutation && !ends_board) continue;
    const bool is_square =
        first.reading.shape && first.reading.shape->width == std::ssize(rows.first(end));
    const bool is_double_spaced = end == 1 && rows.back()->after_gap && rows.size() > 2;
    if (rows[end]->after_gap ? !is_double_spaced : is_square) return first;
    if (is_double_spaced) break;
  }
  return whole;
}

Grid gather(RowQueue& queue, std::size_t start, std::optional<Size> size, bool mends) {
  Block block(queue[start]);
  while (block.rows().size() < most_rows) {
    const std::size_t index = start + block.rows().size();
    const Row* const row = queue.peek_continuation(index, block.wait(size));
    if (row != nullptr && row->context.is_start) break;
    // In a board two wide, an empty cell leaves one number on its line.
    if (row == nullptr || (row->is_single() && queue[start].filled() > 2 && block.looks_whole()))
      break;
    if (row->is_single() && row->cells.size() == 1 && block.looks_whole()) break;
    if (!block.is_brought_on_by(*row)) {
      if (!mends || !block.lacks(*row)) break;
      const Grid next = gather(queue, index, size, false);
      if (next.reading.is_permutation || (block.looks_whole() && next.rows > 1)) break;
    }
    block.add(*row);
  }
  Grid grid = cut_at_gap(block.rows());
  if (!mends || !grid.reading.is_permutation || grid.rows == block.rows().size()) return grid;
  // An empty line inside a board must not make a board of its top.
  Grid whole = grid_of(block.rows());
  const bool is_one = whole.reading.is_permutation &&
                      !gather(queue, start + grid.rows, size, false).reading.is_permutation;
  return is_one ? whole : grid;
}

/// Whether the filled cells of `row` count up from 0 or 1.
bool counts_up(const Row& row) {
  int next = row.first().value;
  if (next != 0 && next != 1) return false;
  return std::ranges::all_of(
      row.cells, [&](const Cell& cell) { return !cell.is_filled() || cell.value == next++; });
}

std::optional<Grid> numbered_grid_from(RowQueue& queue, std::size_t start) {
  std::vector<Row> rows;
  std::optional<Block> block;
  rows.reserve(most_rows);
  while (rows.size() < most_rows) {
    const Row* const row = queue.peek_continuation(start + rows.size(), Wait::briefly);
    if (row == nullptr || row->filled() < 2 || row->filled() > Size::max_side + 1) break;
    const int origin = queue[start].first().value;
    if (origin < 0 || origin > 1 || row->first().value != origin + std::ssize(rows)) break;
    Row& rest = rows.emplace_back(*row);
    rest.cells.erase(rest.cells.begin(),
                     rest.cells.begin() + (&row->first() - row->cells.data()) + 1);
    if (block && !block->is_brought_on_by(rest)) break;
    if (block) {
      block->add(rest);
    } else {
      block.emplace(rest);
    }
  }
  if (!block) return std::nullopt;
  Grid grid = grid_of(block->rows());
  const std::optional<Size> shape = grid.reading.shape;
  if (!grid.reading.is_permutation || (start > 0 && queue[0].filled() != shape->width)) return {};
  // Without a header, `0 1 2/1 3 0` is more likely a faulty 3x2 board than a numbered 2x2 one.
  if (start == 0 && shape->cells() < smallest_usual_board) return std::nullopt;
  grid.rows += start;
  grid.reading.context = queue[0].context;
  return grid;
}

}  // namespace

Grid find_grid(RowQueue& queue, std::size_t start, std::optional<Size> size) {
  return gather(queue, start, size, true);
}

std::optional<Grid> find_numbered_grid(RowQueue& queue) {
  if (counts_up(queue[0])) {
    if (std::optional<Grid> grid = numbered_grid_from(queue, 1)) return grid;
  }
  return numbered_grid_from(queue, 0);
}

std::optional<Grid> find_headed_grid(RowQueue& queue, const Grid& whole) {
  const Row& head = queue[0];
  const bool may_be_size =
      whole.reading.is_permutation && head.cells.size() == 2 && head.cells[0].value > 1 &&
      head.cells[0].value * head.cells[1].value == std::ssize(whole.reading.tiles);
  const Row* const top =
      may_be_size || counts_up(head) ? queue.peek_continuation(1, Wait::briefly) : nullptr;
  if (top == nullptr || top->context.line == head.context.line) return std::nullopt;
  // The head is a row after all, unless only without it nothing is left over.
  const auto ends_before = [&](std::size_t row) {
    const Row* const extra = queue.peek_continuation(row, Wait::briefly);
    return extra == nullptr || extra->after_gap || extra->filled() != head.filled() ||
           find_grid(queue, row, std::nullopt).reading.is_permutation;
  };
  if (whole.reading.is_permutation &&
      ((!may_be_size && std::cmp_equal(whole.rows, head.filled())) || ends_before(whole.rows)))
    return std::nullopt;
  Grid grid = find_grid(queue, 1, std::nullopt);
  const Size shape = grid.reading.shape.value_or(Size{});
  // An empty line parts the head from the grid, unless one follows every row.
  if (top->after_gap && (grid.rows < 2 || !queue[2].after_gap)) return std::nullopt;
  const bool is_whole =
      grid.reading.is_permutation || (shape.height == shape.width && shape.width > 3);
  if (shape.width != head.filled() || !is_whole || head.is_wordy || !ends_before(grid.rows + 1))
    return std::nullopt;
  grid.reading.context = head.context;
  ++grid.rows;
  return grid;
}

std::vector<Grid> find_side_by_side(RowQueue& queue) {
  constexpr int most_boards = 8;
  const int filled = queue[0].filled();
  std::vector<std::vector<Cell>> rows;
  while (std::ssize(rows) < Size::max_side) {
    const Row* const row = queue.peek_continuation(rows.size(), Wait::briefly);
    if (row == nullptr || row->filled() != filled || (!rows.empty() && row->after_gap)) break;
    std::ranges::copy_if(row->cells, std::back_inserter(rows.emplace_back()), &Cell::is_filled);
  }
  for (int boards = 2; boards <= most_boards && 2 * boards <= filled; ++boards) {
    const int width = filled / boards;
    // The tallest first, since the top of a board may be a board too.
    for (int height = static_cast<int>(rows.size()); filled % boards == 0 && height >= 2;
         --height) {
      std::vector<Grid> grids;
      for (int left = 0; left < filled; left += width) {
        std::vector<Cell> cells;
        for (int row = 0; row < height; ++row) {
          cells.insert(cells.end(), rows[row].begin() + left, rows[row].begin() + left + width);
          cells[0].follows_arrow |= rows[row][left].follows_arrow;
        }
        Reading reading = read_tiles(cells, queue[0].context);
        if (!reading.is_permutation || (reading.has_numbered_blank && width != height)) break;
        reading.shape = Size{width, height};
        grids.push_back({static_cast<std::size_t>(height), std::move(reading)});
      }
      if (std::ssize(grids) == boards) return grids;
    }
  }
  return {};
}

std::optional<Grid> find_packed_grid(RowQueue& queue) {
  constexpr std::size_t most_tiles = 36;
  const std::size_t width = queue[0].first().text.size();
  std::vector<Cell> rows;
  std::optional<Grid> best;
  while (width > 1 && (rows.size() + 1) * width <= most_tiles) {
    // A lone number may be a count, but the board after it is waited for anyway.
    Wait wait = rows.size() >= width ? Wait::briefly : Wait::forever;
    if (rows.size() < width && (best || packed_small_board(queue[0].first())))
      wait = Wait::for_more;
    const Row* const row = queue.peek_continuation(rows.size(), wait);
    if (row == nullptr || !row->is_single() || row->first().text.size() != width) break;
    rows.push_back(row->first());
    const std::optional<std::vector<Cell>> tiles = packed_rows(rows);
    if (!tiles) continue;
    Reading reading = read_tiles(*tiles, queue[0].context);
    reading.shape = Size{static_cast<int>(width), static_cast<int>(rows.size())};
    if (reading.is_permutation || width == rows.size())
      best = Grid{rows.size(), std::move(reading)};
  }
  return best;
}

}  // namespace tilepdb::input
