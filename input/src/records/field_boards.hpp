#pragma once

#include <vector>

#include "records/field.hpp"

namespace tilepdb::input {

/// The boards, right or wrong, in a field of kind `text` or `tiles`. There are none if it does not
/// look like tiles. A text may state their size and their goal as a file does.
std::vector<Reading> read_boards(const Field& field);

/// The one board, right or wrong, whose rows are the items of `list`, if they could be rows.
std::optional<Reading> read_rows(const Field& list);

/// Whether `reading` is a board with no fault in its tiles.
inline bool is_faultless(const Reading& reading) {
  return reading.is_permutation && reading.error.empty();
}

}  // namespace tilepdb::input
