#include "text/line_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace tilepdb::input {
namespace {

constexpr auto nowhere = std::string_view::npos;
/// A list that runs over more tokens than this is not one board.
constexpr std::size_t longest_list = 2000;
constexpr int fewest_tiles = 4;

bool is_drawing(std::string_view text) {
  const auto is_sign = [](char symbol) { return symbol != ' ' && symbol != '\t'; };
  return text.find_first_not_of(" \t+-=_|:*~.") == nowhere &&
         std::ranges::count_if(text, is_sign) > 2 && trimmed(text).find("* *") == nowhere;
}

/// Whether no two tiles stand side by side, as in `Test 1 of 20` or `tile 1,tile 2`.
bool is_prose(const Row& row) {
  const auto both_filled = [](const Cell& left, const Cell& right) {
    return left.is_filled() && right.is_filled();
  };
  if (row.is_single()) return row.first().is_word() && !may_be_packed_row(row.first());
  const auto words = std::ranges::count_if(row.cells, &Cell::is_word);
  return words > 0 && words >= row.filled() &&
         std::ranges::adjacent_find(row.cells, both_filled) == row.cells.end();
}

std::vector<int> whole_numbers(const Row& row) {
  std::vector<int> numbers;
  for (const Cell& cell : row.cells) {
    if (cell.kind == Cell::Kind::number) numbers.push_back(cell.value);
  }
  return numbers;
}

std::string text_of(const Row& row) {
  std::string text;
  for (const Cell& cell : row.cells) {
    if (!cell.is_empty()) text += (text.empty() ? "" : " ") + cell.text;
  }
  return text;
}

/// The goal that one of the words after the tiles names, or "".
std::string goal_named_after(std::span<const Token> tokens) {
  const auto first =
      std::ranges::find_if(tokens, [](const Token& token) { return token.cell.is_filled(); });
  for (const Token& token : std::span(first, tokens.end())) {
    if (!token.cell.is_word()) continue;
    if (std::string name = goal_named_by(words_of(token.cell.text)); !name.empty()) return name;
  }
  return {};
}

}  // namespace

void LineParser::parse(TextLine line) {
  if (tokens_.empty()) context_.in_comment = false;
  fold_look_alikes(line.text);
  if (line.text.find_first_not_of(" \t,;") == nowhere) {
    flush();
    after_gap_ = true;
    stray_line_ = 0;
    return;
  }
  std::string& text = line.text;
  drop_comment(text, line.number);
  if (is_drawing(text) || is_any(trimmed(text), {"/*", "/**", "*/"})) return;
  if (std::ranges::any_of(text, is_letter)) {
    if (const StatedSize shape = simplify_code(text)) context_.size = shape;
    // An item of a YAML list starts a new record.
    const std::size_t dash = text.find_first_not_of(' ');
    if (text.find("- ") == dash && text.find(':') < text.find_first_of("0123456789")) {
      text[dash] = ' ';
      context_.id.clear();
    }
  }
  const bool is_first = tokens_.empty();
  if (is_first) {
    context_.line = line.number;
    entry_ = ledger_.next_entry();
  } else {
    tokens_.push_back({Token::Kind::separator, '\n'});
  }
  append_tokens(scan(text, line.number));
  end_column_ = static_cast<int>(text.size());
  if (is_first) line_text_ = std::move(text);
  if (tokens_.size() > longest_list || !ends_inside_list(tokens_)) flush();
}

void LineParser::append_tokens(std::vector<Token> tokens) {
  const Cell* last = nullptr;
  for (Token& token : tokens) {
    // An arrow may lead from a board, but not from a label or an id.
    if (token.symbol == Token::arrow)
      after_arrow_ =
          last == nullptr || may_be_packed(*last) || (!last->is_word() && last != &tokens[0].cell);
    if (token.kind != Token::Kind::value) continue;
    const bool is_bullet =
        &token == tokens.data() && tokens.size() > 4 && is_any(token.cell.text, {"*", "_"});
    if (!is_bullet) ledger_.enter(token.cell);
    token.cell.follows_arrow = std::exchange(after_arrow_, false);
    last = &token.cell;
  }
  if (tokens_.empty()) return tokens_.swap(tokens);
  std::ranges::move(tokens, std::back_inserter(tokens_));
}

