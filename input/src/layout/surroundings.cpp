// The bare numbers around a board: its size, its id, the count of the boards, and its solution.

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "layout/layout.hpp"
#include "text/figures.hpp"

namespace tilepdb::input {

void Layout::hold_heading() {
  constexpr std::size_t most_numbers = 3;
  const Row& row = queue_[0];
  if (heading_.size() >= most_numbers) drop_heading();
  queue_.held_entry = std::min(queue_.held_entry, row.entry);
  for (const Cell& cell : row.cells) {
    if (!row.is_wordy && (cell.is_number() || cell.text == "-1")) heading_.push_back(cell);
  }
  if (heading_.empty()) drop_heading();
  skip_front();
}

void Layout::drop_heading() {
  heading_.clear();
  queue_.held_entry = std::numeric_limits<std::uint64_t>::max();
}

bool Layout::skip_solution() {
  if (!is_solution(queue_[0].cells, last_board_)) return false;
  if (heading_.size() == 1 && heading_[0].value == queue_[0].filled()) queue_.ledger.use(heading_);
  drop_heading();
  use_rows(1);
  skip_front();
  return true;
}

// Refuses a rectangle that may as well be a square board, cut short or wrapped.
void Layout::check_rectangle(Reading& board, std::size_t rows) {
  const Size shape = board.shape.value_or(Size{4, board.tiles.size() == 4 ? 1 : 4});
  if (size_ || shape.height >= shape.width || !board.error.empty() || board.context.in_record)
    return;
  const int number = heading_.empty() ? 0 : std::ranges::max(heading_, {}, [&](const Cell& cell) {
                                              return cell.value == shape.width;
                                            }).value;
  const bool is_size =
      heading_.size() > 1 && heading_[0].value * heading_[1].value == shape.cells();
  // Above several boards, a lone number is their count.
  const Row* const next = queue_.peek(rows, Wait::briefly);
  const bool is_last = next == nullptr;
  const bool is_side =
      is_last ||
      (boards_ > 0 ? number != next_id_ : next->is_single() && next->first().value == number);
  if (queue_.breaks_off_at(rows)) {
    board.error = "the input breaks off after these tiles, so the board may lack a row";
  } else if (rows == 1 || is_size) {
    return;
  } else if (number == shape.width && (is_side || !board.is_permutation)) {
    board.error = fmt::format("a row is missing: the side is given as {}, but there are {} rows",
                              number, shape.height);
  } else if (board.is_permutation && board.has_numbered_blank && board.tiles.back() == 0 &&
             !options_.blank) {
    board.error =
        fmt::format("there is no blank. If {} stands for it, give the size", shape.cells());
  } else if (board.is_permutation && is_last && number * number == shape.cells()) {
    board.error = fmt::format(
        "the side is given as {}, but the rows make a {} board. Correct them, or give the size",
        number, to_string(shape));
  }
  if (!board.error.empty() && board.is_permutation && board.shape)
    board.remedies = {{"size", to_string(shape)}};
}

void Layout::explain_heading(Reading& board, std::size_t rows) {
  const bool is_first = boards_ == 0;
  boards_ += board.context.is_goal || goal_is_pending_ ? 0 : 1;
  if (heading_.empty()) return;
  const int cells = static_cast<int>(board.tiles.size());
  const int side = square_side(cells);
  const Size shape = board.shape.value_or(Size{side, side});
  const Row* const next = queue_.peek(rows, Wait::briefly);
  const bool is_only = is_first && (next == nullptr ? queue_.has_ended() : next->context.is_goal);
  const int below =
      next != nullptr && next->is_single() && !next->is_wordy ? next->first().value : -1;
  board.lines = {heading_[0].line, queue_[rows - 1].context.line};
  int before = -1;
  for (const Cell& cell : heading_) {
    const int number = cell.value;
    const bool follows_tiles = std::exchange(before, number) + 1 == cells && number + 1 < cells &&
                               (number != side || is_only);
    const bool is_size = tells_size(number, cells, board.shape ? board.shape : size_) ||
                         (side == 0 && number > 1 && cells % number == 0);
    const bool is_id = &cell == &heading_.back() &&
                       (number == next_id_ || (!is_size && !follows_tiles && below == number + 1));
    if (!board.is_permutation || (!cell.is_number() && follows_tiles) ||
        (is_size && !is_id && !follows_tiles)) {
      // It is explained, or there is an error already.
    } else if (is_id) {
      if (board.context.id.empty()) board.context.id = cell.text;
      next_id_ = number + 1;
    } else if (cell.is_number() &&
               (follows_tiles || (number == 0 && (is_first || refused_number_ == 0))) &&
               !options_.goal && shape.cells() == cells) {
      std::vector<int> goal(cells - 1);
      std::iota(goal.begin(), goal.end(), 1);
      goal.insert(goal.begin() + number, 0);
      board.error = fmt::format(
          "the {} above this board may be the cell of the goal's blank, counted from 0. Remove it, "
          "or give the goal",
          number);
      board.remedies = {{"goal", number == 0 ? "first" : detail::joined(goal, " ")}};
      board.fault_line = cell.line;
      refused_number_ = number;
    } else if (is_first && !count_ && number > 0 && (number == 1 || !is_only) && below != number) {
      count_ = cell;
    } else if (!size_ && number > 1 && number <= Size::max_side && !follows_tiles &&
               (is_only || (is_first && below == number) || number == refused_number_)) {
      board.error = fmt::format(
          "the {} above this board of {} cells is neither its size nor the count of the boards. "
          "Correct it, or give the size",
          number, cells);
      board.remedies = {{"size", shape.cells() > 0 ? to_string(shape) : ""}};
      board.fault_line = cell.line;
      refused_number_ = number;
    } else {
      continue;
    }
    queue_.ledger.use({&cell, 1});
  }
  drop_heading();
}

void Layout::finish_headings() {
  drop_heading();
  queue_.peek(0, Wait::briefly);
  const std::optional<Cell> count = std::exchange(count_, std::nullopt);
  if (!count || count->value == boards_ || (options_.pairs && 2 * count->value == boards_)) return;
  options_.warn(count->line,
                fmt::format("{} is neither a size nor the count of the boards, which is {}",
                            count->text, boards_),
                {});
}

}  // namespace tilepdb::input
