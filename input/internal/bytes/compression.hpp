#pragma once

#include <functional>
#include <span>
#include <string_view>

namespace tilepdb::detail {

/// Compresses or expands one stream. It advances `in` and `out` past what it reads and writes, and
/// returns false once the stream has ended. `in` may be empty only if it `is_last`. Damage throws
/// std::ios_base::failure, and a stream that asks for too much memory InputError.
using Codec = std::function<bool(const char*& in, const char* in_end, char*& out, char* out_end,
                                 bool is_last)>;

struct Compression {
  std::string_view name;
  std::string_view first_bytes;
  std::string_view file_ending;
  Codec (*decoder)();
  Codec (*encoder)();
};

std::span<const Compression> compressions();

}  // namespace tilepdb::detail
