#pragma once

#include <deque>
#include <functional>
#include <limits>
#include <memory>
#include <optional>

#include "text/line_parser.hpp"

namespace tilepdb::input {

/// Takes the lines of one format out of a stream of lines, and passes the others on. Its functions
/// throw InputError where the input cannot be followed any further.
class LineFilter {
 public:
  virtual ~LineFilter() = default;
  virtual void take(TextLine line) = 0;
  /// At the end of the input.
  virtual void finish() {}
  /// Whether the next line belongs here, whatever it holds.
  virtual bool is_busy() const { return false; }
};

/// What is read besides free text. A field of a record has neither.
struct Formats {
  /// Makes the filters that stand before the parser.
  std::unique_ptr<LineFilter> (*filters)(LineParser&) = nullptr;
  /// Gives a binary format's boards one at a time, or is empty if the source is text.
  std::function<std::optional<Reading>()> (*binary)(ByteSource&) = nullptr;
};

/// The rows of one input, read no further ahead than they are asked for.
class RowQueue {
 public:
  RowQueue(ByteSource source, const TextOptions& options, Formats formats);
  RowQueue(const RowQueue&) = delete;
  RowQueue& operator=(const RowQueue&) = delete;

  /// The row at `index` from the front, or null at the end or if the wait ran out. An empty line
  /// shortens the wait for any row but the first: it is how a person ends a board. The rows that
  /// have been popped are closed in the ledger.
  const Row* peek(std::size_t index, Wait wait);
  /// As `peek`, but null unless the row goes on with the board that starts at the front.
  const Row* peek_continuation(std::size_t index, Wait wait);
  /// A row that has been peeked at.
  Row& operator[](std::size_t index) { return rows_[index]; }
  void pop(std::size_t count = 1) {
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(count));
  }
  /// Whether a peek has reached the end of the input.
  bool has_ended() const { return has_ended_; }
  /// Whether the row at `index` is a fault past which nothing could be read.
  bool breaks_off_at(std::size_t index) const { return is_broken_ && index + 1 == rows_.size(); }

  Ledger ledger;
  /// Keeps the ledger open from this entry on.
  std::uint64_t held_entry = std::numeric_limits<std::uint64_t>::max();

 private:
  bool read(Wait wait);

  ByteSource source_;
  Formats formats_;
  LineReader lines_;
  std::deque<Row> rows_;
  LineParser parser_;
  std::unique_ptr<LineFilter> filters_;
  std::function<std::optional<Reading>()> binary_;
  bool has_ended_ = false;
  bool is_broken_ = false;
};

}  // namespace tilepdb::input
