#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "records/formats.hpp"
#include "records/record_reader.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t deepest_json = 64;
/// A list or an object is held whole up to this size, so that a goal may follow its boards. As
/// numbers are quoted here, that is at least 1 MiB of compact JSON.
constexpr std::size_t largest_whole = std::size_t{2} << 20;
constexpr std::size_t largest_part = std::size_t{1} << 14;
constexpr std::size_t largest_document = 4 * largest_whole;
constexpr std::string_view space = " \t\n";

bool is_in_word(char symbol) {
  return is_digit(symbol) || is_letter(symbol) ||
         std::string_view("_.+-*?$").find(symbol) != std::string_view::npos;
}

/// Whether `text`, which follows a brace, starts with a key and its colon.
bool starts_with_key(std::string_view text) {
  std::size_t end = 0;
  if (text[0] == '"' || text[0] == '\'') {
    end = text.find(text[0], 1);
    if (end++ == std::string_view::npos) return false;
  } else {
    while (end < text.size() && is_in_word(text[end])) ++end;
    if (end == 0 || is_any(text.substr(0, end), {"public", "private", "protected", "default"}))
      return false;
  }
  const std::string_view rest = trimmed(text.substr(end));
  return rest.starts_with(':') && !rest.starts_with("::");
}

struct Opening {
  /// Of the first of the brackets before a key, or of those that end the text.
  std::size_t place = std::string_view::npos;
  bool has_key = false;
};

Opening find_opening(std::string_view text) {
  for (std::size_t start = 0;
       (start = text.find_first_of("[{", start)) != std::string_view::npos;) {
    const std::size_t end = text.find_first_not_of("[{ \t\n", start);
    if (end == std::string_view::npos) return {start, false};
    if (text[text.find_last_not_of(space, end - 1)] == '{' && starts_with_key(text.substr(end)))
      return {start, true};
    start = end;
  }
  return {};
}

/// Whether an object after `lead` is part of a comment, or only a note on the board before it.
bool is_aside(std::string_view lead) {
  const std::vector<int> numbers = numbers_in(lead);
  const bool has_year =
      std::ranges::any_of(numbers, [](int number) { return number >= 1900 && number < 2200; });
  const bool has_tiles = numbers.size() >= 4 || std::ranges::count_if(lead, is_digit) >= 9;
  lead = trimmed(lead);
  return lead.starts_with('#') || lead.starts_with('%') || lead.starts_with("//") ||
         (has_tiles && !has_year);
}

bool has_content(std::string_view text) {
  return std::ranges::any_of(
      text, [](char symbol) { return is_digit(symbol) || is_letter(symbol) || symbol == '{'; });
}

/// Takes the JSON objects, and the lists of them, out of a stream of lines. The JSON parser needs a
/// whole document and cannot pause, so this finds where each ends, and cuts a long one into parts
/// that are documents themselves. On the way it rewrites Python's and JavaScript's literals as
/// JSON.
class JsonReader final : public LineFilter {
 public:
  JsonReader(LineParser& parser, std::unique_ptr<LineFilter> next)
      : parser_(parser), next_(std::move(next)), records_(parser.options()) {}

  void take(TextLine line) override {
    take_next(std::move(line));
    while (!waiting_.empty()) {
      TextLine next = std::move(waiting_.front());
      waiting_.pop_front();
      take_next(std::move(next));
    }
  }

  void finish() override {
    for (TextLine& line : std::exchange(held_, {})) next_->take(std::move(line));
    if (!open_.empty()) abandon();
  }

  bool is_busy() const override { return !open_.empty() || !held_.empty(); }

 private:
  struct Bracket {
    /// `{`, `[`, or `(` for a call such as `array(`, which stands for its first argument.
    char symbol;
    /// Where its items start in `document_`.
    std::size_t start;
    std::uint64_t line;
    /// Where its key starts, or else it does itself.
    std::size_t key_start;
    /// Where the last of its items starts.
    std::size_t item_start;
    bool was_cut = false;
  };

