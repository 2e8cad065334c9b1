#pragma once

#include <bitset>
#include <deque>
#include <vector>

#include "text/comments.hpp"
#include "text/line_reader.hpp"
#include "text/parts.hpp"

namespace tilepdb::input {

/// Turns lines of free text into rows. It drops comments, rules and titles, and passes on what they
/// and labels say.
class LineParser {
 public:
  /// Appends to `rows`.
  LineParser(std::deque<Row>& rows, const Warn& warn) : rows_(rows), warn_(warn), comments_(warn) {}

  /// Appends the rows of `line`, unless a list goes on in the next line. Throws InputError.
  void parse(TextLine line);
  /// Appends the rows that were held back.
  void flush();
  /// Appends a record's board, statement or fault, which a title above may make a goal.
  void append_finished(Reading reading);

  /// Whether an empty line or a title has come since the last row.
  bool is_after_gap() const { return after_gap_; }

 private:
  struct Candidate {
    Row row;
    bool is_enclosed = false;
  };

  void take_leading_size();
  /// Returns whether `row` is something other than tiles. May change what `part` is labelled as.
  bool take_statement(Part& part, const Row& row);
  bool take_size(const Part& part, const Row& row);
  void append_statement(Row::Kind kind, StatedSize size = {}, StatedBlank blank = {});
  void append_goal_name(const std::string& name);
  void drop_side_columns(std::vector<Candidate>& candidates);
  void append_rows(std::vector<Candidate>& candidates);
  void read_title(const Words& words, const Token& last);
  /// For the words on the line of the last row, of which one may be the goal's `name`.
  void read_goal_beside(const Words& words, const std::string& name);
  bool completes_letters();

  std::deque<Row>& rows_;
  Warn warn_;
  CommentReader comments_;
  std::vector<Token> tokens_;
  /// The first of the lines that `tokens_` come from.
  std::string line_text_;
  /// What is known about the next row.
  RowContext context_;
  bool after_gap_ = false;
  bool after_title_ = false;
  bool follows_untitled_row_ = false;
  bool has_rows_ = false;
  /// A start has been named, and no goal since.
  bool awaits_goal_ = false;
  std::uint64_t stray_line_ = 0;
  std::uint64_t hash_line_ = 0;
  Words last_title_;
  int end_column_ = 0;
  int width_ = 0;
  int height_ = 0;
  /// The letters A to Z, and then the blank, on the last lines that held nothing else.
  std::bitset<27> letters_;
  std::uint64_t letters_line_ = 0;
};

}  // namespace tilepdb::input
