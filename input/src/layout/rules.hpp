#pragma once

#include <compare>
#include <map>
#include <optional>

#include "layout/row_queue.hpp"

// The ways in which rows make boards. These look at the queue and take nothing from it.

namespace tilepdb::input {

struct Grid {
  /// How many rows of the queue it takes.
  std::size_t rows = 0;
  Reading reading = {};
};

/// The rows from `start` on that belong together, right or wrong. If that is one row, the reading
/// is empty. A board's rows bring new numbers, while the next board repeats them, so no empty line
/// is needed between boards.
Grid find_grid(RowQueue& queue, std::size_t start, std::optional<Size> size);

/// A faultless grid whose rows, and perhaps columns, are numbered, as pandas and R print them.
std::optional<Grid> find_numbered_grid(RowQueue& queue);

/// The grid under the front row, if that row only gives its size or numbers its columns. `whole`
/// is what `find_grid` makes of the front row.
std::optional<Grid> find_headed_grid(RowQueue& queue, const Grid& whole);

/// Faultless grids that share their lines, from the left.
std::vector<Grid> find_side_by_side(RowQueue& queue);

/// A grid with one packed row to a line.
std::optional<Grid> find_packed_grid(RowQueue& queue);

/// A board on one row, perhaps with an id before it and other columns after it. Which columns are
/// the tiles is settled by the rows that follow too, and holds for the rest of the input.
class ColumnRule {
 public:
  ColumnRule(const TextOptions& options, Ledger& ledger)
      : options_(options), ledger_(ledger), skip_columns_(options.skip_columns) {}

  /// Reads the front row.
  Reading read(RowQueue& queue, std::optional<Size> size);
  /// The two boards of a row that holds two faultless ones, or a fault if it does so in two ways.
  /// Nothing for any other row.
  std::vector<Reading> read_pair(const Row& row, std::optional<Size> size);

  /// A run of columns. `first` counts from 0.
  struct Window {
    int first = 0;
    int count = 0;

    friend auto operator<=>(Window, Window) = default;
  };

 private:
  Reading read_alone(const Row& row, Window window) const;

  const TextOptions& options_;
  Ledger& ledger_;
  std::optional<int> skip_columns_;
  bool pairs_have_ids_ = false;
  /// For each number of columns that a row has had.
  std::map<std::size_t, Window> settled_;
};

/// How a bare sequence of numbers divides into boards, as with one number to a line.
struct Framing {
  /// The numbers before the first board: a count, a size or both.
  int head = 0;
  /// The numbers before each board: its size or an id.
  int prefix = 0;
  int cells = 0;
  int boards = 0;
  int faultless_boards = 0;

  /// Where the tiles of the board at `index` start.
  std::size_t start(int index) const {
    return static_cast<std::size_t>(head) +
           static_cast<std::size_t>((prefix + cells) * index + prefix);
  }
};

/// Whether `number` is a side of a board of `cells` cells, or counts its cells or its tiles.
bool tells_size(int number, int cells, std::optional<Size> size);

/// The framing that finds the most tiles in faultless boards, if any finds some. Unless the
/// sequence `goes_on`, it must come out even, apart from a 0 in place of a last size.
std::optional<Framing> find_framing(std::span<const Cell> cells, std::optional<Size> size,
                                    bool goes_on);

}  // namespace tilepdb::input
