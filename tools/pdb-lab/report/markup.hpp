#pragma once

#include <string>
#include <string_view>

namespace tilepdb::tools {

/// `text` for an element or a quoted attribute, where it stays text. The plain spellings of the
/// terminal's tables become their proper signs.
inline std::string escaped(std::string_view text) {
  std::string markup;
  if (text.starts_with(">=")) {
    markup = "≥";
    text.remove_prefix(2);
  }
  const bool is_microseconds = text.ends_with(" us");
  if (is_microseconds) text.remove_suffix(2);
  for (const char letter : text) {
    const bool is_special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    markup += is_special ? "&#" + std::to_string(letter) + ";" : std::string(1, letter);
  }
  return is_microseconds ? markup + "µs" : markup;
}

}  // namespace tilepdb::tools
