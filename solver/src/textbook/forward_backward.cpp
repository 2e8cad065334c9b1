#include <algorithm>
#include <limits>

#include "textbook/searches.hpp"
#include "textbook/wave.hpp"

namespace tilepdb::detail {
namespace {

// A database cannot give distances from a start whose blank may be anywhere. Instead two waves
// spread in step, from the start and from the goal, and only until one of them holds the board.
class ForwardBackward final : public Evaluator {
 public:
  ForwardBackward(const Board& start, const Board& goal, SearchMonitor& monitor)
      : monitor_(monitor), probe_(start), forward_(start, monitor), backward_(goal, monitor) {}

  double start(std::span<const Tile> tiles, Distance* /*state*/) const override {
    probe_.assign(tiles);
    for (;;) {
      const int least = std::min(distance_in(forward_), distance_in(backward_));
      if (least != unreached) return least;
      for (Wave* wave : {&forward_, &backward_}) {
        while (wave->next_depth() == radius_) {
          monitor_.tick();
          wave->expand([](const PackedBoard&) {});
        }
      }
      ++radius_;
    }
  }

 private:
  static constexpr int unreached = std::numeric_limits<int>::max();

  int distance_in(const Wave& wave) const {
    const Node node = wave.store().find(probe_);
    return node == no_node ? unreached : wave.store().mark(node).depth;
  }

  SearchMonitor& monitor_;
  mutable PackedBoard probe_;
  mutable Wave forward_;
  mutable Wave backward_;
  mutable int radius_ = 0;
};

}  // namespace

EvaluatorPointer make_forward_backward(const Board& start, const Board& goal,
                                       SearchMonitor& monitor) {
  return std::make_unique<ForwardBackward>(start, goal, monitor);
}

}  // namespace tilepdb::detail