void LineParser::skip_solution(std::size_t length) {
  flush();
  if (rows_.empty() || !rows_.back().is_single() ||
      std::cmp_not_equal(rows_.back().first().value, length))
    return;
  ledger_.use(rows_.back().cells);
  rows_.back().is_wordy = true;
}

void LineParser::append(Reading reading) {
  rows_.push_back({.context = reading.context, .entry = pending_entry()});
  rows_.back().reading = std::make_shared<Reading>(std::move(reading));
}

void LineParser::append_finished(Reading reading) {
  flush();
  if (reading.kind == Reading::Kind::tiles && !reading.context.is_goal) {
    reading.context.is_goal = std::exchange(context_.is_goal, false) && !reading.goal;
    if (reading.context.id.empty()) reading.context.id = context_.id;
    context_.id.clear();
    has_rows_ = true;
  }
  follows_untitled_row_ = false;
  stray_line_ = 0;
  append(std::move(reading));
}

void LineParser::append_statement(StatedSize size, StatedBlank blank) {
  size.line = blank.line = context_.line;
  append(
      {size ? Reading::Kind::size : Reading::Kind::blank,
       {.line = context_.line, .size = size, .blank = blank, .in_comment = context_.in_comment}});
}

void LineParser::append_goal_name(const std::string& name) {
  append(named_goal(name, {.line = context_.line, .in_comment = context_.in_comment}));
  context_.is_goal = awaits_goal_ = false;
}

// `4x3: 4 1 6 ...` or `(4x3)4 1 6 ...`
void LineParser::take_leading_size() {
  const auto word =
      tokens_.begin() + (tokens_[0].kind == Token::Kind::open && tokens_.size() > 1 ? 1 : 0);
  if (!word->cell.is_word()) return;
  const StatedSize size = size_in(word->cell.text);
  const auto is_filled = [](const Token& token) { return token.cell.is_filled(); };
  if (!size || std::ranges::count_if(tokens_, is_filled) < fewest_tiles) return;
  append_statement(size);
  tokens_.erase(tokens_.begin(), std::find_if(word, tokens_.end(), [&](const Token& token) {
                  return is_filled(token) || token.kind == Token::Kind::open;
                }));
  line_text_.clear();
}

bool LineParser::take_size(const Part& part, const Row& row) {
  using Kind = StatedSize::Kind;
  const std::vector<int> numbers = whole_numbers(row);
  if (part.label == Label::size) {
    const bool has_cross = row.filled() == 3 && lower_case(row.cells[1].text) == "x";
    if (const StatedSize size = size_in(row.first().text)) {
      append_statement(size);
    } else if (numbers.size() == 2) {
      append_statement({has_cross ? Kind::width_first : Kind::sides, numbers[0], numbers[1]});
    } else if (numbers.size() == 1 && is_board_size(part.label_words)) {
      append_statement({Kind::number, numbers[0]});
    }
    return numbers.size() < 3;
  }
  if (numbers.size() != 1) return false;
  (part.label == Label::width ? width_ : height_) = numbers[0];
  if (width_ == 0 || height_ == 0) return true;
  append_statement({Kind::width_first, std::exchange(width_, 0), std::exchange(height_, 0)});
  return true;
}

bool LineParser::take_statement(Part& part, const Row& row) {
  if (part.label == Label::solution) {
    // A path of boards starts a list of whole boards, and a goal a list of rows.
    const bool is_whole =
        is_board(row.cells) && std::ranges::count(row.cells, 0, &Cell::value) == 1;
    if (row.starts_list == is_whole || (is_whole && row.filled() < 6)) return true;
    part.label = Label::goal;
  }
  if (part.label == Label::moves) return true;
  if (may_name_goal(part.label) && row.filled() < fewest_tiles) {
    const bool has_words = std::ranges::any_of(row.cells, &Cell::is_word) &&
                           !(row.is_single() && may_be_packed_row(row.first()));
    const std::string name = goal_named_by(words_of(row.cells));
    const bool is_row = !has_words && (!row.is_single() || row.first().text.size() > 2);
    if (name.empty() && part.label != Label::goal && !is_row &&
        (part.label == Label::end || is_answer(text_of(row)))) {
      return true;
    }
    // The stars of `**Goal:**` are no value.
    if (is_row || (row.is_single() && row.first().kind == Cell::Kind::mark)) return false;
    append_goal_name(name.empty() ? text_of(row) : name);
    return true;
  }
  if (row.filled() >= fewest_tiles) return false;
  if (part.label == Label::size || part.label == Label::width || part.label == Label::height) {
    return take_size(part, row);
  }
  if (part.label == Label::blank) {
    const std::vector<int> numbers = whole_numbers(row);
    if (const std::string name = goal_named_by(words_of(row.cells)); !name.empty()) {
      append_goal_name(name);
    } else if (numbers.size() == 1) {
      append_statement({}, {blank_kind(part.label_words), numbers[0]});
    }
    return true;
  }
  if (part.label == Label::id) context_.id = text_of(row);
  return part.label == Label::id;
}

