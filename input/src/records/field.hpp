#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "layout/reading.hpp"
#include "text/line_reader.hpp"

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

/// Makes `list` a field of kind `tiles` if all its items are short enough.
void fold_into_tiles(Field& list);

/// Where a reader of records sends its results, and the lines that are not its own.
struct RecordOutput {
  std::function<void(Reading)> emit;
  std::function<void(TextLine)> pass;
  Warn warn;
};

}  // namespace tilepdb::input
