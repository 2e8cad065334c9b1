#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "text/row.hpp"

namespace tilepdb::input {

/// A JSON value or a table's row, as a tree.
struct Field {
  enum class Kind : std::uint8_t {
    text,   ///< A string or a number, as written. Empty for null.
    tiles,  ///< A list of values that are as short as tiles. `text` has them, between commas.
    list,
    object,
  };

  Kind kind = Kind::text;
  /// Its key or its column's name.
  std::string key = {};
  std::string text = {};
  std::vector<Field> items = {};
  std::uint64_t line = 0;
  /// A long document comes in parts. These say that some of the items were in the part before, and
  /// that more are in the next.
  bool is_continued = false;
  bool goes_on = false;
  /// What the names of a table's columns say of `tiles`.
  StatedSize size = {};
  bool lists_positions = false;
};

std::vector<Cell> cells_of(std::string_view text, char separator);

/// Makes `list` a field of kind `tiles` if all its items are short enough.
void fold_into_tiles(Field& list);

/// The boards, right or wrong, in a field of kind `text` or `tiles`. There are none if it does not
/// look like tiles. A text may state their size and their goal as a file does.
std::vector<Reading> read_boards(const Field& field);

/// The one board, right or wrong, whose rows are the items of `list`, if they could be rows.
std::optional<Reading> read_rows(const Field& list);

/// A place in a document, and the line of the input that starts there.
using LineStart = std::pair<std::size_t, std::uint64_t>;

struct JsonTree {
  Field root;
  /// Where the text stops being JSON, or 0 if it does not.
  std::uint64_t faulty_line = 0;
};

/// Parses a document whose numbers are all written as strings. Its first `continued` lists and
/// objects are marked as continued, and its last `going_on` as going on.
JsonTree parse_json(const std::string& document, std::span<const LineStart> lines,
                    std::size_t continued, std::size_t going_on);

}  // namespace tilepdb::input
