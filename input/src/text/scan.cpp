#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "text/labels.hpp"
#include "text/tokens.hpp"

namespace tilepdb::input {
namespace {

bool is_one_of(char symbol, std::string_view set) {
  return set.find(symbol) != std::string_view::npos;
}

/// The length of the arrow that starts `text`, or 0.
std::size_t arrow_length(std::string_view text) {
  const std::size_t shaft = text.substr(0, 16).find_first_not_of("-=");
  if (shaft > 0 && shaft < text.size() && text[shaft] == '>') return shaft + 1;
  for (const std::string_view arrow : {"→", "⇒", "⟶", "➡", "↓", "⇓"}) {
    if (text.starts_with(arrow)) return arrow.size();
  }
  return 0;
}

/// The end of the value that starts at `start`, which is `start` if none does.
std::size_t value_end(std::string_view text, std::size_t start) {
  std::size_t end = start;
  for (; end < text.size(); ++end) {
    const char symbol = text[end];
    if ((symbol == '-' || symbol == '\xE2') && arrow_length(text.substr(end)) > 0) break;
    if (is_digit(symbol) || is_letter(symbol) || is_one_of(symbol, "_.*?-")) continue;
    const bool is_inside = end > start && end + 1 < text.size();
    const bool is_exponent = is_inside && symbol == '+' && (text[end - 1] | 0x20) == 'e';
    const bool is_apostrophe = is_inside && symbol == '\'' &&
                               (is_letter(text[end + 1]) || text.substr(start).starts_with("0x"));
    if (!is_exponent && !is_apostrophe) break;
  }
  return end;
}

/// The same, but past the walls in packed tiles such as `579138624=DEC0FB`.
std::size_t walled_end(std::string_view text, std::size_t start) {
  const std::size_t wall = value_end(text, start);
  std::size_t end = wall;
  while (end < text.size() && text[end] == '=' && end - start < 40) end = value_end(text, end + 1);
  if (end == wall || text.substr(end).starts_with('>')) return wall;
  const Cell run = classify(text.substr(start, end - start));
  const bool is_assignment =
      packed_small_board(classify(text.substr(wall + 1, end - wall - 1))).has_value();
  return !is_assignment && (is_digit(text[start]) || (may_be_packed(run) && packed_board(run)))
             ? end
             : wall;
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

void append_value(std::string_view text, std::size_t column, std::vector<Token>& tokens) {
  // Markdown's bold type.
  if (text.size() > 4 && text.starts_with("**") && text.ends_with("**"))
    text = text.substr(2, text.size() - 4);
  const bool is_literal = text.size() > 10 && text[0] == '0' && (text[1] | 0x20) == 'x';
  Cell cell = is_literal ? classify(bare_literal(text)) : classify(text);
  cell.column = static_cast<int>(column);
  const char sign = joining_sign(cell);
  if (sign == 0) tokens.push_back({.cell = std::move(cell)});
  for (std::size_t start = 0; sign != 0 && start < text.size();) {
    const std::size_t end = std::min(text.find(sign, start), text.size());
    if (end > start) append_value(text.substr(start, end - start), column + start, tokens);
    if (end < text.size()) tokens.push_back({Token::Kind::separator, sign});
    start = end + 1;
  }
}

/// On a line of tiles alone, an equals sign is a wall, and a line of letters has lettered tiles.
void find_odd_tiles(std::vector<Token>& tokens) {
  int values = 0;
  int numbers = 0;
  int before_sign = 0;
  int signs = 0;
  for (const Token& token : tokens) {
    if (token.symbol == ':' || (token.cell.value == Cell::no_tile && token.cell.text.size() > 1))
      return;
    values += token.kind == Token::Kind::value ? 1 : 0;
    numbers += token.cell.is_number() && token.cell.value > 0 ? 1 : 0;
    if (token.symbol == '=' && signs++ == 0) before_sign = values;
  }
  // One sign may stand between a board and its id, its length or another board.
  const auto [fewer, more] = std::minmax({before_sign, values - before_sign});
  bool is_key = signs == 1 && square_side(more) > 2 && (fewer == 1 || fewer == more);
  for (Token& token : tokens) {
    if (token.symbol == '=' && numbers > 0 && !is_key) token = {.cell = classify("=")};
    is_key = is_key || (&token == tokens.data() && std::ranges::any_of(token.cell.text, is_letter));
    if (token.cell.is_word() && numbers == 0 && values > 2 && signs == 0) {
      token.cell.kind = Cell::Kind::letter;
      token.cell.value = (token.cell.text[0] | 0x20) - 'a' + 10;
    }
  }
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
    cell.kind = is_number || text == "=" ? Cell::Kind::figure : Cell::Kind::word;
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

std::vector<Token> scan(std::string_view text, std::uint64_t line) {
  std::vector<Token> tokens;
  tokens.reserve(text.size() / 2 + 1);
  for (std::size_t place = 0, end = 0; place < text.size(); place = std::max(end, place + 1)) {
    if (text[place] == ' ') continue;
    end = walled_end(text, place);
    const std::string_view value = text.substr(place, end - place);
    if (!value.empty() && (!text.substr(end).starts_with('(') || !is_letter(value[0]))) {
      append_value(value, place, tokens);
    } else if (!value.empty()) {
      // The name of a call says nothing, unless it is one such as `goal(...)`.
      if (const Label label = meaning_of(words_of(value));
          may_name_goal(label) || label == Label::start) {
        append_value(value, place, tokens);
        tokens.push_back({Token::Kind::key, ':'});
      }
      tokens.push_back({Token::Kind::open, Token::call});
      ++end;
    } else if (const std::size_t arrow = arrow_length(text.substr(place))) {
      tokens.push_back({Token::Kind::separator, Token::arrow});
      end += arrow;
    } else if (text.substr(place).starts_with("\\n") && place > 0 && text[place - 1] != '\\' &&
               !classify(text.substr(place + 2, value_end(text, place + 2) - place - 2))
                    .is_word()) {
      // A string that was printed with its escapes.
      tokens.push_back({Token::Kind::separator, '/'});
      end += 2;
    } else {
      tokens.push_back({punctuation_kind(text, place), text[place]});
    }
  }
  find_odd_tiles(tokens);
  for (Token& token : tokens) token.cell.line = line;
  return tokens;
}

}  // namespace tilepdb::input
