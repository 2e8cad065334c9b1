#include "records/csv.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "records/record_reader.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t fewest_tile_columns = 4;
constexpr std::size_t longest_header = 1 << 14;

/// The commonest delimiter outside quotes, else a space.
char delimiter_of(std::string_view text) {
  constexpr std::string_view choices = "\t;|,";
  std::map<char, int> counts;
  bool in_quotes = false;
  for (const char symbol : text) {
    if (symbol == '"') in_quotes = !in_quotes;
    if (!in_quotes && choices.find(symbol) != std::string_view::npos) ++counts[symbol];
  }
  if (counts.empty()) return ' ';
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })
      ->first;
}

bool is_numeral(std::string_view name) {
  if (name.ends_with(".0")) name.remove_suffix(2);
  return !name.empty() && std::ranges::all_of(name, is_digit);
}

bool may_be_name(const std::string& name) {
  if (name.starts_with("Unnamed:") || name.empty() || name == "#") return true;
  if (name.find_first_of(":={}\"") != std::string::npos || name[0] == '(' || name.size() > 80)
    return false;
  const auto digits = std::ranges::count_if(name, is_digit);
  return is_numeral(name)
             ? digits <= 4
             : digits <= 4 && std::ranges::any_of(name, is_letter) && numbers_in(name).size() <= 2;
}

/// pandas numbers the columns that have no names.
bool are_numerals_in_order(const std::vector<std::string>& names) {
  std::vector<int> numerals;
  for (const std::string& name : names) {
    if (is_numeral(name)) numerals.push_back(numbers_in(name)[0]);
  }
  for (std::size_t index = 0; index < numerals.size(); ++index) {
    if (numerals[0] > 1 || std::cmp_not_equal(numerals[index] - numerals[0], index)) return false;
  }
  return numerals.empty() || numerals.size() >= fewest_tile_columns;
}

/// Whether a word is what columns are called, rather than what they hold.
bool is_usual_name(const std::string& name) {
  const Words words = words_of(name);
  const Label label = meaning_of(words);
  return numbers_in(name).empty() &&
         (label == Label::id || label == Label::moves || label == Label::solution ||
          label == Label::goal || names_figures(words) || has_any(words, {"label", "class"}));
}

}  // namespace

void CsvRecord::end_field() {
  fields_.emplace_back(state_ == State::unquoted ? trimmed(field_) : std::string_view(field_));
  field_.clear();
  state_ = State::before_field;
}

void CsvRecord::add(char symbol) {
  const bool is_space = symbol == ' ' || symbol == '\t';
  const bool is_delimiter =
      delimiter_ == ' ' ? is_space && state_ != State::before_field : symbol == delimiter_;
  if (state_ == State::quoted) {
    if (symbol == '"') {
      state_ = State::after_quote;
    } else {
      field_ += symbol;
    }
  } else if (is_delimiter) {
    end_field();
  } else if (symbol == '"' && state_ != State::unquoted) {
    if (state_ == State::after_quote) field_ += symbol;
    state_ = State::quoted;
  } else if (!is_space || state_ != State::before_field) {
    field_ += symbol;
    state_ = State::unquoted;
  }
}

bool CsvRecord::add(const TextLine& line) {
  for (const char symbol : line.text) add(symbol);
  if (line.goes_on) return false;
  if (state_ == State::quoted) {
    field_ += '\n';
    return false;
  }
  if (delimiter_ != ' ' || state_ != State::before_field) end_field();
  return true;
}

std::optional<Header> Header::in(const TextLine& line) {
  std::string_view text = trimmed(line.text);
  if (text.size() > longest_header || std::ranges::none_of(text, is_letter)) return std::nullopt;
  // NumPy writes a header as a comment.
  const bool is_comment = text.starts_with('#') && text.find_first_of(",;\t|") != 1;
  const char delimiter = delimiter_of(line.text);
  CsvRecord record(delimiter);
  if (!record.add({is_comment ? std::string(text.substr(1)) : line.text})) return std::nullopt;
  const std::vector<std::string>& names = record.fields();
  if (names.size() < 2 || !std::ranges::all_of(names, may_be_name) || !are_numerals_in_order(names))
    return std::nullopt;
  Header header(delimiter, names);
  if (header.names_board() ? is_comment && delimiter == ' ' : is_comment || header.columns() < 2)
    return std::nullopt;
  return header;
}

Header::Header(char delimiter, const std::vector<std::string>& names)
    : delimiter_(delimiter), names_(names) {
  std::vector<bool> is_taken(names.size());
  group_numbered(names, is_taken);
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (!names[column].empty()) named_columns_ = column + 1;
    if (is_taken[column]) continue;
    Group group{names[column], {column}};
    // A merged cell of a spreadsheet names the empty ones after it.
    std::size_t end = column + 1;
    while (end < names.size() && names[end].empty()) ++end;
    const Key key = key_named(group.key);
    if (end - column >= 9 && (key.rank >= Rank::board || may_name_goal(key.label))) {
      while (column + 1 < end) group.columns.push_back(++column);
    }
    groups_.push_back(std::move(group));
  }
  std::ranges::stable_sort(groups_, {},
                           [](const Group& group) { return std::ranges::min(group.columns); });
  bool has_id = false;
  for (const Group& group : groups_) {
    const Key key = key_named(group.key);
    names_board_ = names_board_ || key.rank >= Rank::board;
    names_goal_ = names_goal_ || may_name_goal(key.label);
    has_id = has_id || (key.id_rank > 0 && key.rank < Rank::board);
  }
  // With no better one, a first column that says nothing else is the id.
  Group& first = groups_[delimiter == '|' && names[0].empty() ? 1 : 0];
  const Key key = key_named(first.key);
  const bool says_nothing =
      key.rank == Rank::unnamed && (key.label == Label::none || key.label == Label::other);
  if (!has_id && names_board_ && says_nothing && first.columns.size() == 1 &&
      !has_any(words_of(first.key), {"depth", "length", "distance", "cost", "status"}))
    first.key = "key";
}

