#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

namespace tilepdb::detail {

using Bytes = std::span<const std::byte>;

template <std::unsigned_integral Integer>
Integer load_little(const std::byte* source) noexcept {
  Integer value = 0;
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(&value, source, sizeof value);
  } else {
    for (std::size_t index = 0; index < sizeof value; ++index) {
      value |= static_cast<Integer>(static_cast<Integer>(source[index]) << 8 * index);
    }
  }
  return value;
}

template <std::unsigned_integral Integer>
void store_little(std::byte* target, Integer value) noexcept {
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(target, &value, sizeof value);
  } else {
    for (std::size_t index = 0; index < sizeof value; ++index) {
      target[index] = static_cast<std::byte>(value >> 8 * index);
    }
  }
}

/// Appends `value` as an `Integer`, which the caller always spells out.
template <std::unsigned_integral Integer, typename Value>
void append_little(std::vector<std::byte>& bytes, Value value) {
  bytes.resize(bytes.size() + sizeof(Integer));
  store_little(&bytes[bytes.size() - sizeof(Integer)], static_cast<Integer>(value));
}

}  // namespace tilepdb::detail
