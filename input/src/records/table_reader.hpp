#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/csv.hpp"
#include "records/record_reader.hpp"

namespace tilepdb::input {

/// Takes the tables that have a header out of a stream of lines. A line of names is a header only
/// if the row under it bears that out; otherwise it is passed on as a title.
class TableReader {
 public:
  /// With `needs_goal`, only a table with a goal column is taken.
  TableReader(RecordOutput output, bool needs_goal)
      : output_(std::move(output)), records_(output_), needs_goal_(needs_goal) {}

  /// Throws InputError if a quote stays open for too long.
  void take(TextLine line);
  /// At the end of the input.
  void finish();

 private:
  void take_outside(TextLine line);
  void take_first_row(std::vector<std::string> fields);
  void take_row(std::vector<std::string> fields);
  void give_up_header();

  RecordOutput output_;
  RecordReader records_;
  bool needs_goal_;
  std::optional<Header> header_;
  /// The header's line and the empty ones after it, until a row has borne it out.
  std::vector<TextLine> header_lines_;
  std::optional<CsvRecord> row_;
  std::vector<TextLine> row_lines_;
  std::size_t row_bytes_ = 0;
  bool after_gap_ = false;
};

}  // namespace tilepdb::input