  void take_next(TextLine line) {
    const bool is_new_line = std::exchange(line_, line.number) != line.number;
    if (!open_.empty() && is_new_line) {
      // In JSON lines, a record that is cut short must not swallow the next.
      const bool awaits_object = document_.ends_with('[') || document_.ends_with(':') ||
                                 (document_.ends_with("},") && open_.back().symbol == '[');
      const bool is_next_record =
          line.text.starts_with('{') && open_[0].symbol == '{' && !awaits_object;
      if (is_next_record) abandon();
    }
    if (open_.empty()) {
      if (held_.empty() && line.text.find_first_of("[{") == std::string::npos)
        return next_->take(std::move(line));
      held_.push_back(std::move(line));
      return look_for_start();
    }
    if (lines_.back().first == document_.size() && lines_.size() > 1) lines_.pop_back();
    lines_.emplace_back(document_.size(), line_);
    const std::string_view rest = feed(line.text);
    if (!line.goes_on && std::exchange(quote_, 0) != 0) {
      note_fault("a string has no closing quote");
      document_ += '"';
    }
    if (has_content(rest)) waiting_.push_front({std::string(rest), line.number, line.goes_on});
  }

  void look_for_start() {
    std::string text;
    for (const TextLine& line : held_) text += line.text + (line.goes_on ? "" : "\n");
    const Opening opening = find_opening(text);
    const std::size_t first_length = held_[0].text.size();
    const bool is_ours =
        opening.place < first_length && !is_aside(std::string_view(text).substr(0, opening.place));
    if (is_ours && !opening.has_key && held_.size() <= deepest_json) return;
    std::vector<TextLine> lines = std::exchange(held_, {});
    waiting_.insert(waiting_.begin(), lines.begin() + 1, lines.end());
    if (!is_ours || !opening.has_key) {
      next_->take(std::move(lines[0]));
    } else {
      const std::string lead = lines[0].text.substr(0, opening.place);
      if (has_content(lead)) next_->take({lead, lines[0].number});
      line_ = lines[0].number;
      lines_ = {{0, line_}};
      open(lines[0].text[opening.place]);
      lines[0].text.erase(0, opening.place + 1);
      take_next(std::move(lines[0]));
    }
  }

  /// Returns what is left of `text` after the document's end.
  std::string_view feed(std::string_view text) {
    while (!text.empty() && !open_.empty()) {
      const char symbol = text[0];
      if (quote_ != 0) {
        feed_string(text);
      } else if (is_in_word(symbol)) {
        feed_word(text);
      } else if (symbol == '#' || text.starts_with("//")) {
        if (mentions_goal(words_of(text)))
          parser_.options().warn(
              line_, "a comment inside an object cannot state a goal. Give it a key", {{"goal"}});
        text = {};
      } else {
        text.remove_prefix(1);
        if (symbol == '"' || symbol == '\'') {
          quote_ = symbol;
          document_ += '"';
        } else if (symbol == '{' || symbol == '[' || symbol == '(') {
          open(symbol == '(' ? '[' : symbol);
        } else if (symbol == '}' || symbol == ']' || symbol == ')') {
          close(symbol);
        } else if (symbol == ',') {
          separate();
        } else if (symbol != ' ' && symbol != '\t') {
          document_ += symbol;
        }
      }
    }
    if (document_.size() > largest_document) {
      throw InputError("this JSON has too much in one value: put each record on a line of its own");
    }
    return text;
  }

  void feed_string(std::string_view& text) {
    const auto is_special = [&](char symbol) {
      return symbol == '"' || symbol == '\\' || symbol == '\t' || symbol == quote_;
    };
    const std::string_view plain(text.begin(), std::ranges::find_if(text, is_special));
    document_ += plain;
    text.remove_prefix(plain.size());
    if (text.empty()) return;
    const std::string_view escape = text.substr(0, text[0] == '\\' ? 2 : 1);
    text.remove_prefix(escape.size());
    if (escape[0] == quote_) {
      document_ += '"';
      quote_ = 0;
    } else if (escape == "\\'") {
      document_ += '\'';
    } else if (escape == "\\x") {
      document_ += "\\u00";
    } else if (escape == "\"" || escape == "\t") {
      document_ += escape == "\t" ? "\\t" : "\\\"";
    } else {
      document_ += escape;
    }
  }

  // Every number and bare word becomes a string, so that 007 and 0x1F reach the tiles as written.
  void feed_word(std::string_view& text) {
    const std::string_view word(text.begin(), std::ranges::find_if_not(text, is_in_word));
    text.remove_prefix(word.size());
    if (text.starts_with('(')) {
      text.remove_prefix(1);
      open('(');
    } else if (is_any(word, {"null", "None", "undefined", "NaN", "nan"})) {
      document_ += "null";
    } else {
      document_ += '"';
      document_ += word;
      document_ += '"';
    }
  }

