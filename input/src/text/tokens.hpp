#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "text/row.hpp"

namespace tilepdb::input {

struct Token {
  enum class Kind : std::uint8_t {
    value,
    separator,  ///< Any punctuation without another meaning, a tab or a line end. Never a space.
    key,        ///< The colon or equals sign after a label.
    open,
    close,
    quote,
  };

  Kind kind = Kind::value;
  char symbol = 0;
  /// For a value.
  Cell cell = {};
};

inline bool is_digit(char symbol) { return symbol >= '0' && symbol <= '9'; }
/// Every byte beyond ASCII counts.
inline bool is_letter(char symbol) {
  return ((symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z') || (symbol & 0x80) != 0;
}

/// `text` without the spaces and tabs at its ends.
std::string_view trimmed(std::string_view text);
/// The value of each run of digits, up to `Cell::largest`.
std::vector<int> numbers_in(std::string_view text);
std::string lower_case(std::string_view text);

/// What `text`, which has no separator in it, stands for.
Cell classify(std::string_view text);

/// The size in a word such as "4x3", if it is one.
StatedSize size_in(std::string_view word);

/// Appends the tokens of `text`, which has no comment in it.
void scan(std::string_view text, std::uint64_t line, std::vector<Token>& tokens);

/// Whether `tokens` end inside a bracketed or quoted list, which the next line should continue.
bool ends_inside_list(std::span<const Token> tokens);

/// Turns quotes into brackets, and removes those that only wrap one value, as in `["8", "1"]` or
/// `[8][1][ ]`. Throws InputError if they are nested absurdly deep.
void simplify_brackets(std::vector<Token>& tokens);

/// The cells of `tokens`, which are values and separators, with the empty cells between them.
std::vector<Cell> split_cells(std::span<Token> tokens);

}  // namespace tilepdb::input
