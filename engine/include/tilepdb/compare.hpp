#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/progress.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb {

/// Something that is measured for each run. Those without a comment are as in Solution.
enum class Measure : std::uint8_t {
  length,
  estimate,
  expanded,
  generated,
  peak_nodes,
  peak_bytes,
  seconds,
  deepest,
  branching_factor,  ///< The b for which 1 + b + b^2 + ... + b^length = generated.
  total_bytes,       ///< `peak_bytes` and the heuristic's tables.
};

std::vector<Measure> all_measures();
/// Its name as it is spelt above.
std::string_view to_string(Measure measure) noexcept;

/// A value for each Measure. Some may be missing.
template <typename Value>
class ByMeasure {
 public:
  std::optional<Value>& operator[](Measure measure) {
    return values_[static_cast<std::size_t>(measure)];
  }
  const std::optional<Value>& operator[](Measure measure) const {
    return values_[static_cast<std::size_t>(measure)];
  }

 private:
  std::array<std::optional<Value>, static_cast<std::size_t>(Measure::total_bytes) + 1> values_;
};

/// What `compare` found. A "run" is one configuration's search on one board.
struct Comparison {
  /// A board to compare the searches on.
  struct Problem {
    Board board;
    /// If unset, 1 2 3 ... 0.
    std::optional<Board> goal = {};
    /// The length of a shortest solution, if you know it. That may spare a search for it.
    std::optional<int> distance = {};
  };

  /// One way to search.
  struct Configuration {
    /// If it needs databases and has none, they come from the cache and are built there once.
    SolverOptions search = {};
    /// The built-in preset to take from the cache; empty for the size's default.
    std::string preset = {};
  };

  struct Run {
    /// `solved`, `timeout` or `out_of_memory`.
    Status status = Status::solved;
    /// These two are what the run itself proved.
    bool optimal = false;
    int lower_bound = 0;
    /// Whether its solution is truly a shortest one. Unset if it has none, or that is not known.
    std::optional<bool> shortest = {};
    /// The length needs a solution, and the branching factor one with at least a move.
    ByMeasure<double> figures = {};
  };

  /// One board, and every run on it.
  struct Trial {
    Board board;
    Board goal;
    /// The length of a shortest solution, if it is known.
    std::optional<int> distance = {};
    /// One for each configuration; empty where it had been dropped or the work was stopped.
    std::vector<std::optional<Run>> runs = {};

    /// Of the runs with the shortest solution that any found, the one with the least `cost`; then
    /// the one that generated fewest nodes; then the first. Nothing if none solved the board.
    std::optional<std::size_t> best(Measure cost = Measure::expanded) const;
  };

  struct Statistics {
    double min = 0;
    double median = 0;
    double mean = 0;
    double max = 0;
    /// The sample standard deviation; 0 for one figure.
    double stddev = 0;
  };

  /// How one configuration did on some boards.
  struct Summary {
    std::size_t boards = 0;
    std::size_t solved = 0;
    std::size_t timeouts = 0;
    std::size_t out_of_memory = 0;
    /// Its solutions of boards whose distance is known, and those of them that are shortest.
    std::size_t judged = 0;
    std::size_t shortest = 0;
    /// The boards on which it was `Trial::best`.
    std::size_t best = 0;
    /// With `drop_on_failure`: the distance of the board that it failed on, if that is known.
    std::optional<int> dropped_at = {};
    /// A run that hit a limit counts with the effort that it had spent. Leaving it out would
    /// flatter the configurations that fail most.
    ByMeasure<Statistics> statistics = {};

    std::size_t not_run() const noexcept { return boards - solved - timeouts - out_of_memory; }
  };

  /// One for each problem, in their order.
  std::vector<Trial> trials = {};
  /// One for each configuration, in their order.
  std::vector<Summary> summaries = {};
  /// The same, over the boards at each known distance.
  std::map<int, std::vector<Summary>> by_distance = {};
  /// For each configuration, the databases that it read for any of the goals.
  std::vector<std::vector<Database>> databases = {};
  /// Whether a stop was requested. The runs that had finished are kept.
  bool stopped = false;
};

struct CompareOptions {
  /// The limits on each run, as in SearchControl.
  std::optional<std::chrono::duration<double>> timeout = std::chrono::seconds(10);
  std::uint64_t memory = 1'000'000'000;
  /// Run a configuration no more after its first failure. This suits boards in order of difficulty.
  /// Boards with different goals are taken goal by goal, and each goal starts afresh.
  bool drop_on_failure = false;
  /// Its `threads` are the runs to make at once; 1 gives the fairest times. Each run has one
  /// thread, and a missing database is built on all cores.
  JobControl control = {.threads = 1};
  /// Told of each database once it is open, before any run. It may throw to call the work off.
  std::function<void(const Database&)> on_database = {};
};

/// Runs each configuration on each board. A run is that search alone: unlike `Engine::solve`, it
/// tries no cheaper one first and seeks no upper bound. A limit on a run is a result. Where no run
/// proves a solved board's distance, one more search looks for it, until three of those have
/// failed.
///
/// Before any run, throws InputError if a board cannot reach its goal, a configuration does not
/// suit a board, or the configurations differ in their metric; DatabaseError if a database does not
/// serve a goal; and LimitError if one cannot be built, or a stop comes while it is opened.
Comparison compare(const std::vector<Comparison::Problem>& problems,
                   const std::vector<Comparison::Configuration>& configurations,
                   const CompareOptions& options = {});

}  // namespace tilepdb
