#include "text/comments.hpp"

#include <algorithm>
#include <utility>

#include "text/labels.hpp"

namespace tilepdb::input {
namespace {

/// Where the comment after some text starts. A URL, a quoted id and `Case #1` have none.
std::size_t remark_start(std::string_view text) {
  bool in_quotes = false;
  bool in_url = false;
  for (std::size_t place = 0; place < text.size(); ++place) {
    const std::string_view rest = text.substr(place);
    if (rest[0] == '"') in_quotes = !in_quotes && rest.find('"', 1) != std::string_view::npos;
    in_url = rest.starts_with("://") || (in_url && rest.find_first_of(" \t,;\"") != 0);
    if (in_quotes || in_url) continue;
    if (rest.starts_with("//") || rest.starts_with("/*")) return place;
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

Uncommented CommentReader::read(std::string text, std::uint64_t line) {
  line_ = line;
  const bool continues_goal = std::exchange(in_goal_, false);
  if (text.find('#') == std::string::npos && text.find('/') == std::string::npos &&
      text.find('%') == std::string::npos) {
    return {std::move(text)};
  }
  const std::size_t first = text.find_first_not_of(" \t");
  const std::size_t start = text[first] == '%' || text[first] == '#' ? first : remark_start(text);
  if (start == std::string::npos) return {std::move(text)};
  const std::string_view comment = std::string_view(text).substr(start);
  // `#1: 8 1 3` and `#1,8,1,3` start with an id.
  const std::size_t after_number = comment.find_first_not_of("0123456789", 1);
  const bool is_id = comment[0] == '#' && after_number > 1 && comment.find(':') == after_number &&
                     holds_tiles(comment);
  if (is_id || starts_with_cell_error(comment)) return {std::move(text)};

  Uncommented result{text.substr(0, start)};
  if (start == first) {
    result.text.clear();
    read_whole_line(comment_text(comment), continues_goal, result);
  } else {
    read_remark(comment_text(comment), result);
  }
  result.may_be_blank = comment[0] == '#' && !result.in_comment &&
                        comment.find_first_not_of("0123456789 \t,;|/[]()", 1) == std::string::npos;
  return result;
}

void CommentReader::read_whole_line(std::string_view comment, bool continues_goal,
                                    Uncommented& line) {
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
  line.announces_positions = announces_positions(words);

  const bool has_short_key = key == end && words.size() <= 2;
  const bool has_goal = !has_value || holds_tiles(value) || !goal_named_by(words_of(value)).empty();
  const bool is_goal =
      (label == Label::goal && has_short_key) ||
      (may_name_goal(label) && has_goal && (has_short_key || only_introduces_goal(words)));
  const bool is_setting = has_value &&
                          (label == Label::size || label == Label::blank || label == Label::width ||
                           label == Label::height) &&
                          (has_short_key || label == Label::blank);
  if (is_goal && (has_value || label != Label::end)) {
    in_goal_ = !has_value;
    line.text = std::string(name) + ":" + std::string(value);
  } else if (is_setting) {
    line.text = std::string(name) + ":" + std::string(value);
  } else if (continues_goal && std::ranges::none_of(words_of(comment), [](const std::string& word) {
               return classify(word).is_word();
             })) {
    in_goal_ = true;
    line.text = comment;
  } else if (!has_value && (label == Label::start || label == Label::end) && words.size() <= 5) {
    line.text = name;
  } else if (mentions_goal(words) && !goal_named_by(words_of(comment)).empty()) {
    line.text = "goal: " + goal_named_by(words_of(comment));
  } else {
    note_mention(comment, line);
  }
  line.in_comment = !line.text.empty();
}

void CommentReader::read_remark(std::string_view remark, Uncommented& line) const {
  const Words words = words_of(remark);
  const std::size_t key = remark.find_first_of(":=");
  const Words label = words_of(remark.substr(0, key));
  if (key != std::string_view::npos && only_introduces_goal(label) &&
      (holds_tiles(remark) || !goal_named_by(words).empty())) {
    line.text += " goal" + std::string(remark.substr(key));
  } else if (only_introduces_goal(words) && meaning_of(words) != Label::end &&
             std::ranges::none_of(remark, is_digit) && std::ranges::none_of(line.text, is_letter)) {
    line.text.insert(0, "goal: ");
  } else {
    note_mention(remark, line);
  }
}

void CommentReader::note_mention(std::string_view comment, Uncommented& line) const {
  const Words words = words_of(comment);
  if (!mentions_goal(words)) return;
  if (numbers_in(comment).size() >= 6 || has_any(words, {"first", "snail", "spiral", "top"})) {
    warn_(line_,
          "this comment speaks of a goal, but was not read as one. Write '# goal: ' and then "
          "first, last, snail or a board",
          {{"goal"}});
  } else {
    // "The goal is to be quick" and "moves to the goal" introduce nothing.
    line.mentions_goal = line.text.empty() && !has_any(words, {"to", "from"});
  }
}

}  // namespace tilepdb::input
