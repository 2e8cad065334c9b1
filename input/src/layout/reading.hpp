#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "text/row.hpp"
#include "tilepdb/board.hpp"

namespace tilepdb::input {

/// What a layout rule makes of some rows: one board's tiles, a statement, or a fault.
struct Reading {
  Row::Kind kind = Row::Kind::cells;
  RowContext context = {};
  /// Not yet checked.
  std::vector<int> tiles = {};
  /// Set if the rows show it.
  std::optional<Size> shape = {};
  std::string goal_name = {};
  std::string error = {};
  std::vector<Remedy> remedies = {};
  /// The goal that its record gives it, if any.
  std::shared_ptr<const Reading> goal = {};
  /// The line to blame if the tiles make no board.
  std::uint64_t fault_line = 0;
  bool is_permutation = false;
  /// The blank is written as the number of cells, so it may as well be missing.
  bool has_numbered_blank = false;
  /// It has a 0 and a null, so it was counted from 0, though the null may be a tile that is
  /// missing.
  bool has_doubtful_null = false;
};

/// Whether `cells` hold each tile once and one blank, however that is written.
bool is_board(std::span<const Cell> cells);

Reading read_tiles(std::span<const Cell> cells, RowContext context);
Reading fault(std::string error, RowContext context, std::vector<Remedy> remedies = {});

/// The side of a square of `cells` cells, or 0 if there is none.
int square_side(int cells);

/// The refusal of rows of unequal length. `row` counts from 1.
std::string ragged_row(int row, int cells, int expected);

}  // namespace tilepdb::input
