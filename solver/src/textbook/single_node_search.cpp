#include <limits>
#include <utility>

#include "heuristic/linear_conflict.hpp"
#include "textbook/searches.hpp"
#include "textbook/successors.hpp"

namespace tilepdb::detail {
namespace {

/// IDA* on one board that is changed in place. The path is a list of frames and not the call stack,
/// because a weighted search can go very deep.
/// There is a frame for each step of the blank, and in the multi-tile metric a step that goes on in
/// the same direction costs nothing.
template <typename Guide, bool HasRuns = false>
class SingleNodeSearch {
 public:
  SingleNodeSearch(const Task& task, const Guide& guide)
      : task_(task),
        guide_(guide),
        state_size_(guide.state_size()),
        successors_(task.start.size()),
        tiles_(task.start.tiles().begin(), task.start.tiles().end()) {}

  void run() {
    make_room(0);
    const double estimate = guide_.start(tiles_, states_.data());
    deepen_from(weighted(estimate), task_, [&](int bound) {
      const int next_bound = search_within(bound, estimate);
      return solved_ ? std::nullopt : std::optional(next_bound);
    });
  }

 private:
  struct Frame {
    /// The next child to try, and the end of the children.
    const Successors::Step* next;
    const Successors::Step* end;
    double estimate;
    int blank;
    /// The moves so far. Only the multi-tile search keeps these two.
    int length;
    /// Whether the next move must go on in the same direction, since a new one would pass the
    /// bound.
    bool must_go_on;
  };

  // Lengths are whole, so rounding an estimate up keeps it admissible.
  int weighted(double estimate) const {
    const int whole = static_cast<int>(estimate);
    const int rounded = whole + (whole < estimate ? 1 : 0);
    return weight_ == 1 ? rounded : static_cast<int>(weight_ * rounded);
  }

  void make_room(std::size_t depth) {
    const std::size_t count = 2 * depth + 16;
    task_.monitor.claim((count - frames_.size()) *
                        (sizeof(Frame) + state_size_ * sizeof(Distance)));
    frames_.resize(count);
    states_.resize((count + 1) * state_size_);
  }

  /// Records the path to `depth`, and says whether the search is over.
  bool record_solution(int depth) {
    Moves moves;
    for (int level = 0; level < depth; ++level) moves.push_back(frames_[level].next[-1].move);
    if (!std::exchange(solved_, true)) task_.solution.moves = moves;
    if (!task_.options.all_solutions) return true;
    task_.monitor.claim(3 * sizeof(Moves) + moves.capacity());
    task_.solution.all.push_back(std::move(moves));
    return false;
  }

  bool at_goal(double estimate) const { return estimate == 0 && task_.puzzle.is_goal(tiles_); }

  void open(int depth, int blank, Move last, double estimate, int length = 0,
            bool must_go_on = false) {
    if (std::cmp_equal(depth, frames_.size())) make_room(depth);
    const auto steps = successors_.from(blank, last);
    frames_[depth] = {steps.data(), steps.data() + steps.size(), estimate, blank, length,
                      must_go_on};
    task_.count_expansion(HasRuns ? length - (must_go_on ? 1 : 0) : depth, 0, depth + 2);
  }

  /// One iteration. Returns the least cost that was over `bound`.
  int search_within(int bound, double root_estimate) {
    if (at_goal(root_estimate)) {
      record_solution(0);
      return bound;
    }
    if (bound == 0) return 1;
    int next_bound = std::numeric_limits<int>::max();
    open(0, task_.start.blank(), no_move, root_estimate);
    for (int depth = 0; depth >= 0;) {
      Frame& frame = frames_[depth];
      if (frame.next == frame.end) {
        if (--depth >= 0) std::swap(tiles_[frame.blank], tiles_[frames_[depth].blank]);
        continue;
      }
      const Successors::Step step = *frame.next++;
      const bool goes_on = HasRuns && depth > 0 && step.move == frames_[depth - 1].next[-1].move;
      if (HasRuns && frame.must_go_on && !goes_on) continue;
      const Slide slide{tiles_[step.cell], step.cell, frame.blank};
      tiles_[slide.to] = slide.tile;
      tiles_[slide.from] = 0;
      ++task_.solution.generated;
      Distance* state = states_.data() + (depth + 1) * state_size_;
      std::copy_n(state - state_size_, state_size_, state);
      const double estimate = guide_.step(tiles_, slide, frame.estimate, state);

      // Any board but the goal needs one more move, whatever its estimate.
      const bool arrived = at_goal(estimate);
      const int length = HasRuns ? frame.length + (goes_on ? 0 : 1) : depth + 1;
      const int cost = length + (arrived ? 0 : std::max(weighted(estimate), 1));
      if (cost > bound) next_bound = std::min(next_bound, cost);
      // A longer slide is one move from this board, so it can save only one.
      if (!arrived && cost <= bound + (HasRuns ? 1 : 0)) {
        open(++depth, step.cell, step.move, estimate, length, cost > bound);
        continue;
      }
      if (HasRuns && cost > bound) next_bound = std::min(next_bound, std::max(cost - 1, bound + 1));
      if (cost <= bound && record_solution(depth + 1)) {
        break;
      }
      tiles_[slide.from] = slide.tile;
      tiles_[slide.to] = 0;
    }
    return next_bound;
  }

  const Task& task_;
  const Guide& guide_;
  double weight_ = task_.options.weight;
  std::size_t state_size_;
  Successors successors_;
  std::vector<Tile> tiles_;
  std::vector<Frame> frames_;
  /// The guide's state at each depth.
  std::vector<Distance> states_;
  bool solved_ = false;
};

}  // namespace

// The two cheapest kinds of heuristic are inlined; for the rest a virtual call hardly shows.
void deepen(const Task& task, const Evaluator& evaluator) {
  if (task.puzzle.has_runs()) {
    SingleNodeSearch<Evaluator, true>(task, evaluator).run();
  } else if (const auto* costs = dynamic_cast<const TileCosts*>(&evaluator)) {
    SingleNodeSearch(task, *costs).run();
  } else if (const auto* conflicts = dynamic_cast<const LinearConflict*>(&evaluator)) {
    SingleNodeSearch(task, *conflicts).run();
  } else {
    SingleNodeSearch(task, evaluator).run();
  }
}

}  // namespace tilepdb::detail
