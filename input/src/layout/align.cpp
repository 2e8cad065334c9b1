#include "layout/align.hpp"

#include <algorithm>

namespace tilepdb::input {
namespace {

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

/// The length that most rows have; in a tie the one that makes a square, else the earlier one.
std::size_t usual_width(const Table& table) {
  const auto rank = [&](const std::vector<Cell>& row) {
    const auto is_as_long = [&](const std::vector<Cell>& other) {
      return other.size() == row.size();
    };
    return 2 * std::ranges::count_if(table, is_as_long) + (row.size() == table.size() ? 1 : 0);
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
      Reading ragged =
          fault(ragged_row(static_cast<int>(index + 1), static_cast<int>(table[index].size()),
                           static_cast<int>(width)),
                rows[0]->context);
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

}  // namespace

// Columns line up by their delimiters as a rule, but not where only some rows have a label.
Reading align_rows(std::span<const Row* const> rows) {
  Table table;
  for (const Row* const row : rows) table.push_back(row->cells);
  Table trimmed = table;
  drop_unused_columns(table);
  Reading reading = read_table(std::move(table), rows);
  if (reading.is_permutation) return reading;
  std::ranges::for_each(trimmed, trim_sides);
  Reading other = read_table(std::move(trimmed), rows);
  return other.is_permutation ? other : reading;
}

}  // namespace tilepdb::input
