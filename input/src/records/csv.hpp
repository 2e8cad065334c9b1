#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/field.hpp"
#include "text/line_reader.hpp"

namespace tilepdb::input {

/// Splits the records of RFC 4180, with any delimiter, as their lines arrive. Spaces around a field
/// are dropped, and a quote inside an unquoted field is text. As a delimiter, a space stands for
/// any run of spaces and tabs.
class CsvRecord {
 public:
  explicit CsvRecord(char delimiter) : delimiter_(delimiter) {}

  /// Returns whether the record is complete.
  bool add(const TextLine& line);
  /// Of a complete record.
  std::vector<std::string>& fields() { return fields_; }

 private:
  enum class State : std::uint8_t { before_field, unquoted, quoted, after_quote };
  void add(char symbol);
  void end_field();

  char delimiter_;
  State state_ = State::before_field;
  std::vector<std::string> fields_;
  std::string field_;
};

/// What the names in a table's first line say of its rows.
class Header {
 public:
  /// Nothing if `line` is not a row of names.
  static std::optional<Header> in(const TextLine& line);

  char delimiter() const { return delimiter_; }
  /// The columns up to the last that has a name.
  std::size_t columns() const { return named_columns_; }
  /// Whether a row of this many fields has a name, or an empty one, for each.
  bool fits(const std::vector<std::string>& fields) const;
  /// Whether the fields under a run of tile columns are no larger than a board's tiles, unlike
  /// those of one row of a grid.
  bool is_like_row(const std::vector<std::string>& fields) const;
  /// Whether the names may as well be a row themselves, as the `fields` under them are.
  bool may_be_row_like(const std::vector<std::string>& fields) const;
  /// Whether a column, or a run of them, is surely the board.
  bool names_board() const { return names_board_; }
  bool names_goal() const { return names_goal_; }
  Field record(std::vector<std::string> fields, std::uint64_t line) const;

 private:
  /// One column, or several that hold a board's tiles, in reading order.
  struct Group {
    std::string key;
    std::vector<std::size_t> columns;
    StatedSize size = {};
    bool lists_positions = false;
  };

  Header(char delimiter, const std::vector<std::string>& names);
  void group_numbered(const std::vector<std::string>& names, std::vector<bool>& is_taken);

  char delimiter_;
  std::vector<std::string> names_;
  std::size_t named_columns_ = 0;
  std::vector<Group> groups_;
  bool names_board_ = false;
  bool names_goal_ = false;
};

}  // namespace tilepdb::input
