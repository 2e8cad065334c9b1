#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "text/labels.hpp"
#include "text/packed.hpp"
#include "text/tokens.hpp"

namespace tilepdb::input {
namespace {

bool is_one_of(char symbol, std::string_view set) {
  return set.find(symbol) != std::string_view::npos;
}

/// The end of the value that starts at `start`, which is `start` if none does.
std::size_t value_end(std::string_view text, std::size_t start) {
  std::size_t end = start;
  for (; end < text.size(); ++end) {
    const char symbol = text[end];
    if (is_digit(symbol) || is_letter(symbol) || is_one_of(symbol, "_.*?-")) continue;
    const bool is_inside = end > start && end + 1 < text.size();
    const bool is_exponent = is_inside && symbol == '+' && (text[end - 1] | 0x20) == 'e';
    const bool is_apostrophe = is_inside && symbol == '\'' &&
                               (is_letter(text[end + 1]) || text.substr(start).starts_with("0x"));
    if (!is_exponent && !is_apostrophe) break;
  }
  if (end - start > 1 && text[end - 1] == '-' && text.substr(end).starts_with('>')) --end;
  return end;
}

bool is_blank_mark(std::string_view text) {
  constexpr std::array<std::string_view, 12> names{"-1",  "none",  "null",  "nil",  "nan",   "na",
                                                   "gap", "blank", "empty", "hole", "space", "xx"};
  const std::string lower = lower_case(text);
  return lower == "x" || std::ranges::find(names, lower) != names.end() ||
         (text.size() <= 4 && text.find_first_not_of("_-.*?") == std::string_view::npos);
}

Token::Kind punctuation_kind(std::string_view text, std::size_t place) {
  const char symbol = text[place];
  if (is_one_of(symbol, "[({")) return Token::Kind::open;
  if (is_one_of(symbol, "])}")) return Token::Kind::close;
  if (is_one_of(symbol, "\"'`")) return Token::Kind::quote;
  const bool joins_digits = place > 0 && is_digit(text[place - 1]) && place + 1 < text.size() &&
                            is_digit(text[place + 1]);
  return symbol == '=' || (symbol == ':' && !joins_digits) ? Token::Kind::key
                                                           : Token::Kind::separator;
}

/// The sign that joins several numbers, as in `8-1-3`, or 0 if `cell` is a single value.
char joining_sign(const Cell& cell) {
  if (cell.value != Cell::no_tile || packed_board(cell)) return 0;
  if (std::ranges::count_if(cell.text, is_letter) > 1) return 0;
  for (const char sign : {'-', '.', '_', '*'}) {
    if (std::ranges::count(cell.text, sign) >= 2) return sign;
  }
  return 0;
}

/// `0xFE16_9B4C'0A73_D852ull` without what a programming language adds to its digits.
std::string bare_literal(std::string_view text) {
  std::string digits = lower_case(text);
  digits.erase(std::min(digits.find_first_of("ulin"), digits.size()));
  const std::string suffix = lower_case(text.substr(digits.size()));
  if (!is_any(suffix, {"", "u", "l", "ul", "ll", "ull", "llu", "n", "u64", "i64", "ui64"}))
    return std::string(text);
  std::erase_if(digits, [](char symbol) { return symbol == '_' || symbol == '\''; });
  return digits;
}

void append_value(std::string_view text, const Cell& place, std::vector<Token>& tokens) {
  if (text.empty()) return;
  // Markdown's bold type.
  if (text.size() > 4 && text.starts_with("**") && text.ends_with("**")) {
    text = text.substr(2, text.size() - 4);
  }
  const bool is_literal = text.size() > 10 && text[0] == '0' && (text[1] | 0x20) == 'x';
  Cell cell = is_literal ? classify(bare_literal(text)) : classify(text);
  if (const char sign = joining_sign(cell)) {
    for (std::size_t start = 0; start < text.size();) {
      const std::size_t end = std::min(text.find(sign, start), text.size());
      if (end > start) {
        tokens.push_back({.cell = classify(text.substr(start, end - start))});
        tokens.back().cell.line = place.line;
        tokens.back().cell.column = place.column + static_cast<int>(start);
      }
      if (end < text.size()) tokens.push_back({Token::Kind::separator, sign});
      start = end + 1;
    }
    return;
  }
  cell.line = place.line;
  cell.column = place.column;
  tokens.push_back({.cell = std::move(cell)});
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::vector<int> numbers_in(std::string_view text) {
  std::vector<int> numbers;
  for (std::size_t place = 0; place < text.size(); ++place) {
    if (!is_digit(text[place])) continue;
    if (place == 0 || !is_digit(text[place - 1])) numbers.push_back(0);
    numbers.back() = std::min(numbers.back() * 10 + (text[place] - '0'), Cell::largest);
  }
  return numbers;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& symbol : lower) {
    if (symbol >= 'A' && symbol <= 'Z') symbol = static_cast<char>(symbol - 'A' + 'a');
  }
  return lower;
}

Cell classify(std::string_view text) {
  Cell cell{.kind = Cell::Kind::number, .text = std::string(text)};
  if (text.size() <= 3 && std::ranges::all_of(text, is_digit)) {
    for (const char digit : text) cell.value = cell.value * 10 + (digit - '0');
    return cell;
  }
  const char* const end = text.data() + text.size();
  // `0x12` may as well be a packed board, but `0x0c` is a tile.
  const bool is_hex =
      text.starts_with("0x") && (text.size() == 3 || (text.size() == 4 && text[2] == '0'));
  if (is_hex && std::from_chars(text.data() + 2, end, cell.value, 16).ptr == end) return cell;
  cell.value = 0;
  double number = 0;
  const bool is_number =
      !is_letter(text[0]) && std::from_chars(text.data(), end, number).ptr == end;
  if (is_blank_mark(text) || (is_number && number == -1)) {
    cell.kind = Cell::Kind::mark;
  } else if (is_number && number >= 0 && number <= Cell::largest && number == std::floor(number)) {
    cell.value = static_cast<int>(number);
  } else if (const int letter = text[0] | 0x20;
             text.size() == 1 && letter >= 'a' && letter <= 'f') {
    cell.kind = Cell::Kind::letter;
    cell.value = letter - 'a' + 10;
  } else {
    cell.kind = is_number ? Cell::Kind::figure : Cell::Kind::word;
    cell.value = Cell::no_tile;
  }
  return cell;
}

StatedSize size_in(std::string_view word) {
  const std::size_t cross = word.find_first_of("xX*");
  if (cross == 0 || cross > 3 || cross + 1 == word.size() || word[0] == '0') return {};
  const Cell width = classify(word.substr(0, cross));
  const Cell height = classify(word.substr(cross + 1));
  if (width.kind != Cell::Kind::number || height.kind != Cell::Kind::number) return {};
  return {StatedSize::Kind::width_first, width.value, height.value};
}

void scan(std::string_view text, std::uint64_t line, std::vector<Token>& tokens) {
  for (std::size_t place = 0; place < text.size();) {
    // A string that was printed with its escapes.
    if (text[place] == '\\' && text.substr(place + 1).starts_with('n') && place > 0 &&
        text[place - 1] != '\\' && (place + 2 == text.size() || !is_letter(text[place + 2]))) {
      tokens.push_back({Token::Kind::separator, '/'});
      place += 2;
      continue;
    }
    const std::size_t end = value_end(text, place);
    if (end == place) {
      if (text[place] != ' ') tokens.push_back({punctuation_kind(text, place), text[place]});
      ++place;
      continue;
    }
    const std::string_view value = text.substr(place, end - place);
    const bool is_call = text.substr(end).starts_with('(') && is_letter(value[0]);
    const bool is_arrow = value == "-" && text.substr(end).starts_with('>');
    // The name of a call says nothing, unless it is one such as `goal(...)`.
    const Label call = is_call ? meaning_of(words_of(value)) : Label::none;
    const bool is_label = may_name_goal(call) || call == Label::start;
    if ((!is_call && !is_arrow) || is_label) {
      append_value(value, {.column = static_cast<int>(place), .line = line}, tokens);
    }
    if (is_label) tokens.push_back({Token::Kind::key, ':'});
    place = end;
  }
}

}  // namespace tilepdb::input
