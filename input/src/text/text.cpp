#include "text/text.hpp"

#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>

namespace tilepdb::detail {
namespace {

bool steers_terminal(char32_t code) {
  const bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const bool turns_text = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return is_control || turns_text;
}

// The bytes in the harmless UTF-8 character that starts `text`, or 0 if there is none.
std::size_t printable_length(std::string_view text) {
  // No character is longer, so a long text is not checked again for each of its characters.
  const std::string_view head = text.substr(0, 4);
  const char* rest = head.data();
  if (utf8::find_invalid(rest, rest + head.size()) == rest) return 0;
  return steers_terminal(utf8::unchecked::next(rest)) ? 0 : rest - head.data();
}

/// Apostrophes are skipped too, so that a guard can be told from the text's own apostrophe.
bool needs_formula_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && text.find_first_of("=+-@", first) == first;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length == 0) result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    result += text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string quoted_text(std::string_view text) {
  constexpr std::size_t longest = 60;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)),
                     text.size() > longest ? "..." : "");
}

std::string csv_field(std::string_view text) {
  std::string field = (needs_formula_guard(text) ? "'" : "") + printable(text);
  // Some spreadsheets split at semicolons, and a reader may trim spaces or skip comments.
  const bool needs_quotes = field.find_first_of("\",;") != std::string::npos ||
                            field.find_first_of(" #/%{") == 0 || field.ends_with(' ');
  if (!needs_quotes) return field;
  std::string quoted = "\"";
  for (const char symbol : field) quoted.append(symbol == '"' ? 2 : 1, symbol);
  return quoted + '"';
}

std::string_view without_formula_guard(std::string_view field) {
  return field.starts_with('\'') && needs_formula_guard(field) ? field.substr(1) : field;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces(1);
  for (const char letter : text) {
    if (letter == separator) {
      pieces.emplace_back();
    } else {
      pieces.back() += letter;
    }
  }
  return pieces;
}

std::string list_of_choices(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) text += index + 1 == words.size() ? " or " : ", ";
    text += words[index];
  }
  return text;
}

}  // namespace tilepdb::detail
