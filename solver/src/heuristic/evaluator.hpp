#pragma once

#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

#include "lookup/pattern_heuristic.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// One tile's step. The blank goes the other way.
struct Slide {
  Tile tile;
  int from;
  int to;
};

/// Estimates several children together, for one search.
class StepBatch {
 public:
  virtual ~StepBatch() = default;

  /// The most children between two calls of `finish`.
  static constexpr std::size_t capacity = 256;
  /// The children that are added next are those of this board, with this estimate and state.
  virtual void set_parent(std::span<const Tile> tiles, double estimate, const Distance* state) = 0;
  /// Adds the child `tiles` that `slide` leads to. Its state is in `state` once `finish` returns.
  virtual void add(std::span<const Tile> tiles, Slide slide, Distance* state) = 0;
  /// The estimates of the children that were added, in order. They last until the next `add`.
  virtual std::span<const double> finish() = 0;
};

/// A heuristic as the searches see it. It is 0 at the goal, and may be 0 elsewhere.
class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  /// Whether a move changes the estimate by at most one.
  virtual bool is_consistent() const { return true; }
  /// How many values a search must carry with each node.
  virtual std::size_t state_size() const { return 0; }

  /// Fills `state` for a solvable board and returns its estimate.
  virtual double start(std::span<const Tile> tiles, Distance* state) const = 0;
  /// The estimate once `slide` has led to `tiles`. It follows from the estimate `before`, or, if
  /// there is a state, from that alone, which is brought up to date.
  virtual double step(std::span<const Tile> tiles, Slide /*slide*/, double /*before*/,
                      Distance* state) const {
    return start(tiles, state);
  }

  /// Whether a batch is faster than its steps one by one.
  virtual bool gains_from_batches() const { return false; }
  /// This must outlive it.
  virtual std::unique_ptr<StepBatch> make_batch() const;
};

/// Whether `heuristic` never overestimates.
constexpr bool is_admissible(Heuristic heuristic) noexcept {
  return heuristic != Heuristic::even_weighted && heuristic != Heuristic::manhattan_plus;
}

/// The cell of each tile.
inline std::vector<int> cells_of_tiles(const Board& board) {
  std::vector<int> cells(board.tiles().size());
  for (int cell = 0; cell < board.size().cells(); ++cell) cells[board[cell]] = cell;
  return cells;
}

/// The steps between two cells.
inline int steps_between(Size size, int from, int to) {
  return std::abs(from / size.width - to / size.width) +
         std::abs(from % size.width - to % size.width);
}

using EvaluatorPointer = std::unique_ptr<const Evaluator>;

/// For every heuristic but `pdb` and `forward_backward`.
EvaluatorPointer make_evaluator(Heuristic heuristic, const Puzzle& puzzle);
EvaluatorPointer make_walking_distance(const Board& goal);

}  // namespace tilepdb::detail
