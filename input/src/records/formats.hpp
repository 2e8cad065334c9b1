#pragma once

#include "layout/row_queue.hpp"

namespace tilepdb::input {

/// Each of these gives what it reads to `parser`, and the other lines to `next`.
std::unique_ptr<LineFilter> table_filter(LineParser& parser, std::unique_ptr<LineFilter> next);
std::unique_ptr<LineFilter> json_filter(LineParser& parser, std::unique_ptr<LineFilter> next);
/// Tables, then JSON, then moves and saved games.
std::unique_ptr<LineFilter> all_filters(LineParser& parser);

/// Empty if `text` is not moves.
WrittenMoves moves_in(std::string_view text);
/// Whether `text` is two or more moves, written as directions.
bool are_directions(std::string_view text);

/// The boards of a NumPy array, one for each call; empty if `source` is no array.
std::function<std::optional<Reading>()> read_array(ByteSource& source);

}  // namespace tilepdb::input