void LineParser::read_title(const Words& words, const Token& last) {
  const Label label = meaning_of(words);
  const bool has_colon = last.kind == Token::Kind::key;
  const bool is_goal = may_name_goal(label) && (label != Label::end || has_colon || awaits_goal_) &&
                       (has_colon || words.size() <= 2 || only_introduces_goal(words)) &&
                       (goal_column(words) == 0 || line_text_.find_first_of(",;|\t") == nowhere) &&
                       (only_introduces_goal(words) || has_colon || goal_column(words) == 0);
  const std::string name = mentions_goal(words) ? goal_named_by(words) : "";
  if (!name.empty()) return append_goal_name(name);
  const bool is_numbered = numbers_a_board(words) && std::ranges::any_of(line_text_, is_digit);
  if (is_numbered) context_.id = id_in(line_text_);
  const bool is_heading =
      is_numbered || has_colon || words == last_title_ || is_goal || label == Label::start;
  stray_line_ = follows_untitled_row_ && !after_gap_ && !is_heading ? context_.line : 0;
  after_gap_ = true;
  after_title_ = stray_line_ == 0;
  if (stray_line_ != 0) return;
  last_title_ = words;
  context_.has_board_column = label == Label::board && !has_colon;
  context_.names_columns |= names_figures(words) || starts_with_id(words);
  context_.has_id_column = starts_with_id(words);
  context_.goal_column = is_goal ? 0 : goal_column(words);
  if (is_goal) {
    context_.is_goal = true;
  } else if (label == Label::start || is_numbered) {
    context_.is_goal = false;
    context_.is_start = label == Label::start;
  } else if (mentions_goal(words) || label == Label::end) {
    context_.may_be_goal = has_rows_ || (has_colon && context_.goal_column != 1);
  }
}

// Of several rows on a line, keeps those that may be tiles. The others are ids and figures.
void LineParser::drop_side_columns(std::vector<Candidate>& candidates) {
  if (candidates.size() < 2) return;
  int enclosed = 0;
  int longest_loose = 0;
  for (const auto& [row, is_enclosed] : candidates) {
    if (row.context.is_goal) continue;
    if (is_enclosed) enclosed += row.filled();
    if (!is_enclosed) longest_loose = std::max(longest_loose, row.filled());
  }
  const auto is_side_column = [&](const Candidate& candidate) {
    const int filled = candidate.row.filled();
    if (candidate.row.context.is_goal) return false;
    if (candidate.is_enclosed) return enclosed < longest_loose;
    return filled < 2 || filled < enclosed || (filled < fewest_tiles && filled < longest_loose);
  };
  const Cell& first = candidates[0].row.first();
  if (is_side_column(candidates[0]) && context_.id.empty() && !candidates[0].row.is_wordy &&
      first.kind == Cell::Kind::number) {
    context_.id = first.text;
  }
  std::erase_if(candidates, is_side_column);
}

void LineParser::append_rows(std::vector<Candidate>& candidates) {
  follows_untitled_row_ = !std::exchange(after_title_, false);
  has_rows_ = true;
  for (auto& [row, is_enclosed] : candidates) {
    row.stray_line = std::exchange(stray_line_, 0);
    const RowContext own = std::exchange(row.context, context_);
    RowContext& context = row.context;
    context.is_goal = own.is_goal || (context_.is_goal && !own.is_start);
    context.is_start = !context.is_goal && (own.is_start || context_.is_start);
    context.was_packed = own.was_packed;
    context.follows_arrow = row.first().follows_arrow;
    context.names_columns |= options_.skip_columns.has_value();
    if (own.size) context.size = own.size;
    if (context.id.empty()) context.id = own.id;
    context.line = std::max(row.first().line, context_.line);
    context.is_near_hash = hash_line_ != 0 && context.line - hash_line_ <= 1;
    if (context.is_goal || context.is_start) awaits_goal_ = context.is_start;
    row.after_gap = std::exchange(after_gap_, false);
    row.entry = entry_;
    last_width_ = row.cells.size();
    rows_.push_back(std::move(row));
    context_.id.clear();
    context_.size = {};
    context_.is_goal = context_.is_start = context_.may_be_goal = false;
  }
}

