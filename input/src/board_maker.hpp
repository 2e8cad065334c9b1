#pragma once

#include <optional>

#include "text/line_parser.hpp"

namespace tilepdb::input {

/// Makes boards of one input's readings, from what that input and the caller say of their size and
/// their blank. Its functions throw InputError with a cause but no place.
class BoardMaker {
 public:
  explicit BoardMaker(const TextOptions& options) : options_(options) {}

  /// Takes a reading of kind `size` or `blank`, for the boards that follow.
  void take_statement(const Reading& statement);
  std::optional<Size> known_size() const;

  /// `goal` is the board's goal, or null. It may show the shape.
  Board board(Reading reading, const Reading* goal);
  /// The goal of the last board.
  Board goal(Reading reading, Size size);
  /// The caller's goal.
  Board given_goal(Size size) const;
  Size scramble_size(const Reading& reading, const Reading* goal);
  /// Sets an empty `goal` to the one that the moves start from.
  Board scrambled(const Reading& reading, Size size, std::optional<Board>& goal) const;
  /// Warns once the boards without a goal suggest that their largest number is the blank.
  void doubt_blank(const Reading& reading, const Board& board);
  /// At the end of the input, warns of a size that came too late for a board that it contradicts.
  void finish() const;

 private:
  Size shape_of(const Reading& reading, const Reading* goal, const StatedSize& stated) const;
  Size guess_shape(const Reading& reading, const Reading* goal) const;
  bool has_largest_as_blank(const Reading& reading, Size size, const StatedBlank& stated);

  const TextOptions& options_;
  StatedSize size_;
  StatedBlank blank_;
  /// A bare pair of numbers speaks for one board only.
  bool size_is_passing_ = false;
  bool size_is_unused_ = false;
  /// What a bare number for the blank has turned out to mean.
  StatedBlank::Kind blank_meaning_ = StatedBlank::Kind::either;
  std::optional<Size> last_size_;
  bool last_had_largest_as_blank_ = false;
  /// The evidence for `doubt_blank`; negative once that is settled.
  int blank_doubts_ = 0;
};

}  // namespace tilepdb::input
