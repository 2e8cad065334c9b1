#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "layout/rules.hpp"

namespace tilepdb::input {

/// Divides an input's rows into boards, by trying the layout rules in turn.
class Layout {
 public:
  /// `options` must outlive it.
  Layout(ByteSource source, const TextOptions& options, Formats formats = {})
      : options_(options),
        queue_(std::move(source), options, formats),
        columns_(options, queue_.ledger) {}

  /// The next board, statement or fault; nothing at the end. `size` is the boards' size, if known.
  std::optional<Reading> next(std::optional<Size> size);
  /// The context of a goal or a stated blank that has arrived after the last reading, with no more
  /// than sizes before it; null if there is none.
  const RowContext* peek_statement();
  /// Whether more than the last reading has arrived of its line.
  bool has_more_on(std::uint64_t line);
  /// Whether it is known, without a long wait, that no reading is left.
  bool has_ended();

 private:
  void read_front();
  void read_single();
  bool read_sequence();
  bool read_sides(const Grid& grid);
  bool skip_aside(const Grid& grid);
  void take(Grid grid);
  void take_size(StatedSize size);
  void take_faulty(Grid grid);
  void take_framed(std::span<const Cell> cells, const Framing& framing, std::size_t rows);
  /// Accounts for `boards`, and takes their `rows` from the queue.
  void take_all(std::vector<Reading> boards, std::size_t rows);
  void use_rows(std::size_t rows);
  void skip_front();
  bool is_goal(const RowContext& next) const;

  // What stands around a board, in surroundings.cpp.
  void hold_heading();
  void drop_heading();
  void finish_headings();
  bool skip_solution();
  void explain_heading(Reading& board, std::size_t rows);
  void check_rectangle(Reading& board, std::size_t rows);

  const TextOptions& options_;
  RowQueue queue_;
  ColumnRule columns_;
  std::deque<Reading> ready_;
  std::optional<Size> size_;
  /// The framing of a sequence that is too long to see at once.
  std::optional<Framing> framing_;
  /// The bare numbers above the next board.
  std::vector<Cell> heading_;
  /// The one that was taken for the count of the boards.
  std::optional<Cell> count_;
  int next_id_ = -1;
  int refused_number_ = -1;
  /// Its solution may follow it.
  Reading last_board_;
  std::int64_t boards_ = 0;
  /// Among boards of one line each, a line of something else is a fault rather than a title.
  bool follows_one_line_board_ = false;
  bool goal_is_pending_ = false;
  bool may_lead_to_goal_ = false;
  std::uint64_t last_line_ = 0;
};

}  // namespace tilepdb::input
