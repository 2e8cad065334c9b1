#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string_view>
#include <vector>

#include "tilepdb/estimator.hpp"

namespace tilepdb {

namespace detail {
class SharedSearch;
}

enum class Algorithm : std::uint8_t {
  ida_star,
  a_star,
  greedy,  ///< Best-first search by the estimate alone.
  uniform_cost,
  bfs,
  dfs,
  iddfs,          ///< Iterative deepening.
  bidirectional,  ///< Breadth-first search from both ends.
};

/// None counts the blank, and only the last two can overestimate.
enum class Heuristic : std::uint8_t {
  pdb,  ///< The pattern databases of `SolverOptions::databases`.
  zero,
  misplaced,
  out_of_line,  ///< Tiles out of their row plus tiles out of their column.
  euclidean,
  manhattan,
  linear_conflict,      ///< Manhattan plus twice the fewest tiles that must leave each line.
  walking_distance,     ///< Takahashi's, for boards up to 4x4.
  symmetric_manhattan,  ///< The least Manhattan distance to a turned or mirrored goal.
  forward_backward,     ///< The lesser exact distance to the goal or the start; up to 12 cells.
  even_weighted,        ///< Manhattan with even tiles counted twice.
  manhattan_plus,       ///< Manhattan plus the misplaced tiles that are not beside the blank.
};

/// Which of several equally promising states a best-first search expands first.
enum class TieBreak : std::uint8_t { newest, oldest };

enum class Status : std::uint8_t {
  solved,
  unsolvable,
  timeout,
  out_of_memory,
  stopped,
  error,  ///< Only in a batch's answer, whose `error` says what went wrong.
};

std::vector<Algorithm> all_algorithms();
std::vector<Heuristic> all_heuristics();

/// The names that the programs use, such as "ida-star" and "out-of-memory".
std::string_view to_string(Algorithm algorithm) noexcept;
std::string_view to_string(Heuristic heuristic) noexcept;
std::string_view to_string(TieBreak tie_break) noexcept;
std::string_view to_string(Status status) noexcept;

/// These throw InputError, listing the choices, if `name` is not one of them.
Algorithm parse_algorithm(std::string_view name);
Heuristic parse_heuristic(std::string_view name);
TieBreak parse_tie_break(std::string_view name);

/// Whether a heuristic guides `algorithm`. The others ignore `SolverOptions::heuristic`.
constexpr bool is_informed(Algorithm algorithm) noexcept {
  return algorithm == Algorithm::ida_star || algorithm == Algorithm::a_star ||
         algorithm == Algorithm::greedy;
}

/// How to search.
struct SolverOptions {
  static constexpr int max_weight = 1000;

  Algorithm algorithm = Algorithm::ida_star;
  Heuristic heuristic = Heuristic::pdb;
  /// For `pdb`. Several combine by maximum.
  std::vector<Database> databases = {};
  Lookups lookups = {};
  /// The weight on the estimate in A* and IDA*, at least 1. Unless the heuristic overestimates or
  /// `cost_weight` is 0, a solution is at most this many times the optimum.
  double weight = 1;
  /// The weight on the moves made so far, in A*. With 0, A* is greedy search.
  int cost_weight = 1;
  TieBreak tie_break = TieBreak::newest;
  /// Let IDA* skip the redundant move sequences that the database lists.
  bool automaton = true;
  /// Find every optimal solution. Needs IDA* or iterative deepening, and a proof of optimality.
  bool all_solutions = false;
  /// What every length, estimate and bound counts; see `length_of`. The multi-tile metric has
  /// unweighted IDA* and iterative deepening, with the heuristics `pdb`, `manhattan` and `zero`.
  Metric metric = Metric::single;

  /// Whether the search reads `databases`.
  bool needs_databases() const noexcept {
    return is_informed(algorithm) && heuristic == Heuristic::pdb;
  }
  /// Whether the algorithm, the weights and the heuristic guarantee a shortest solution.
  bool is_optimal() const noexcept;
  /// Throws InputError if these options cannot work together on a board of `size`. It does not look
  /// at `databases`, so call it before building any.
  void check(Size size) const;
};

/// How far a search has come.
struct SearchProgress {
  /// No solution is shorter than this.
  int lower_bound = 0;
  std::uint64_t expanded = 0;
  double seconds = 0;
  /// The nodes expanded in the current iteration of IDA*, and a forecast of their total; else 0.
  std::uint64_t iteration_expanded = 0;
  std::uint64_t iteration_forecast = 0;
  /// The length of the shortest solution that is in hand; 0 if there is none.
  int upper_bound = 0;
  /// Whether proving an optimum would probably take days. Only an Engine judges that.
  bool is_hopeless = false;
};

/// The limits on one search.
struct SearchControl {
  /// The most threads to use; 0 for one on each core. Only IDA* with `pdb` uses more than one.
  int threads = 1;
  std::optional<std::chrono::duration<double>> timeout = {};
  /// The most memory for stored states, in bytes; 0 for what is free.
  std::uint64_t memory = 0;
  /// Called several times a second, from any of the search's threads but never from two at once.
  std::function<void(const SearchProgress&)> on_progress = {};
  std::stop_token stop = {};
};

/// The outcome of one search.
struct Solution {
  Status status = Status::unsolvable;
  /// If solved: moves that were replayed and reach the goal.
  Moves moves;
  /// With `all_solutions`: every optimal solution, in the order of `Move`.
  std::vector<Moves> all;
  /// Whether the algorithm, the weights and the heuristic prove that nothing is shorter.
  bool optimal = false;
  /// The heuristic's value for the board.
  double estimate = 0;
  /// No solution is shorter than this, even if the search was cut short.
  int lower_bound = 0;

  std::uint64_t expanded = 0;
  std::uint64_t generated = 0;
  /// The most nodes held at once, and the most memory that they took.
  std::uint64_t peak_nodes = 0;
  std::uint64_t peak_bytes = 0;
  /// The most moves from the start of any node that was generated.
  int deepest = 0;
  double seconds = 0;
  /// If an Engine's search was cut short: the shortest solution that it knows, replayed.
  std::optional<Moves> best = {};
  /// What `length`, `estimate` and `lower_bound` count.
  Metric metric = Metric::single;

  /// How many moves `moves` are in that metric.
  int length() const noexcept { return length_of(moves, metric); }
};

/// Solves boards for one goal. Any number of threads may share one; copies are cheap.
class Solver {
 public:
  /// Optimal single-tile solutions for the database's own goal, by the fastest search.
  explicit Solver(const Database& database);
  /// Throws InputError if the options cannot work together, and DatabaseError if a database does
  /// not serve `goal` or counts another metric.
  Solver(const Board& goal, const SolverOptions& options);

  const Board& goal() const noexcept;
  /// The heuristic's value, with no search. Throws InputError if `board` cannot reach the goal.
  double estimate(const Board& board) const;
  /// An unsolvable board or a limit is an outcome, not an error. Throws InputError if the board's
  /// size is not the goal's, and DatabaseError if a table proves to be damaged.
  Solution solve(const Board& board, const SearchControl& control = {}) const;

 private:
  friend class detail::SharedSearch;
  class Implementation;
  std::shared_ptr<const Implementation> implementation_;
};

}  // namespace tilepdb
