#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

namespace tilepdb::detail {

/// Writes a count with thousands separators, as in "208,674,816".
std::string with_commas(std::uint64_t count);

/// Writes a size in decimal units to three digits, as in "209 MB".
std::string readable_bytes(std::uint64_t bytes);

/// Writes strings or integers with `separator` between them. Use it in place of `fmt::join`, which
/// takes the compiler a second in each unit.
template <typename Items>
std::string joined(const Items& items, std::string_view separator) {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text += before;
    if constexpr (std::is_integral_v<std::remove_cvref_t<decltype(item)>>) {
      text += std::to_string(item);
    } else {
      text += item;
    }
    before = separator;
  }
  return text;
}

}  // namespace tilepdb::detail
