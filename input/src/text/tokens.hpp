#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "text/ledger.hpp"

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

  /// The symbols of an arrow, which is a separator, and of the bracket that opens a call.
  static constexpr char arrow = 'a';
  static constexpr char call = 'c';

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

/// The tokens of `text`, which has no comment in it.
std::vector<Token> scan(std::string_view text, std::uint64_t line);

/// Whether `tokens` end inside a bracketed or quoted list, which the next line should continue.
bool ends_inside_list(std::span<const Token> tokens);

/// Turns quotes into brackets, and removes those that only wrap one value, as in `["8", "1"]` or
/// `[8][1][ ]`. Throws InputError if they are nested absurdly deep.
void simplify_brackets(std::vector<Token>& tokens);

/// The cells of `tokens`, which are values and separators, with the empty cells between them.
std::vector<Cell> split_cells(std::span<Token> tokens, Ledger& ledger);

// Packed tiles have no separator, as in 813402765, 813/402/765 or 0xfe169b4c0a73d852.

/// Whether a cell has the length and the digits to be meant as a packed board.
bool may_be_packed(const Cell& cell);
/// Whether a word such as `4x2` or `fe16` could be one row of a board.
bool may_be_packed_row(const Cell& cell);
/// The tiles of a cell that is a whole board, right or wrong: it is long, and its digits are
/// varied.
std::optional<std::vector<Cell>> packed_board(const Cell& cell);
/// The tiles of a faultless board, even of `1230`, which may be a count or a row as well.
std::optional<std::vector<Cell>> packed_small_board(const Cell& cell);
/// The tiles of cells that are a board's rows, with a break before each row.
std::optional<std::vector<Cell>> packed_rows(std::span<const Cell> cells);
/// The packed boards in `row`, or else `row` itself.
std::vector<Row> unpacked(Row row, Ledger& ledger);

}  // namespace tilepdb::input
