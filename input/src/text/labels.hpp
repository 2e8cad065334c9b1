#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/tokens.hpp"

// What words mean, in titles, labels, keys and headers alike.

namespace tilepdb::input {

/// Words in lower case, without numbers. A name such as `goal_state` or `goalState2` gives two.
using Words = std::vector<std::string>;
Words words_of(std::string_view text);
Words words_of(std::span<const Cell> cells);
Words words_of(std::span<const Token> tokens);

bool is_any(std::string_view word, std::initializer_list<std::string_view> set);
bool has_any(const Words& words, std::initializer_list<std::string_view> set);

/// What a label, such as the one in `"width": 3`, says of the values after it.
enum class Label : std::uint8_t {
  none,
  other,
  id,
  board,
  start,
  goal,
  target,    ///< The goal, unless its value is an answer.
  end,       ///< The same, and as a title only after a start: END may just end a list.
  solution,  ///< Moves, unless its value is a board.
  moves,
  size,
  n,  ///< A side or a count.
  width,
  height,
  blank,
};
Label meaning_of(const Words& words);
inline bool may_name_goal(Label label) {
  return label == Label::goal || label == Label::target || label == Label::end;
}

/// Whether the words do nothing but introduce a goal, as "The goal state is" does.
bool only_introduces_goal(const Words& words);
bool mentions_goal(const Words& words);
/// Whether a title says that the numbers below are each tile's cell.
bool announces_positions(const Words& words);
/// Whether a title such as "Puzzle 7" numbers the board below.
bool numbers_a_board(const Words& words);
/// Whether a word of a header is what a column beside the tiles is called.
bool names_figures(const Words& words);
/// Whether a header's first column is an id.
bool starts_with_id(const Words& words);
/// 1 or 2 if a header's goal column is before or after that of the boards, else 0.
int goal_column(const Words& words);
/// Whether a label that means a size is that of the boards, unlike "sample size".
bool is_board_size(const Words& words);
/// How a label that means the blank gives it.
StatedBlank::Kind blank_kind(const Words& words);

/// The standard goal that the words name, as "blank first" and "the goal is a spiral" do, or "".
std::string goal_named_by(const Words& words);
/// Whether `text` is an answer rather than a goal: moves, a length or a verdict.
bool is_answer(std::string_view text);

/// The id in the text before a board: up to the first delimiter, less quotes and punctuation.
std::string id_in(std::string_view lead);

}  // namespace tilepdb::input
