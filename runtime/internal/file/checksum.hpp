#pragma once

#include <array>
#include <cstdint>

#include "machine/little_endian.hpp"

namespace tilepdb::detail {

/// XXH3, 64 bits, no seed.
std::uint64_t checksum(Bytes bytes) noexcept;

/// XXH3, 128 bits, no seed, of `first` followed by `second`; the most significant byte first.
std::array<std::byte, 16> wide_checksum(Bytes first, Bytes second);

}  // namespace tilepdb::detail
