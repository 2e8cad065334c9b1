#pragma once

#include <limits>
#include <span>

#include "anytime/budget.hpp"
#include "anytime/line_beam.hpp"

namespace tilepdb::detail {

/// `moves` without the stretches that lead back to a board that they have passed. They must stay on
/// the board.
Moves without_loops(const Board& board, const Moves& moves);

enum class Score : std::uint8_t { learned, line };

/// One beam search for a shortcut. Its times are the budget's.
struct BeamPlan {
  Score score = Score::learned;
  /// The most nodes to keep at each depth. The memory may allow fewer.
  double width = 1;
  /// The beam narrows if it would not be over by `deadline`, and is cut short at `cutoff`.
  double deadline = std::numeric_limits<double>::infinity();
  double cutoff = std::numeric_limits<double>::infinity();
  /// If it is cut short before this time, the quick solver finishes its best path.
  double finish_by = 0;
  /// Search from the far end.
  bool is_reversed = false;
  /// Search only the rectangle that the blank's path spans. A margin round it finds nothing more.
  bool is_cropped = false;
  LineStyle style = {};
};

/// The widest beam that the budget's memory allows for a stretch of `length` moves. The learned
/// score has all the threads, and the line score one.
double widest_beam(Score score, const Puzzle& puzzle, int length, const Budget& budget);

/// The moves of a solution from `begin` up to `end`.
struct Stretch {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::span<const Move> of(const Moves& moves) const {
    return std::span(moves).subspan(begin, end - begin);
  }
};

/// Fewer moves than `moves` that lead from `start` to the same board, if the beam finds some. A
/// whole solution is a stretch like any other, so this is the anytime search's only way to a
/// shorter one. `pace` sizes the beam, and learns from it.
std::optional<Moves> find_shortcut(const Board& start, std::span<const Move> moves, Metric metric,
                                   const BeamPlan& plan, Pace& pace, Budget& budget);

/// The same for one stretch of the single-tile `moves`. Returns all of them, shortened or not.
Moves shorten_stretch(Board board, Moves moves, Stretch stretch, const BeamPlan& plan, Pace& pace,
                      Budget& budget);

/// Cuts them into short stretches and tries all of those side by side, with the line score at this
/// `width`. Every `pass` cuts in other places.
Moves shorten_all_stretches(Board board, const Moves& moves, std::uint32_t pass, double width,
                            Pace& pace, Budget& budget);

/// As much of the end of `moves` as keeps the blank within `side` rows and columns.
Stretch ending_of(Board board, const Moves& moves, int side);

}  // namespace tilepdb::detail
