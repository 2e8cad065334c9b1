#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tilepdb::detail {

/// `text` with control characters, direction overrides and broken UTF-8 written as \xNN, so that it
/// cannot steer a terminal.
std::string printable(std::string_view text);

/// Someone's text for a message: printable, in quotes, and cut short if it is long.
std::string quoted_text(std::string_view text);

/// Someone's text as one field of a CSV row (RFC 4180), made printable. An apostrophe goes before
/// what a spreadsheet would take for a formula, negative numbers too: write numbers directly.
std::string csv_field(std::string_view text);

/// The text of a field that is already out of its quotes, less the apostrophe of `csv_field`.
std::string_view without_formula_guard(std::string_view field);

/// The pieces between the separators, empty ones too.
std::vector<std::string> split(std::string_view text, char separator);

/// Writes "a, b or c".
std::string list_of_choices(const std::vector<std::string>& words);

}  // namespace tilepdb::detail
