#pragma once

#include <span>
#include <string>

#include "records/field.hpp"

namespace tilepdb::input {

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
