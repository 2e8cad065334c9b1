#pragma once

#include <cstdint>
#include <stdexcept>

#include "machine/little_endian.hpp"

namespace tilepdb::detail {

/// Bytes break their format. Whoever knows the file's name turns this into an error for the user.
class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require_format(bool holds, const char* otherwise) {
  if (!holds) throw Malformed(otherwise);
}

/// Reads little-endian integers in order, and throws Malformed rather than pass the end.
class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) noexcept : left_(bytes) {}

  bool at_end() const noexcept { return left_.empty(); }

  Bytes take(std::uint64_t count) {
    require_format(count <= left_.size(), "a field runs past the end of its section");
    const Bytes taken = left_.first(count);
    left_ = left_.subspan(count);
    return taken;
  }

  template <std::unsigned_integral Integer>
  Integer read() {
    return load_little<Integer>(take(sizeof(Integer)).data());
  }

 private:
  Bytes left_;
};

}  // namespace tilepdb::detail
