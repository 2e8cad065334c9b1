#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "records/json_reader.hpp"
#include "records/table_reader.hpp"
#include "text/line_parser.hpp"

namespace tilepdb::input {

struct TextOptions {
  std::optional<int> skip_columns = {};
  /// Off for the text in one field of a record.
  bool reads_records = true;
  Warn warn = [](std::uint64_t, const std::string&, const std::vector<Remedy>&) {};
};

/// The rows of one input, read no further ahead than they are asked for. Each line goes to the
/// first that wants it of the table reader, the JSON reader and the parser of free text.
class RowQueue {
 public:
  RowQueue(std::unique_ptr<ByteSource> source, const TextOptions& options);
  RowQueue(const RowQueue&) = delete;
  RowQueue& operator=(const RowQueue&) = delete;

  /// The row at `index` from the front, or null at the end or if the wait ran out. An empty line
  /// shortens the wait for any row but the first: it is how a person ends a board.
  const Row* peek(std::size_t index, Wait wait);
  /// As `peek`, but null unless the row goes on with the board that starts at the front.
  const Row* peek_continuation(std::size_t index, Wait wait);
  /// A row that has been peeked at.
  Row& operator[](std::size_t index) { return rows_[index]; }
  void pop(std::size_t count = 1);
  /// Whether a peek has reached the end of the input.
  bool has_ended() const { return has_ended_; }

 private:
  void take(TextLine line);
  void finish();

  LineReader lines_;
  std::deque<Row> rows_;
  LineParser parser_;
  std::optional<JsonReader> json_;
  std::optional<TableReader> tables_;
  bool has_ended_ = false;
};

}  // namespace tilepdb::input