// Finds runs such as t1 to t9, goal_0 to goal_8 and r0c0 to r2c2, wherever their columns stand.
void Header::group_numbered(const std::vector<std::string>& names, std::vector<bool>& is_taken) {
  std::map<Words, std::vector<std::pair<std::vector<int>, std::size_t>>> runs;
  for (std::size_t column = 0; column < names.size(); ++column) {
    std::vector<int> numbers = numbers_in(names[column]);
    if (is_numeral(names[column])) numbers.resize(1);
    const Words stem = words_of(names[column]);
    if (numbers.size() == 2 && stem.size() >= 2 &&
        is_any(stem[stem.size() - 2], {"x", "c", "col", "column"}))
      std::swap(numbers[0], numbers[1]);
    if (!numbers.empty() && stem != Words{"unnamed"})
      runs[stem].emplace_back(std::move(numbers), column);
  }
  std::erase_if(runs, [](const auto& run) { return run.second.size() < fewest_tile_columns; });
  for (auto& [stem, run] : runs) {
    std::ranges::sort(run);
    const Label label = meaning_of(stem);
    const bool is_goal =
        mentions_goal(stem) || may_name_goal(label) || (stem == Words{"g"} && runs.size() > 1);
    const bool is_board =
        runs.size() == 1 || label == Label::start || label == Label::board || stem == Words{"s"};
    Group group{names[run[0].second] + " to " + names[run.back().second]};
    if (is_goal || is_board) group.key = is_goal ? "goal" : "board";
    // Four columns or six may as well be those of a grid, unless other columns say more.
    if (runs.size() == 1 && run.size() < 9 &&
        std::ranges::is_sorted(run, {}, [](const auto& name) { return name.second; }) &&
        run[0].first.size() == 1 && names.size() <= run.size() + 1)
      continue;
    if (label == Label::moves || has_any(stem, {"move", "step", "action"})) group.key = "moves";
    group.lists_positions =
        has_any(stem, {"tile"}) && has_any(stem, {"pos", "position", "loc", "location"});
    for (const auto& [numbers, column] : run) {
      group.columns.push_back(column);
      is_taken[column] = true;
    }
    const auto width = std::ranges::count_if(
        run, [&, first = run[0].first](const auto& name) { return name.first[0] == first[0]; });
    if (run[0].first.size() == 2) group.size = {StatedSize::Kind::exact, static_cast<int>(width)};
    groups_.push_back(std::move(group));
  }
}

bool Header::fits(const std::vector<std::string>& fields) const {
  const auto is_empty = [](const std::string& field) { return field.empty(); };
  return fields.size() >= named_columns_ &&
         std::all_of(
             fields.begin() + static_cast<std::ptrdiff_t>(std::min(fields.size(), names_.size())),
             fields.end(), is_empty);
}

// Numbered columns are also a solved board. What tells them apart is a name that columns have, or
// any name above a figure.
bool Header::may_be_row_like(const std::vector<std::string>& fields) const {
  if (std::ranges::none_of(names_, is_numeral)) return false;
  for (std::size_t column = 0; column < std::min(names_.size(), fields.size()); ++column) {
    const std::string& name = names_[column];
    if (name.empty() || !classify(name).is_word()) continue;
    const bool is_figure = !fields[column].empty() && is_digit(fields[column][0]) &&
                           !classify(fields[column]).is_word();
    if (is_usual_name(name) ||
        (is_figure && !is_answer(name) && !may_name_goal(meaning_of(words_of(name)))))
      return false;
  }
  return true;
}

bool Header::is_like_row(const std::vector<std::string>& fields) const {
  const auto is_too_large = [&](const std::string& field) {
    const std::vector<int> numbers = numbers_in(field);
    return numbers.size() == 1 && std::cmp_greater(numbers[0], names_.size() + 1);
  };
  const bool has_run =
      std::ranges::any_of(groups_, [](const Group& group) { return group.columns.size() > 1; });
  return has_run ? 2 * std::ranges::count_if(fields, is_too_large) < std::ssize(fields)
                 : delimiter_ != ' ';
}

Field Header::record(std::vector<std::string> fields, std::uint64_t line) const {
  fields.resize(names_.size());
  Field record{.kind = Field::Kind::object, .line = line};
  record.items.reserve(groups_.size());
  for (const Group& group : groups_) {
    Field& field = record.items.emplace_back(Field{.key = group.key,
                                                   .line = line,
                                                   .size = group.size,
                                                   .lists_positions = group.lists_positions});
    field.size.line = line;
    if (group.columns.size() == 1) {
      field.text = detail::without_formula_guard(fields[group.columns[0]]);
      continue;
    }
    for (const std::size_t column : group.columns)
      field.items.push_back({.text = std::move(fields[column])});
    // Boards of several sizes leave the last columns empty. One empty column is the blank.
    const auto is_filled = [](const Field& item) { return !item.text.empty(); };
    const auto end = std::find_if(field.items.rbegin(), field.items.rend(), is_filled).base();
    if (field.items.end() - end > 1) field.items.erase(end, field.items.end());
    for (const Field& item : std::exchange(field.items, {})) {
      std::string tile = item.text.empty() || item.text == "#" ? "_" : item.text;
      fold_look_alikes(tile);
      std::ranges::replace(tile, ',', '.');
      field.text += (field.text.empty() ? "" : ",") + detail::printable(tile);
      field.kind = Field::Kind::tiles;
    }
  }
  return record;
}

}  // namespace tilepdb::input
