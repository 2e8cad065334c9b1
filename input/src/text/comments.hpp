#pragma once

#include <string>

#include "text/row.hpp"

namespace tilepdb::input {

/// A line without its comment, and what the comment said.
struct Uncommented {
  /// A comment that states a size, a blank, a start or a goal is kept, as if it were none.
  std::string text;
  /// The whole of `text` was in a comment.
  bool in_comment = false;
  bool announces_positions = false;
  /// It speaks of a goal without stating one.
  bool mentions_goal = false;
  /// The comment is a lone # among numbers.
  bool may_be_blank = false;
};

class CommentReader {
 public:
  explicit CommentReader(Warn warn) : warn_(std::move(warn)) {}

  /// `text` is not empty.
  Uncommented read(std::string text, std::uint64_t line);

 private:
  void read_whole_line(std::string_view comment, bool continues_goal, Uncommented& line);
  void read_remark(std::string_view remark, Uncommented& line) const;
  void note_mention(std::string_view comment, Uncommented& line) const;

  Warn warn_;
  std::uint64_t line_ = 0;
  /// A goal's rows may follow in further comments.
  bool in_goal_ = false;
};

}  // namespace tilepdb::input