  void open(char symbol) {
    if (open_.size() == deepest_json) {
      throw InputError(
          fmt::format("the JSON is nested too deeply: the limit is {} levels", deepest_json));
    }
    const bool has_key = !open_.empty() && open_.back().symbol == '{';
    const std::size_t key_start = has_key ? open_.back().item_start : document_.size();
    if (symbol != '(') document_ += symbol;
    open_.push_back({symbol, document_.size(), line_, key_start, document_.size()});
  }

  void close(char symbol) {
    const Bracket bracket = open_.back();
    open_.pop_back();
    if (document_.size() > bracket.start && document_.ends_with(',')) document_.pop_back();
    if ((symbol == '}') != (bracket.symbol == '{'))
      note_fault(fmt::format("{} closes the wrong bracket", symbol));
    if (bracket.symbol == '(') {
      // Named arguments, such as `dtype=int8`, say nothing of the tiles.
      const bool is_named = bracket.item_start > bracket.start &&
                            document_.find('=', bracket.item_start) != std::string::npos;
      if (is_named) document_.resize(bracket.item_start - 1);
      return;
    }
    document_ += bracket.symbol == '{' ? '}' : ']';
    if (!open_.empty()) return;
    parse(0);
    document_.clear();
  }

  void separate() {
    Bracket& bracket = open_.back();
    // Nothing around the records of an outermost list can change them.
    const bool ends_record = open_.size() == 1 && bracket.symbol == '[' && document_.ends_with('}');
    const bool is_large =
        document_.size() - bracket.start > (bracket.was_cut ? largest_part : largest_whole);
    const auto is_call = [](const Bracket& other) { return other.symbol == '('; };
    if (ends_record || (is_large && std::ranges::none_of(open_, is_call))) return cut();
    document_ += ',';
    bracket.item_start = document_.size();
  }

  // Closes the open brackets to make a document, and opens them again under the same keys.
  void cut() {
    std::string next;
    for (Bracket& bracket : open_) {
      const std::size_t key_start = next.size();
      next.append(document_, bracket.key_start, bracket.start - bracket.key_start);
      bracket.key_start = key_start;
      bracket.start = bracket.item_start = next.size();
    }
    open_.back().was_cut = true;
    for (auto bracket = open_.rbegin(); bracket != open_.rend(); ++bracket)
      document_ += bracket->symbol == '{' ? '}' : ']';
    parse(open_.size());
    document_ = std::move(next);
    lines_ = {{0, line_}};
  }

  void parse(std::size_t going_on) {
    const JsonTree tree =
        parse_json(document_, lines_, std::exchange(continued_, going_on), going_on);
    if (tree.faulty_line != 0 && !fault_) {
      fault_ = fault("this is not valid JSON: check its commas, colons, quotes and escapes",
                     {.line = tree.faulty_line});
    }
    if (fault_) return parser_.append_finished(*std::exchange(fault_, std::nullopt));
    records_.read(tree.root, parser_);
  }

  void note_fault(const std::string& cause) {
    if (!fault_) fault_ = fault("this is not valid JSON: " + cause, {.line = line_});
  }

  void abandon() {
    if (!fault_)
      fault_ =
          fault("this JSON is cut short: a bracket is never closed", {.line = open_.back().line});
    parser_.append_finished(*std::exchange(fault_, std::nullopt));
    open_.clear();
    document_.clear();
    continued_ = 0;
    quote_ = 0;
  }

  LineParser& parser_;
  std::unique_ptr<LineFilter> next_;
  RecordReader records_;
  /// Lines that end in opening brackets, until it shows what those open.
  std::vector<TextLine> held_;
  std::string document_;
  /// Where each line starts in `document_`.
  std::vector<LineStart> lines_;
  std::vector<Bracket> open_;
  /// How many of the document's first brackets were opened in its last part.
  std::size_t continued_ = 0;
  std::uint64_t line_ = 0;
  /// The mark that opened the string which is being read, or 0.
  char quote_ = 0;
  /// Lines, or their ends, that are still to be taken.
  std::deque<TextLine> waiting_;
  std::optional<Reading> fault_;
};

}  // namespace

std::unique_ptr<LineFilter> json_filter(LineParser& parser, std::unique_ptr<LineFilter> next) {
  return std::make_unique<JsonReader>(parser, std::move(next));
}

}  // namespace tilepdb::input
