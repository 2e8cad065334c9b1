#pragma once

#include <string_view>

#include "machine/little_endian.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {

/// Building a database, with nothing said about how.
inline Remedy build_remedy() { return {.setting = "", .action = Remedy::Action::build}; }

/// "NAME PROBLEM. Copy it again, or rebuild it".
DatabaseError unusable_file(std::string_view name, std::string_view problem);

/// Whether `start` begins with a zstd frame, of data or of the kind that readers skip.
bool starts_like_zstd(Bytes start) noexcept;

/// Says what a file that begins with `start` is instead of a database, and what to do about it.
DatabaseError not_a_database(std::string_view name, Bytes start);

}  // namespace tilepdb::detail
