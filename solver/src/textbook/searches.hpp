#pragma once

#include <algorithm>
#include <optional>

#include "heuristic/evaluator.hpp"
#include "textbook/search_monitor.hpp"

namespace tilepdb::detail {

/// One solvable board to solve. A search returns with `solution.moves` set, or throws Interruption;
/// either way it leaves its counts in `solution`.
struct Task {
  const Board& start;
  const Puzzle& puzzle;
  const SolverOptions& options;
  SearchMonitor& monitor;
  Solution& solution;

  /// Records that no solution is shorter than `length`.
  void prove(double length) const { monitor.prove(length, puzzle.bound_step()); }

  /// Counts the expansion of a node at `depth`, after which `stored` nodes are held.
  void count_expansion(int depth, std::uint64_t children, std::uint64_t stored) const {
    ++solution.expanded;
    solution.generated += children;
    solution.deepest = std::max(solution.deepest, depth + 1);
    solution.peak_nodes = std::max(solution.peak_nodes, stored);
    monitor.tick();
  }
};

/// The heuristic `forward_backward`, which is made of two breadth-first searches. It serves one
/// search, on one thread, and works within the limits of its `monitor`.
EvaluatorPointer make_forward_backward(const Board& start, const Board& goal,
                                       SearchMonitor& monitor);

void breadth_first(const Task& task);
void depth_first(const Task& task);
void bidirectional(const Task& task);

/// Expands the node with the least `cost_weight * depth + weight * estimate`.
void best_first(const Task& task, const Evaluator& evaluator);

/// The loop of every IDA*. `iterate(bound)` searches one iteration in its own way, and returns the
/// next bound, or nothing once the task is solved.
template <typename Iterate>
void deepen_from(int first_bound, const Task& task, Iterate iterate) {
  for (std::optional<int> bound = first_bound; bound; bound = iterate(*bound)) {
    if (is_admissible(task.options.heuristic)) task.prove(*bound / task.options.weight);
    task.monitor.begin_iteration();
  }
}

/// IDA*, which with the zero heuristic is plain iterative deepening.
void deepen(const Task& task, const Evaluator& evaluator);

/// The same search as `deepen` with Manhattan distance and no weight, for one solution, on a board
/// that fits in a word.
void deepen_packed_manhattan(const Task& task);
inline constexpr int packed_manhattan_cells = 16;

}  // namespace tilepdb::detail
