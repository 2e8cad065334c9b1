#include <optional>

#include "solver/src/search/bucket_queue.hpp"
#include "solver/src/search/searches.hpp"
#include "solver/src/search/wave.hpp"

namespace tilepdb::detail {

void breadth_first(const Task& task) {
  const PackedBoard goal(task.goal);
  Wave wave(task.start, task.watch);
  for (int depth = -1; !goal.has_key(wave.store().key(wave.next()));) {
    if (wave.next_depth() > depth) task.watch.prove(++depth);
    const std::size_t children = wave.expand([](const PackedBoard&) {});
    task.count_expansion(depth, children, wave.store().size());
  }
  task.solution.moves = wave.store().path_to(goal);
}

void depth_first(const Task& task) {
  const PackedBoard goal(task.goal);
  // The last child pushed is the first tried, so this gives the courses' up, down, left, right.
  const Successors successors(task.goal.size(), {Move::right, Move::left, Move::down, Move::up});
  PackedBoard board(task.start);
  StateStore store(board, task.watch);
  BucketQueue stack(TieBreak::newest, task.watch);
  for (Node node = 0; !goal.has_key(store.key(node)); node = stack.pop()) {
    const Mark mark = store.mark(node);
    if (mark.closed != 0) continue;
    store.mark(node).closed = 1;
    if (mark.depth == Mark::max_depth) throw Interruption{Status::out_of_memory};
    board.load(store.key(node));
    const int blank = board.blank();
    const auto steps = successors.from(blank, mark.last_move());
    for (const Successors::Step step : steps) {
      board.move_blank(step.cell);
      const Mark way = Mark::reached(mark.depth + 1, step.move);
      if (const Node child = store.insert(board, way).first; store.mark(child).closed == 0) {
        store.mark(child) = way;
        stack.push(0, child);
      }
      board.move_blank(blank);
    }
    task.count_expansion(mark.depth, steps.size(), store.size());
  }
  task.solution.moves = store.path_to(goal);
}

// The smaller side advances by a whole level. While the waves, complete to depths a and b, share no
// board, no solution is shorter than a + b + 1; so the first board that they share is on a
// shortest.
void bidirectional(const Task& task) {
  Wave forward(task.start, task.watch);
  Wave backward(task.goal, task.watch);
  std::optional<PackedBoard> meeting;
  if (task.start == task.goal) meeting.emplace(task.start);
  while (!meeting) {
    task.watch.prove(forward.next_depth() + backward.next_depth() + 1);
    const bool go_forward = forward.waiting() <= backward.waiting();
    Wave& wave = go_forward ? forward : backward;
    const StateStore& other = (go_forward ? backward : forward).store();
    for (const int depth = wave.next_depth(); !meeting && wave.next_depth() == depth;) {
      const std::size_t children = wave.expand([&](const PackedBoard& board) {
        if (other.find(board) != no_node) meeting = board;
      });
      task.count_expansion(depth, children, std::uint64_t{wave.store().size()} + other.size());
    }
  }
  Moves& moves = task.solution.moves = forward.store().path_to(*meeting);
  const Moves from_goal = backward.store().path_to(*meeting);
  std::transform(from_goal.rbegin(), from_goal.rend(), std::back_inserter(moves), opposite);
}

}  // namespace tilepdb::detail
