#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tilepdb/notation.hpp"

namespace tilepdb::input {

inline constexpr int most_cells = Size::max_side * Size::max_side;

/// Is told of text on a line that may be a board or a goal, but is not used as one.
using Warn = std::function<void(std::uint64_t line, const std::string& doubt,
                                const std::vector<Remedy>& remedies)>;

/// One value of the input: what might be a tile, or a column beside the tiles.
struct Cell {
  enum class Kind : std::uint8_t {
    number,  ///< A whole number from 0 to `largest`.
    letter,  ///< A digit of base 36.
    mark,    ///< A sign for the blank, such as x, _ or -1.
    empty,   ///< Nothing between two delimiters.
    figure,  ///< Any other number, or a wall.
    word,
  };
  /// What sets a cell apart from the one before, beyond the row's usual separator.
  enum class Break : std::uint8_t { none, other_separator, slash };
  static constexpr int no_tile = -1;
  /// The product of two numbers still fits an int.
  static constexpr int largest = 40000;

  Kind kind = Kind::empty;
  Break break_before = Break::none;
  /// 0 for a blank, and `no_tile` for a figure or a word.
  int value = 0;
  int column = 0;
  std::uint64_t line = 0;
  std::string text = {};
  /// Its number in the `Ledger`, or 0 if it could not be a tile.
  std::uint64_t entry = 0;
  bool follows_arrow = false;
  /// It is written as a whole row, as in `[[1], [2]]`.
  bool is_row = false;

  bool is_number() const { return kind == Kind::number; }
  bool is_empty() const { return kind == Kind::empty; }
  bool is_word() const { return kind == Kind::word; }
  bool is_filled() const { return !is_empty() && !is_word(); }
};

/// What the input says of a board's size.
struct StatedSize {
  enum class Kind : std::uint8_t {
    none,
    exact,          ///< A record's width and height. One of them may be 0, for unknown.
    width_first,    ///< `4x3`. Rows may show that it was meant the other way round.
    sides,          ///< The two sides, in either order.
    number,         ///< `first` is a square's side, or counts the cells or the tiles.
    side_or_count,  ///< `n`: the same, or else something of another kind.
    hint,           ///< A declaration's width and height, which may be those of a list of boards.
  };

  Kind kind = Kind::none;
  int first = 0;
  int second = 0;
  std::uint64_t line = 0;

  explicit operator bool() const { return kind != Kind::none; }
};

/// What the input says of a board's blank.
struct StatedBlank {
  enum class Kind : std::uint8_t {
    none,
    tile,         ///< `first` stands for the blank.
    cell,         ///< It is on the cell `first`.
    either,       ///< One of those two.
    coordinates,  ///< `first` and `second` are its row and column.
  };

  Kind kind = Kind::none;
  int first = 0;
  int second = 0;
  std::uint64_t line = 0;

  explicit operator bool() const { return kind != Kind::none; }
};

/// Where a row stands, and what the text around it says of it.
struct RowContext {
  std::uint64_t line = 0;
  std::string id = {};
  StatedSize size = {};
  StatedBlank blank = {};
  /// It is labelled as the goal, not as a board to solve.
  bool is_goal = false;
  bool is_start = false;
  /// Something hints that it is the goal, but does not say so.
  bool may_be_goal = false;
  bool follows_arrow = false;
  bool in_comment = false;
  /// It comes from a JSON object or a table with a header.
  bool in_record = false;
  /// The numbers are each tile's cell, not each cell's tile.
  bool lists_positions = false;
  /// The tiles had no separators, so a leading zero may have been lost.
  bool was_packed = false;
  /// A # that may have been meant as the blank started a comment on its line or the next one.
  bool is_near_hash = false;
  /// What the header above says of the columns. Of two boards on a line, `goal_column` counts the
  /// goal from 1; it is 0 if there is none.
  bool names_columns = false;
  bool has_board_column = false;
  bool has_id_column = false;
  std::uint8_t goal_column = 0;
};

/// What is made of some rows or of a record: one board's tiles, a statement, or a fault.
struct Reading {
  /// The context holds a `size` or a `blank`.
  enum class Kind : std::uint8_t { tiles, goal_name, size, blank };

  Kind kind = Kind::tiles;
  RowContext context = {};
  /// Not yet checked.
  std::vector<int> tiles = {};
  /// Set if the rows show it.
  std::optional<Size> shape = {};
  /// A goal's name, or the moves of a scramble in place of `tiles`.
  std::string text = {};
  std::string error = {};
  std::vector<Remedy> remedies = {};
  /// The goal that its record gives it, if any.
  std::shared_ptr<const Reading> goal = {};
  /// The line to blame if the tiles make no board.
  std::uint64_t fault_line = 0;
  /// The first line and the last, since the cause may be on any.
  std::pair<std::uint64_t, std::uint64_t> lines = {};
  /// The `Ledger`'s entries that it accounts for.
  std::vector<std::uint64_t> entries = {};
  bool is_permutation = false;
  /// The blank is written as 0, or as the number of cells, when it may as well be missing.
  bool has_zero = false;
  bool has_numbered_blank = false;
  /// It was counted from 0 for its null, which may be a missing tile instead.
  bool has_doubtful_null = false;
};

/// The cells of one line or of one pair of brackets, or else a reading that needs no layout rule.
struct Row {
  std::vector<Cell> cells = {};
  RowContext context = {};
  std::shared_ptr<Reading> reading = {};
  /// The `Ledger`'s first entry from its line.
  std::uint64_t entry = 0;
  /// Its line, if that starts with a word, which may be part of an id.
  std::string line_text = {};
  /// An empty line or a title stands before it.
  bool after_gap = false;
  /// It opens a list of rows, as the first row of `[[1, 2], [3, 0]]` does.
  bool starts_list = false;
  /// The line before it, if that holds no board but interrupts untitled rows; else 0.
  std::uint64_t stray_line = 0;
  /// There are words or dates with it, so it may be part of a title.
  bool is_wordy = false;
  /// The column at which its line ends, trailing spaces included.
  int end_column = 0;

  int filled() const { return static_cast<int>(std::ranges::count_if(cells, &Cell::is_filled)); }
  /// The first cell that is not empty, which every row has.
  const Cell& first() const { return *std::ranges::find_if_not(cells, &Cell::is_empty); }
  bool is_single() const {
    return std::ranges::count_if(cells, &Cell::is_empty) + 1 == std::ssize(cells);
  }
};

/// Whether `cells` hold each tile once and one blank, however that is written.
bool is_board(std::span<const Cell> cells);
/// Whether `cells` are plainly words: no two numbers stand side by side, and none is a packed
/// board.
bool is_remark(std::span<const Cell> cells);
/// Whether `cells`, perhaps after their count, are tiles that can slide on `board` in turn, and
/// either put it in order or are too many for that to be chance.
bool is_solution(std::span<const Cell> cells, const Reading& board);

Reading read_tiles(std::span<const Cell> cells, RowContext context);
Reading fault(std::string error, RowContext context, std::vector<Remedy> remedies = {});
Reading named_goal(std::string name, RowContext context);
/// The refusal of rows of unequal length. `row` counts from 1.
Reading ragged_row(std::size_t row, std::size_t cells, std::size_t expected, RowContext context);
inline bool is_faultless(const Reading& reading) {
  return reading.is_permutation && reading.error.empty();
}

/// The side of a square of `cells` cells, or 0 if there is none.
int square_side(int cells);

}  // namespace tilepdb::input
