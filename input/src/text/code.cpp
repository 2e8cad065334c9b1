#include <algorithm>

#include "text/line_parser.hpp"

namespace tilepdb::input {
namespace {

bool is_in_name(char symbol) { return is_letter(symbol) || is_digit(symbol) || symbol == '_'; }

/// Code gives the rows first.
StatedSize shape_in(std::string_view text) {
  const std::vector<int> sides = numbers_in(text);
  if (sides.size() < 2) return {};
  return {StatedSize::Kind::hint, sides.back(), sides[sides.size() - 2]};
}

/// The last name outside brackets.
std::string_view last_name(std::string_view text) {
  std::string_view name;
  int depth = 0;
  for (std::size_t place = 0; place < text.size(); ++place) {
    if (text[place] == '[' || text[place] == '<') ++depth;
    if (text[place] == ']' || text[place] == '>') --depth;
    if (depth != 0 || !is_in_name(text[place])) continue;
    const std::size_t start = place;
    while (place + 1 < text.size() && is_in_name(text[place + 1])) ++place;
    name = text.substr(start, place + 1 - start);
  }
  return name;
}

/// The name that the left side of an assignment declares; empty if it is no declaration.
std::string_view declared_name(std::string_view left) {
  const Words words = words_of(left);
  if (words.empty() || numbers_in(left).size() > 4 || left.find('"') != std::string_view::npos) {
    return {};
  }
  const bool has_keyword =
      words.size() > 1 && is_any(words[0], {"const", "static", "let", "var", "val", "int", "auto",
                                            "private", "public", "constexpr"});
  const std::size_t colon = left.find(": ");
  const bool has_type = colon != std::string_view::npos &&
                        has_any(words_of(left.substr(colon)), {"list", "tuple", "ndarray"});
  if (!has_keyword && !has_type && left.find_first_of("[<") == std::string_view::npos) return {};
  return last_name(left.substr(0, colon));
}

/// Where the values start on the right side of an assignment, past `new int[3][3]` or `[]int`.
std::size_t values_start(std::string_view right) {
  const std::size_t brace = right.find('{');
  if (brace == std::string_view::npos) return 0;
  const std::string_view type = right.substr(0, brace);
  return std::ranges::any_of(type, is_letter) && numbers_in(type).size() <= 4 ? brace : 0;
}

}  // namespace

StatedSize simplify_code(std::string& text) {
  StatedSize shape;
  if (const std::size_t call = text.find(".reshape("); call != std::string::npos) {
    const std::size_t length =
        std::min(text.find_first_not_of(')', text.find(')', call)), text.size()) - call;
    shape = shape_in(std::string_view(text).substr(call, length));
    text.erase(call, length);
  }
  // R, Go and Rust have signs of their own.
  for (const std::string_view arrow : {"<- c(", "<- matrix("}) {
    if (const std::size_t place = text.find(arrow); place != std::string::npos)
      text.replace(place, 2, "= ");
  }
  for (std::size_t macro = 0; (macro = text.find("vec![", macro)) != std::string::npos;)
    text.replace(macro, 4, 4, ' ');
  const std::size_t sign = text.find_first_of("={");
  if (sign == std::string::npos) return shape;
  const std::string_view left = std::string_view(text).substr(0, sign);
  const std::size_t values = text[sign] == '=' ? sign + 1 : sign;
  const std::string_view right = std::string_view(text).substr(values);
  // `board[0][1] = 5` declares nothing.
  const bool opens_list = right.find_first_of("[({") != std::string_view::npos ||
                          right.find_first_not_of(" \t") == std::string_view::npos;
  std::string_view name = declared_name(left);
  const bool has_type_on_right = left.ends_with(':') || trimmed(right).starts_with("new ");
  if (name.empty() && has_type_on_right && text[sign] == '=') name = last_name(left);
  if (name.empty() || !opens_list) return shape;
  if (!shape && left.find("][") != std::string_view::npos) shape = shape_in(left);
  text = std::string(name) + " = " + std::string(right.substr(values_start(right)));
  return shape;
}

}  // namespace tilepdb::input
