#pragma once

#include <optional>
#include <span>
#include <vector>

#include "text/row.hpp"

// Tiles that are written with no separator: 813402765, 813/402/765 or 0xfe169b4c0a73d852.

namespace tilepdb::input {

/// The tiles of a cell that is a whole board, right or wrong: it is long, and its digits are
/// varied.
std::optional<std::vector<Cell>> packed_board(const Cell& cell);

/// The tiles of a cell such as `1230`, which may be a count or a row as well as a 2x2 board.
std::optional<std::vector<Cell>> packed_small_board(const Cell& cell);

/// The tiles of cells that are a board's rows, with a break before each row: they are equally long,
/// and their digits are varied.
std::optional<std::vector<Cell>> packed_rows(std::span<const Cell> cells);

/// Whether a word such as `4x2` or `fe16` could be one row of a board.
bool may_be_packed_row(const Cell& cell);

/// Appends `row` to `rows`, or in its place the packed boards that it holds.
void append_unpacked(Row row, std::vector<Row>& rows);

}  // namespace tilepdb::input
