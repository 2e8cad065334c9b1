#pragma once

#include <string_view>

#include "runtime/src/file/little_endian.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {

/// "NAME PROBLEM. Copy it again, or rebuild it with pdb-build".
DatabaseError unusable_file(std::string_view name, std::string_view problem);

/// Says what a file that begins with `start` is instead of a database, and what to do about it.
DatabaseError not_a_database(std::string_view name, Bytes start);

}  // namespace tilepdb::detail