void LineParser::flush() {
  if (tokens_.empty()) return;
  take_leading_size();
  const Words words = words_of(tokens_);
  const Token last = tokens_.back();
  const std::string named_goal = words.empty() ? "" : goal_named_after(tokens_);
  const auto first_value = std::ranges::find(tokens_, Token::Kind::value, &Token::kind);
  const bool starts_with_word = first_value != tokens_.end() && first_value->cell.is_word();
  context_.lists_positions |= announces_positions(words);
  LineParts line = split_parts(tokens_, ledger_);
  const bool has_tiles = std::ranges::any_of(line.parts, [](const Part& part) {
    return part.cells.size() > 1 || packed_board(part.cells[0]);
  });
  const bool is_short_title = line.parts.empty() && words.size() <= 3 && last.symbol == ':';
  if (line.starts_with_id && (has_tiles || is_short_title) && !line_text_.empty())
    context_.id = id_in(line_text_);

  std::vector<Candidate> candidates;
  bool has_statement = false;
  for (Part& part : line.parts) {
    Row whole{.cells = std::move(part.cells), .end_column = end_column_};
    whole.is_wordy = (part.label != Label::none && part.label != Label::n) ||
                     std::ranges::any_of(whole.cells, &Cell::is_word);
    whole.starts_list = part.starts_list;
    if (starts_with_word && part.label == Label::none) whole.line_text = line_text_;
    for (Row& row : unpacked(std::move(whole), ledger_)) {
      const bool is_statement = take_statement(part, row);
      has_statement = has_statement || is_statement;
      const bool is_sentence = !is_statement && is_prose(row) && !may_name_goal(part.label);
      // A label names its value, and prose is a comment, unless it may be a mistyped row.
      const bool may_be_row = !after_gap_ && row.cells.size() == last_width_ && last_width_ < 9;
      if (is_statement ||
          (part.label == Label::other && row.is_single() && !may_be_packed(row.first())) ||
          (is_sentence && !may_be_row && is_remark(row.cells)))
        ledger_.use(row.cells);
      if (is_statement || is_sentence) continue;
      row.context.is_goal = may_name_goal(part.label);
      row.context.is_start = part.label == Label::start;
      candidates.push_back({std::move(row), part.is_enclosed});
    }
  }
  if (context_.in_comment && has_statement) {
    for (const Candidate& remark : std::exchange(candidates, {})) ledger_.use(remark.row.cells);
  }
  drop_side_columns(candidates);
  if (candidates.empty()) {
    if (!has_statement && !words.empty()) read_title(words, last);
  } else {
    const Row& first = candidates[0].row;
    const bool is_board_line = first.filled() >= fewest_tiles;
    if (!first.line_text.empty() && context_.id.empty() && !first.first().is_word() &&
        first.first().line == context_.line) {
      context_.id = id_in(line_text_.substr(0, first.first().column));
    }
    const bool has_goal = std::ranges::any_of(
        candidates, [](const Candidate& candidate) { return candidate.row.context.is_goal; });
    append_rows(candidates);
    if (is_board_line && !has_statement && !has_goal) read_goal_beside(words, named_goal);
  }
  tokens_.clear();
  // `Start:   Goal:` heads two columns.
  if (line.parts.empty() && context_.goal_column != 0 && !may_name_goal(meaning_of(words))) return;
  if (line.open_label == Label::solution) context_.may_be_goal = has_rows_;
  if (may_name_goal(line.open_label)) context_.is_goal = true;
  if (line.open_label == Label::start) context_.is_start = true;
}

void LineParser::read_goal_beside(const Words& words, const std::string& name) {
  if (!name.empty() && context_.goal_column != 0) {
    append_goal_name(name);
  } else if (!name.empty() && name != "last") {
    options_.warn(context_.line,
                  fmt::format("'{0}' was not read as the goal. If it is, write 'goal: {0}'", name),
                  {{"goal", name}});
  } else if (mentions_goal(words)) {
    rows_.back().context.may_be_goal = true;
  }
}

}  // namespace tilepdb::input
