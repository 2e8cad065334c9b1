#pragma once

#include <deque>
#include <vector>

#include "text/labels.hpp"
#include "text/line_reader.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::input {

/// Rewrites a declaration such as `int goal[2][3] = new int[][] {` as `goal = {`, and takes out a
/// `.reshape(2, 3)`. Returns the shape that these suggest, if any. Other text is left as it is.
StatedSize simplify_code(std::string& text);

/// The cells between two brackets or labels of one line.
struct Part {
  std::vector<Cell> cells = {};
  Label label = Label::none;
  Words label_words = {};
  /// It fills a pair of brackets or quotes.
  bool is_enclosed = false;
  /// Two brackets open before it.
  bool starts_list = false;
};

struct LineParts {
  std::vector<Part> parts = {};
  /// A label whose values are on a later line.
  Label open_label = Label::none;
  /// Its first label names the board, as `Case #7:`, `easy:` and `7:` do.
  bool starts_with_id = false;
};

/// Throws InputError if the brackets are nested absurdly deep.
LineParts split_parts(std::vector<Token>& tokens, Ledger& ledger);

struct TextOptions : ReadOptions {
  Warn warn = [](auto&&...) {};
};

/// Turns lines of free text into rows. It drops comments, rules and titles, and passes on what they
/// and labels say.
class LineParser {
 public:
  /// Appends to `rows`.
  LineParser(std::deque<Row>& rows, Ledger& ledger, const TextOptions& options)
      : rows_(rows), ledger_(ledger), options_(options) {}

  /// Appends the rows of `line`, unless a list goes on in the next line. Throws InputError.
  void parse(TextLine line);
  /// Appends the rows that were held back.
  void flush();
  /// Appends a record's board, statement or fault, which a title above may make a goal.
  void append_finished(Reading reading);

  /// For a line of moves, whose length may stand above it.
  void skip_solution(std::size_t length);

  /// Whether an empty line or a title has come since the last row.
  bool is_after_gap() const { return after_gap_; }
  bool has_rows() const { return has_rows_; }
  /// The ledger's first entry that may yet come in a row.
  std::uint64_t pending_entry() const { return tokens_.empty() ? ledger_.next_entry() : entry_; }
  const TextOptions& options() const { return options_; }

 private:
  struct Candidate {
    Row row;
    bool is_enclosed = false;
  };

  void drop_comment(std::string& text, std::uint64_t line);
  /// Returns what a comment on a line of its own states, if anything.
  std::string read_comment(std::string_view comment, bool continues_goal, std::uint64_t line);
  void read_remark(std::string_view remark, std::string& text, std::uint64_t line);
  bool warns_of_goal(std::string_view comment, std::uint64_t line) const;

  void append_tokens(std::vector<Token> tokens);
  void take_leading_size();
  /// Returns whether `row` is something other than tiles. May change what `part` is labelled as.
  bool take_statement(Part& part, const Row& row);
  bool take_size(const Part& part, const Row& row);
  void append(Reading reading);
  void append_statement(StatedSize size, StatedBlank blank = {});
  void append_goal_name(const std::string& name);
  void drop_side_columns(std::vector<Candidate>& candidates);
  void append_rows(std::vector<Candidate>& candidates);
  void read_title(const Words& words, const Token& last);
  /// For the words on the line of the last row, of which one may be the goal's `name`.
  void read_goal_beside(const Words& words, const std::string& name);

  std::deque<Row>& rows_;
  Ledger& ledger_;
  const TextOptions& options_;
  std::vector<Token> tokens_;
  std::uint64_t entry_ = 0;
  /// The first of the lines that `tokens_` come from.
  std::string line_text_;
  /// What is known about the next row.
  RowContext context_;
  bool after_arrow_ = false;
  bool after_gap_ = false;
  bool after_title_ = false;
  bool follows_untitled_row_ = false;
  bool has_rows_ = false;
  /// A start has been named, and no goal since.
  bool awaits_goal_ = false;
  /// A goal's rows may follow in further comments.
  bool in_goal_comment_ = false;
  std::size_t last_width_ = 0;
  std::uint64_t stray_line_ = 0;
  std::uint64_t hash_line_ = 0;
  Words last_title_;
  int end_column_ = 0;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace tilepdb::input
