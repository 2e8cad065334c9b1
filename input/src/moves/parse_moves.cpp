#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "text/labels.hpp"
#include "text/text.hpp"
#include "tilepdb/error.hpp"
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
  throw InputError(
      fmt::format("cannot read the moves at {}: write U, D, L and R, as in LLU or L2U, or the "
                  "numbers of the tiles",
                  detail::quoted_text(rest)));
}

std::optional<Move> take_direction(std::string_view& text) {
  // In the order of `Move`, with each word before its letter.
  constexpr auto spellings = std::to_array<std::string_view>(
      {"up", "left", "right", "down", "north", "west", "east", "south", "u", "l",
       "r",  "d",    "↑",     "←",    "→",     "↓",    "⬆",    "⬅",     "➡", "⬇"});
  for (std::size_t index = 0; index < spellings.size(); ++index) {
    if (!text.starts_with(spellings[index])) continue;
    text.remove_prefix(spellings[index].size());
    return all_moves[index % all_moves.size()];
  }
  return std::nullopt;
}

/// Skips one of `words` at the start of `text`, and returns whether there was one.
bool skip_any(std::string_view& text, std::initializer_list<std::string_view> words) {
  const auto* const word =
      std::ranges::find_if(words, [&](std::string_view one) { return text.starts_with(one); });
  if (word != words.end()) text.remove_prefix(word->size());
  return word != words.end();
}

std::vector<MoveToken> move_tokens(std::string_view text) {
  constexpr std::string_view separators = " \t\r\n,;:.-/>[](){}'\"|_=#`";
  const std::string lower = input::lower_case(text);
  // Between words, an arrow only leads to the next.
  const bool has_words = std::ranges::any_of(lower, [](char symbol) {
    return symbol == 'u' || symbol == 'l' || symbol == 'r' || symbol == 'd';
  });
  std::vector<MoveToken> tokens;
  MoveToken next;
  for (std::string_view rest = lower; !rest.empty();) {
    next.rest = text.substr(text.size() - rest.size());
    if (separators.find(rest[0]) != std::string_view::npos) {
      rest.remove_prefix(1);
      next.is_joined = false;
    } else if (skip_any(rest, {"step"})) {
      next = {.is_ordinal = !skip_any(rest, {"s"})};
    } else if (skip_any(rest, {"x", "*", "×"})) {
      if (!rest.starts_with(' ') && (rest.empty() || !input::is_digit(rest[0])))
        refuse_moves(next.rest);
      next = {.is_factor = true};
    } else if (skip_any(rest, {"moves", "move", "slide", "solution", "action", "direction", "then",
                               "and", "the", "to ", "go ", "tile", "blank", "\uFE0F", "\u00A0"}) ||
               (has_words && skip_any(rest, {"→", "⇒"}))) {
      next.is_joined = false;
    } else {
      next.direction = take_direction(rest);
      if (!next.direction) {
        const std::string_view digits(rest.begin(),
                                      std::ranges::find_if_not(rest, input::is_digit));
        if (digits.empty()) refuse_moves(next.rest);
        rest.remove_prefix(digits.size());
        next.number = input::numbers_in(digits)[0];
        next.is_ordinal = next.is_ordinal || (rest.find_first_of(".):") == 0 && rest.size() > 1);
      }
      tokens.push_back(std::exchange(next, {.is_joined = true}));
    }
  }
  return tokens;
}

/// Drops the numbers of a list: they count up from 0 or 1, and each stands before its move.
void drop_ordinals(std::vector<MoveToken>& tokens) {
  if (tokens.size() < 2 || tokens[0].direction || tokens[0].number > 1) return;
  std::vector<MoveToken> kept;
  int expected = tokens[0].number;
  for (const MoveToken& token : tokens) {
    const bool has_move = &token != &tokens.back();
    // Bare numbers make a list too, where each has a direction to itself.
    const bool is_written_so = tokens[0].is_ordinal
                                   ? token.is_ordinal
                                   : has_move && (&token)[1].direction && !(&token)[1].is_joined;
    if (!token.direction && is_written_so && has_move) {
      if (token.number != expected++) {
        // `1.5.8` is three tiles.
        if (std::ranges::none_of(
                tokens, [](const MoveToken& other) { return other.direction.has_value(); }))
          return;
        throw InputError(fmt::format("the moves are numbered, but {} does not follow {}",
                                     detail::quoted_text(token.rest), expected - 2));
      }
    } else {
      kept.push_back(token);
    }
  }
  if (kept.size() >= tokens.size() - kept.size()) tokens = std::move(kept);
}

int checked_number(const MoveToken& token) {
  constexpr int most = Size::max_side * Size::max_side - 1;
  if (token.number >= 1 && token.number <= most) return token.number;
  const std::string_view digits(token.rest.begin(),
                                std::ranges::find_if_not(token.rest, input::is_digit));
  throw InputError(
      fmt::format("{} is not a whole number from 1 to {}", detail::quoted_text(digits), most));
}

}  // namespace

WrittenMoves parse_moves(std::string_view text, Notation notation) {
  std::vector<MoveToken> tokens = move_tokens(text);
  drop_ordinals(tokens);
  WrittenMoves written{notation};
  const MoveToken* before = nullptr;
  for (const MoveToken& token : tokens) {
    const bool is_count = !token.direction && before != nullptr && before->direction &&
                          (token.is_joined || token.is_factor);
    if (is_count) {
      written.directions.insert(written.directions.end(), checked_number(token) - 1,
                                *before->direction);
    } else if (token.direction && written.tiles.empty()) {
      written.directions.push_back(*token.direction);
    } else if (!token.direction && !token.is_factor && written.directions.empty()) {
      written.tiles.push_back(checked_number(token));
    } else {
      refuse_moves(token.rest);
    }
    before = &token;
  }
  if (notation == Notation::numbers && !written.directions.empty()) {
    throw InputError("these are directions, but the notation is that of the tiles' numbers",
                     {{"notation", "blank"}, {"notation", "tile"}});
  }
  if (!written.tiles.empty()) written.notation = Notation::numbers;
  return written;
}

}  // namespace tilepdb
