#pragma once

#include "textbook/state_store.hpp"

namespace tilepdb::detail {

/// A breadth-first search that its owner advances node by node. The store is its own queue.
class Wave {
 public:
  Wave(const Board& root, SearchMonitor& monitor)
      : board_(root), successors_(root.size()), store_(board_, monitor) {}

  const StateStore& store() const { return store_; }
  std::uint32_t waiting() const { return store_.size() - next_; }
  /// The node to be expanded next. One must be waiting.
  Node next() const { return next_; }
  /// The next node's depth, or -1 if none is waiting.
  int next_depth() const { return waiting() == 0 ? -1 : store_.mark(next_).depth; }

  /// Expands the next node, shows each board not met before to `visit`, and counts the children.
  template <typename Visit>
  std::size_t expand(const Visit& visit) {
    const Mark mark = store_.mark(next_);
    board_.load(store_.key(next_++));
    const int blank = board_.blank();
    const auto steps = successors_.from(blank, mark.last_move());
    for (const Successors::Step step : steps) {
      board_.move_blank(step.cell);
      if (store_.insert(board_, Mark::reached(mark.depth + 1, step.move)).second) visit(board_);
      board_.move_blank(blank);
    }
    return steps.size();
  }

 private:
  PackedBoard board_;
  Successors successors_;
  StateStore store_;
  Node next_ = 0;
};

}  // namespace tilepdb::detail
