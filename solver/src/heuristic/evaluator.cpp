#include "heuristic/evaluator.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <utility>

#include "board/symmetry.hpp"
#include "heuristic/linear_conflict.hpp"
#include "heuristic/multi_tile_manhattan.hpp"
#include "heuristic/tile_costs.hpp"

namespace tilepdb::detail {
namespace {

class SymmetricManhattan final : public Evaluator {
 public:
  explicit SymmetricManhattan(const Board& goal) {
    const Size size = goal.size();
    for (const Symmetry symmetry : symmetries_between(size, size)) {
      std::vector<int> image(size.cells());
      for (int cell = 0; cell < size.cells(); ++cell)
        image[symmetry.apply(size, cell)] = goal[cell];
      images_.emplace_back(Heuristic::manhattan, Board(size, image));
    }
  }

  double start(std::span<const Tile> tiles, Distance* /*state*/) const override {
    double least = std::numeric_limits<double>::max();
    for (const TileCosts& image : images_) least = std::min(least, image.start(tiles));
    return least;
  }

 private:
  std::deque<TileCosts> images_;
};

class ManhattanPlus final : public Evaluator {
 public:
  explicit ManhattanPlus(const Board& goal) : goal_(goal), manhattan_(Heuristic::manhattan, goal) {}

  bool is_consistent() const override { return false; }

  double start(std::span<const Tile> tiles, Distance* /*state*/) const override {
    const auto misplaced = [&](int cell) { return tiles[cell] != 0 && tiles[cell] != goal_[cell]; };
    int extra = 0;
    for (int cell = 0; cell < goal_.size().cells(); ++cell) extra += misplaced(cell) ? 1 : 0;
    const auto blank = static_cast<int>(std::ranges::find(tiles, 0) - tiles.begin());
    for (const Move move : all_moves) {
      const int beside = neighbour(goal_.size(), blank, move);
      if (beside >= 0 && misplaced(beside)) --extra;
    }
    return manhattan_.start(tiles) + extra;
  }

 private:
  Board goal_;
  TileCosts manhattan_;
};

class StepsInTurn final : public StepBatch {
 public:
  explicit StepsInTurn(const Evaluator& evaluator)
      : evaluator_(evaluator), state_size_(evaluator.state_size()) {}

  void set_parent(std::span<const Tile> /*tiles*/, double estimate,
                  const Distance* state) override {
    parent_estimate_ = estimate;
    parent_state_ = state;
  }
  void add(std::span<const Tile> tiles, Slide slide, Distance* state) override {
    if (state_size_ > 0) std::copy_n(parent_state_, state_size_, state);
    estimates_[count_++] = evaluator_.step(tiles, slide, parent_estimate_, state);
  }
  std::span<const double> finish() override {
    return std::span(estimates_).first(std::exchange(count_, 0));
  }

 private:
  const Evaluator& evaluator_;
  std::size_t state_size_;
  double parent_estimate_ = 0;
  const Distance* parent_state_ = nullptr;
  std::array<double, capacity> estimates_{};
  std::size_t count_ = 0;
};

}  // namespace

std::unique_ptr<StepBatch> Evaluator::make_batch() const {
  return std::make_unique<StepsInTurn>(*this);
}

EvaluatorPointer make_evaluator(Heuristic heuristic, const Puzzle& puzzle) {
  const Board& goal = puzzle.goal();
  if (puzzle.has_runs() && heuristic == Heuristic::manhattan)
    return std::make_unique<MultiTileManhattan>(goal);
  switch (heuristic) {
    case Heuristic::linear_conflict:
      return std::make_unique<LinearConflict>(goal);
    case Heuristic::walking_distance:
      return make_walking_distance(goal);
    case Heuristic::symmetric_manhattan:
      return std::make_unique<SymmetricManhattan>(goal);
    case Heuristic::manhattan_plus:
      return std::make_unique<ManhattanPlus>(goal);
    default:
      return std::make_unique<TileCosts>(heuristic, goal);
  }
}

}  // namespace tilepdb::detail
