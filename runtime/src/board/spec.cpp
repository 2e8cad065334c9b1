#include "tilepdb/spec.hpp"

#include <array>

namespace tilepdb {

std::string_view to_string(Kind kind) noexcept {
  constexpr std::array names{"disjoint", "non-additive", "full"};
  return names[static_cast<std::size_t>(kind)];
}

std::string_view to_string(Encoding encoding) noexcept {
  constexpr std::array names{"bit", "nibble", "byte"};
  return names[static_cast<std::size_t>(encoding)];
}

}  // namespace tilepdb
