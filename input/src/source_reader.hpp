#pragma once

#include <functional>
#include <optional>
#include <string>

#include "bytes/byte_source.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::input {

/// Gives the next record of one file or argument, or nothing at its end.
using Source = std::function<std::optional<BoardRecord>()>;

/// `name` is empty for an argument.
Source read_source(ByteSource bytes, std::string name, const ReadOptions& options);

}  // namespace tilepdb::input
