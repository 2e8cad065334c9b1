#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "board/runs.hpp"

namespace tilepdb::detail {

/// The question that is asked of a board: where it must end, and what counts as a move. Searches,
/// builders and the engine ask this type for the fact that they depend on, and do not test the
/// metric or compare with the goal themselves. A new kind of goal or move then changes only the
/// answers here.
class Puzzle {
 public:
  explicit Puzzle(Board goal, Metric metric = Metric::single)
      : goal_(std::move(goal)), metric_(metric) {}

  const Board& goal() const noexcept { return goal_; }
  Size size() const noexcept { return goal_.size(); }
  /// For names, files and messages. Behaviour goes by the properties below.
  Metric metric() const noexcept { return metric_; }

  bool is_goal(const Board& board) const { return board == goal_; }
  bool is_goal(std::span<const Tile> tiles) const {
    return std::ranges::equal(tiles, goal_.tiles());
  }
  bool is_solvable(const Board& board) const { return board.can_reach(goal_); }
  bool is_solution(const Board& board, const Moves& moves) const {
    return board.is_solved_by(moves, goal_);
  }
  /// Throws InputError unless `board` has the goal's size.
  void check_size(const Board& board) const;

  /// Whether one move may slide several tiles. If not, a move is one step of the blank.
  bool has_runs() const noexcept { return metric_ == Metric::multi; }
  /// The most tiles that one move slides.
  int longest_run() const noexcept {
    return has_runs() ? std::max(size().width, size().height) - 1 : 1;
  }
  /// The legal moves with the blank on `cell`, in the order of `Move` and then of length.
  std::vector<Run> successors(int cell) const;
  /// Whether a shortest solution can have a move in direction `next` after one in `last`. Two runs
  /// along one line are one move, or none.
  bool may_follow(Move last, Move next) const noexcept {
    return has_runs() ? is_horizontal(next) != is_horizontal(last) : next != opposite(last);
  }
  /// The most moves that can follow another.
  std::size_t most_children() const noexcept { return has_runs() ? longest_run() : 3; }
  /// The fewest moves that take the blank from one cell to another.
  int moves_between(int from, int to) const noexcept;
  /// `steps` of the blank, as moves.
  std::vector<Run> runs_of(const Moves& steps) const { return detail::runs_of(steps, metric_); }
  int length_of(const Moves& moves) const noexcept { return tilepdb::length_of(moves, metric_); }

  /// Whether every move takes a board exactly one nearer to the goal or one farther from it. Then
  /// all solutions of a board are even, or all are odd.
  bool has_parity() const noexcept { return !has_runs(); }
  /// The solutions of one board differ in length by multiples of this, so IDA* raises its bound by
  /// at least as much.
  int bound_step() const noexcept { return has_parity() ? 2 : 1; }
  /// Whether Manhattan distance with linear conflicts never overestimates. It is then the heuristic
  /// that serves without tables.
  bool admits_linear_conflicts() const noexcept { return !has_runs(); }
  /// Whether tables over separate tiles may be added up. A run can move tiles of several at once.
  bool admits_sums() const noexcept { return !has_runs(); }
  /// About how many times larger each iteration of IDA* is than the one before.
  int iteration_growth() const noexcept { return has_runs() ? 3 : 7; }
  /// Whether optimal solutions of random boards take hours at most, with the default database.
  bool is_in_reach() const noexcept { return size().cells() <= (has_runs() ? 16 : 25); }

  friend bool operator==(const Puzzle&, const Puzzle&) = default;

 private:
  Board goal_;
  Metric metric_;
};

}  // namespace tilepdb::detail
