#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "layout/column_rule.hpp"
#include "layout/grid_rule.hpp"
#include "layout/sequence_rule.hpp"

namespace tilepdb::input {

/// Divides an input's rows into boards, by trying the layout rules in turn.
class Layout {
 public:
  Layout(std::unique_ptr<ByteSource> source, const TextOptions& options)
      : queue_(std::move(source), options), columns_(options.skip_columns) {}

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
  void read_front(std::optional<Size> size);
  void read_single(std::optional<Size> size);
  bool read_sequence(std::optional<Size> size);
  bool read_sides(const Grid& grid);
  void take(Grid grid);
  void take_faulty(Grid grid);
  void take_together(std::vector<Reading> boards, std::size_t rows);
  void check_bare_number(Grid& grid);
  void take_framed(std::span<const Cell> cells, const Framing& framing);
  void skip_front();

  RowQueue queue_;
  ColumnRule columns_;
  std::deque<Reading> ready_;
  /// The framing of a sequence that is too long to see at once.
  std::optional<Framing> framing_;
  /// The lone number before the front row: a size, a count or an id.
  int lone_number_ = 0;
  /// The same if it has no label but `n`, and else 0.
  int bare_number_ = 0;
  int refused_number_ = 0;
  /// Among boards of one line each, a line of something else is a fault rather than a title.
  bool follows_one_line_board_ = false;
  bool goal_is_pending_ = false;
  bool has_board_ = false;
  std::uint64_t last_line_ = 0;
};

}  // namespace tilepdb::input
