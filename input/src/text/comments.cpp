#include <algorithm>
#include <utility>

#include "text/line_parser.hpp"

namespace tilepdb::input {
namespace {

/// Whether the `/*` at `place` is plainly a comment, and not a row that starts with a star: it has
/// words in it, or is closed and stands where no row ends.
bool opens_comment(std::string_view text, std::size_t place) {
  const std::size_t end = text.find("*/", place + 2);
  const std::string_view before = trimmed(text.substr(0, place));
  const auto is_long = [](const std::string& word) { return word.size() > 1; };
  const bool has_words = std::ranges::any_of(words_of(text.substr(place, end - place)), is_long);
  if (end == std::string_view::npos) return has_words && (before.empty() || before.size() < place);
  return has_words || before.empty() || before.find_last_of(",;{}[])") + 1 == before.size();
}

/// Where the comment after some text starts. A URL, a quoted id and `Case #1` have none.
std::size_t remark_start(std::string_view text) {
  bool in_quotes = false;
  bool in_url = false;
  for (std::size_t place = 0; place < text.size(); ++place) {
    const std::string_view rest = text.substr(place);
    if (rest[0] == '"') in_quotes = !in_quotes && rest.find('"', 1) != std::string_view::npos;
    in_url = rest.starts_with("://") || (in_url && rest.substr(0, 1).find_first_of(" \t,;\"") != 0);
    if (in_quotes || in_url) continue;
    const bool joins_tiles =
        place > 0 && is_digit(text[place - 1]) && rest.size() > 2 && is_digit(rest[2]);
    if (rest.starts_with("/*") ? opens_comment(text, place)
                               : rest.starts_with("//") && !joins_tiles)
      return place;
    if (rest[0] != '#' || (place > 0 && is_letter(text[place - 1]))) continue;
    if (rest.size() == 1 || !is_digit(rest[1])) return place;
  }
  return std::string_view::npos;
}

/// A spreadsheet's, in place of a tile.
bool starts_with_cell_error(std::string_view text) {
  return std::ranges::any_of(std::initializer_list<std::string_view>{"#N/A", "#DIV/0!", "#NAME?",
                                                                     "#NUM!", "#REF!", "#VALUE!"},
                             [&](std::string_view error) { return text.starts_with(error); });
}

std::string_view comment_text(std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of(" \t#/*%=-"), comment.size()));
  comment = comment.substr(0, comment.find("*/"));
  return comment.substr(0, comment.find_last_not_of(" \t#*=-") + 1);
}

bool holds_tiles(std::string_view text) {
  return std::ranges::count_if(text, is_digit) >= 4 &&
         std::ranges::count_if(text, is_letter) < std::ranges::count_if(text, is_digit);
}

}  // namespace

// A comment that states a size, a blank, a start or a goal is kept, as if it were none.
void LineParser::drop_comment(std::string& text, std::uint64_t line) {
  const bool continues_goal = std::exchange(in_goal_comment_, false);
  if (std::ranges::none_of(
          text, [](char symbol) { return symbol == '#' || symbol == '/' || symbol == '%'; }))
    return;
  const std::size_t first = text.find_first_not_of(" \t");
  const std::size_t start = text[first] == '%' || text[first] == '#' ? first : remark_start(text);
  if (start == std::string::npos) return;
  const std::string comment = text.substr(start);
  // `#1: 8 1 3` and `#1,8,1,3` start with an id.
  const std::size_t after_number = comment.find_first_not_of("0123456789", 1);
  const bool is_id = comment[0] == '#' && after_number > 1 && comment.find(':') == after_number &&
                     holds_tiles(comment);
  if (is_id || starts_with_cell_error(comment)) return;

  const std::size_t end = comment.starts_with("/*") ? comment.find("*/", 2) : std::string::npos;
  std::string rest = end == std::string::npos ? "" : std::string(trimmed(comment.substr(end + 2)));
  // A # that completes a list of tiles was meant as its blank.
  std::vector<int> numbers = numbers_in(text);
  std::ranges::sort(numbers);
  const bool may_be_blank = comment[0] == '#' && comment.find_first_not_of("0123456789 \t,;|/[]()",
                                                                           1) == std::string::npos;
  if (may_be_blank && numbers.size() > 4 && numbers[0] == 1 &&
      numbers.back() == std::ssize(numbers) && square_side(numbers.back() + 1) > 0) {
    hash_line_ = line;
    text.replace(start, 1, "_");
    return;
  }
  text.resize(start == first ? 0 : start);
  if (start == first && rest.empty()) {
    text = read_comment(comment_text(comment), continues_goal, line);
    context_.in_comment = context_.in_comment || !text.empty();
  } else {
    // Only a short rest may have comments of its own, which bounds the recursion.
    if (!rest.empty() && rest.size() < 2000) drop_comment(rest, line);
    text += rest.empty() ? "" : " " + rest;
    read_remark(comment_text(comment), text, line);
  }
  if (!may_be_blank || context_.in_comment) return;
  hash_line_ = line;
  if (!rows_.empty() && rows_.back().context.line + 1 == line)
    rows_.back().context.is_near_hash = true;
}

