#include <optional>

#include "textbook/searches.hpp"
#include "textbook/wave.hpp"

namespace tilepdb::detail {

void breadth_first(const Task& task) {
  const PackedBoard goal(task.puzzle.goal());
  Wave wave(task.start, task.monitor);
  for (int depth = -1; !goal.has_key(wave.store().key(wave.next()));) {
    if (wave.next_depth() > depth) task.prove(++depth);
    const std::size_t children = wave.expand([](const PackedBoard&) {});
    task.count_expansion(depth, children, wave.store().size());
  }
  task.solution.moves = wave.store().path_to(goal);
}

// One board is changed in place. Going back needs only the path: the next move to try is the one
// after the move that is undone.
void depth_first(const Task& task) {
  const PackedBoard goal(task.puzzle.goal());
  // This is the order of most courses. The order of `Move` gives shorter paths.
  const Successors successors(task.puzzle.size(), {Move::up, Move::down, Move::left, Move::right});
  PackedBoard board(task.start);
  StateStore seen(board, task.monitor);
  Moves& path = task.solution.moves;
  for (std::size_t next = 0; !goal.has_key(board.key().data());) {
    const int blank = board.blank();
    const auto steps = successors.from(blank, path.empty() ? no_move : path.back());
    if (next == 0) task.count_expansion(static_cast<int>(path.size()), 0, seen.size());
    for (; next < steps.size(); ++next) {
      ++task.solution.generated;
      board.move_blank(steps[next].cell);
      if (seen.insert(board, {}).second) break;
      board.move_blank(blank);
    }
    if (next < steps.size()) {
      if (path.size() == path.capacity()) {
        task.monitor.claim(path.size() + 64);
        path.reserve(2 * path.size() + 64);
      }
      path.push_back(steps[std::exchange(next, 0)].move);
      continue;
    }
    const Move undone = path.back();
    path.pop_back();
    board.move_blank(neighbour(board.size(), blank, opposite(undone)));
    const auto siblings = successors.from(board.blank(), path.empty() ? no_move : path.back());
    next = std::ranges::find(siblings, undone, &Successors::Step::move) - siblings.begin() + 1;
  }
  task.solution.peak_nodes = seen.size();
}

// The smaller side advances by a whole level. While the waves, complete to depths a and b, share no
// board, no solution is shorter than a + b + 1; so the first board that they share is on a
// shortest.
void bidirectional(const Task& task) {
  Wave forward(task.start, task.monitor);
  Wave backward(task.puzzle.goal(), task.monitor);
  std::optional<PackedBoard> meeting;
  if (task.puzzle.is_goal(task.start)) meeting.emplace(task.start);
  while (!meeting) {
    task.prove(forward.next_depth() + backward.next_depth() + 1);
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
