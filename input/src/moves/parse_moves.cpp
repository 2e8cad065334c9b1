#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "text/text.hpp"
#include "text/tokens.hpp"
#include "tilepdb/notation.hpp"

namespace tilepdb {
namespace {

/// A direction or a number.
struct MoveToken {
  std::optional<Move> direction = {};
  int number = 0;
  /// Nothing stands between it and the token before.
  bool is_joined = false;
  /// A number that is written as those of a list are: `1.`, `1)`, `1:` or `step 1`.
  bool is_ordinal = false;
  /// A number after `x` or `*`.
  bool is_factor = false;
  /// From the token to the end.
  std::string_view rest = {};
};

[[noreturn]] void refuse_moves(std::string_view rest) {
  throw InputError("cannot read the moves at " + detail::quoted_text(rest) +
                   ": write U, D, L and R, as in LLU or L2U, or the numbers of the tiles");
}

/// Skips the first of `words` that starts `text`, and returns its place from 1, or else 0.
std::size_t skip_any(std::string_view& text, std::initializer_list<std::string_view> words) {
  for (const std::string_view& word : words) {
    if (text.empty() || text[0] != word[0] || !text.starts_with(word)) continue;
    text.remove_prefix(word.size());
    return &word - words.begin() + 1;
  }
  return 0;
}

std::vector<MoveToken> move_tokens(std::string_view text) {
  constexpr std::string_view separators = " \t\r\n,;:.-/>[](){}'\"|_=#`";
  const std::string lower = input::lower_case(text);
  std::vector<MoveToken> tokens;
  MoveToken next;
  bool has_words = false;
  bool has_quote = false;
  for (std::string_view rest = lower; !rest.empty();) {
    next.rest = text.substr(text.size() - rest.size());
    // The prime of R' reverses a move in other puzzles, so it must not pass for a quote.
    if (rest[0] == '\'' && !std::exchange(has_quote, true) && next.is_joined)
      refuse_moves(tokens.back().rest);
    if (separators.find(rest[0]) != std::string_view::npos) {
      rest.remove_prefix(1);
      next.is_joined = false;
    } else if (input::is_digit(rest[0])) {
      for (; !rest.empty() && input::is_digit(rest[0]); rest.remove_prefix(1))
        next.number = std::min(next.number * 10 + (rest[0] - '0'), 100'000'000);
      next.is_ordinal |= rest.size() > 1 && (rest[0] == '.' || rest[0] == ')' || rest[0] == ':');
      tokens.push_back(std::exchange(next, {.is_joined = true}));
    } else if (const std::size_t word = skip_any(rest, {"steps", "step"})) {
      next = {.is_ordinal = word == 2};
    } else if (skip_any(rest, {"x", "*", "×"}) != 0) {
      if (rest.empty() || (rest[0] != ' ' && !input::is_digit(rest[0]))) refuse_moves(next.rest);
      next = {.is_factor = true};
    } else if (skip_any(rest, {"moves", "move", "slides", "slide", "solution", "scramble", "action",
                               "direction", "then", "and", "the", "to ", "go ", "tile", "blank",
                               "\uFE0F", "\u00A0", "⇒"}) != 0) {
      next.is_joined = false;
    } else {
      // In the order of `Move`, with each word before its letter.
      const std::size_t spelling =
          skip_any(rest, {"up", "left", "right", "down", "north", "west", "east", "south",
                          "u",  "l",    "r",     "d",    "↑",     "←",    "→",    "↓",
                          "⬆",  "⬅",    "➡",     "⬇",    "￪",     "￩",    "￫",    "￬"});
      if (spelling == 0) refuse_moves(next.rest);
      has_words = has_words || (next.rest[0] & 0x80) == 0;
      next.direction = all_moves[(spelling - 1) % all_moves.size()];
      tokens.push_back(std::exchange(next, {.is_joined = true}));
    }
  }
  // Between words, an arrow only leads to the next.
  std::erase_if(tokens,
                [&](const MoveToken& one) { return has_words && one.rest.starts_with("→"); });
  // Only an empty list says that there are no moves.
  if (tokens.empty() && text.find_first_not_of(" \t\r\n[]()'\"") != std::string_view::npos)
    refuse_moves(text);
  return tokens;
}

/// Drops the numbers of a list: they count up from 0 or 1, and each stands before its move.
void drop_ordinals(std::vector<MoveToken>& tokens) {
  if (tokens.size() < 2 || tokens[0].direction || tokens[0].number > 1) return;
  std::vector<MoveToken> kept;
  int expected = tokens[0].number;
  for (const MoveToken& token : tokens) {
    // Bare numbers make a list too, where each has a direction to itself.
    const bool is_ordinal =
        !token.direction && &token != &tokens.back() &&
        (tokens[0].is_ordinal ? token.is_ordinal : (&token)[1].direction && !(&token)[1].is_joined);
    if (!is_ordinal) {
      kept.push_back(token);
    } else if (token.number != expected++) {
      // `1.5.8` is three tiles, and `1 left 5 up` two.
      if (!tokens[0].is_ordinal || !tokens[1].direction) return;
      throw InputError(fmt::format("the moves are numbered, but {} does not follow {}",
                                   detail::quoted_text(token.rest), expected - 2));
    }
  }
  if (kept.size() >= tokens.size() - kept.size()) tokens = std::move(kept);
}

int checked_number(const MoveToken& token) {
  if (token.number >= 1 && token.number < input::most_cells) return token.number;
  const std::string_view digits = token.rest.substr(0, token.rest.find_first_not_of("0123456789"));
  throw InputError(fmt::format("{} is not a whole number from 1 to {}", detail::quoted_text(digits),
                               input::most_cells - 1));
}

}  // namespace

WrittenMoves parse_moves(std::string_view text, Notation notation) {
  std::vector<MoveToken> tokens = move_tokens(text);
  drop_ordinals(tokens);
  WrittenMoves written{notation};
  // A lone `2R` may as well be a count.
  const bool is_paired = tokens.size() > 1 && !tokens[0].direction && tokens[1].direction &&
                         (!tokens[1].is_joined || tokens[1].rest.size() > 1);
  const MoveToken* before = nullptr;
  for (const MoveToken& token : tokens) {
    if (is_paired && written.tiles.size() > written.paired.size()) {
      if (!token.direction) refuse_moves(before->rest);
      written.paired.push_back(*token.direction);
    } else if (token.direction && written.tiles.empty()) {
      written.directions.push_back(*token.direction);
    } else if (!token.direction && !token.is_factor && written.directions.empty()) {
      written.tiles.push_back(checked_number(token));
    } else if (!token.direction && !is_paired && before != nullptr && before->direction &&
               (token.is_joined || token.is_factor)) {
      written.directions.insert(written.directions.end(), checked_number(token) - 1,
                                *before->direction);
    } else {
      refuse_moves(token.rest);
    }
    before = &token;
  }
  if (is_paired && !before->direction) refuse_moves(before->rest);
  if (notation == Notation::numbers && !written.directions.empty()) {
    throw InputError("these are directions, but the notation is that of the tiles' numbers",
                     {{"notation", "blank"}, {"notation", "tile"}});
  }
  if (!written.tiles.empty()) written.notation = Notation::numbers;
  return written;
}

}  // namespace tilepdb