std::string LineParser::read_comment(std::string_view comment, bool continues_goal,
                                     std::uint64_t line) {
  comment = comment.substr(0, comment.find('#'));
  // The label ends at its colon, else where the numbers start.
  const std::size_t key = comment.find_first_of(":=");
  const std::size_t end = key != std::string_view::npos
                              ? key
                              : std::min(comment.find_first_of("0123456789[({"), comment.size());
  const std::string_view name = comment.substr(0, end);
  const std::string_view value = comment.substr(key == end ? key + 1 : end);
  const bool has_value = value.find_first_not_of(" \t") != std::string_view::npos;
  const Words words = words_of(name);
  const Label label = meaning_of(words);
  context_.lists_positions |= announces_positions(words);
  context_.names_columns |= has_any(words, {"columns"});

  const bool has_short_key = key == end && words.size() <= 2;
  const bool has_goal = !has_value || holds_tiles(value) || !goal_named_by(words_of(value)).empty();
  const bool is_goal =
      (label == Label::goal && has_short_key) ||
      (may_name_goal(label) && has_goal && (has_short_key || only_introduces_goal(words)));
  const bool is_setting = has_value &&
                          (label == Label::size || label == Label::blank || label == Label::width ||
                           label == Label::height) &&
                          (has_short_key || label == Label::blank);
  const bool states_goal = is_goal && (has_value || label != Label::end);
  in_goal_comment_ = states_goal && !has_value;
  if (states_goal || is_setting) return std::string(name) + ":" + std::string(value);
  const Words all = words_of(comment);
  in_goal_comment_ = continues_goal && std::ranges::none_of(all, [](const std::string& word) {
                       return classify(word).is_word();
                     });
  if (in_goal_comment_) return std::string(comment);
  if (!has_value && (label == Label::start || label == Label::end) && words.size() <= 5)
    return std::string(name);
  if (mentions_goal(words) && !goal_named_by(all).empty()) return "goal: " + goal_named_by(all);
  // "The goal is to be quick" and "moves to the goal" introduce nothing.
  context_.may_be_goal |=
      !warns_of_goal(comment, line) && mentions_goal(all) && !has_any(all, {"to", "from"});
  return {};
}

void LineParser::read_remark(std::string_view remark, std::string& text, std::uint64_t line) {
  const Words words = words_of(remark);
  const std::size_t key = remark.find_first_of(":=");
  if (key != std::string_view::npos && only_introduces_goal(words_of(remark.substr(0, key))) &&
      (holds_tiles(remark) || !goal_named_by(words).empty())) {
    text += " goal" + std::string(remark.substr(key));
  } else if (only_introduces_goal(words) && meaning_of(words) != Label::end &&
             std::ranges::none_of(remark, is_digit) && std::ranges::none_of(text, is_letter)) {
    text.insert(0, "goal: ");
  } else {
    warns_of_goal(remark, line);
  }
}

bool LineParser::warns_of_goal(std::string_view comment, std::uint64_t line) const {
  const Words words = words_of(comment);
  if (!mentions_goal(words) ||
      (numbers_in(comment).size() < 6 && !has_any(words, {"first", "snail", "spiral", "top"})))
    return false;
  options_.warn(line,
                "this comment speaks of a goal, but was not read as one. Write '# goal: ' and then "
                "first, last, snail or a board",
                {{"goal"}});
  return true;
}

}  // namespace tilepdb::input
