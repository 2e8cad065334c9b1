#include "tilepdb/compare.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <mutex>
#include <thread>

#include "batch/board_scheduler.hpp"
#include "compare/figures.hpp"
#include "generate/distance_finder.hpp"
#include "machine/resources.hpp"
#include "solve/board_solver.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace detail {
namespace {

std::uint64_t heap_bytes() {
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
#elif defined(__GLIBC__)
  const auto heap = mallinfo();
  return static_cast<unsigned>(heap.uordblks) + static_cast<unsigned>(heap.hblkhd);
#else
  return 0;
#endif
}

/// A configuration, ready for one goal.
struct Contestant {
  Solver solver;
  std::uint64_t table_bytes = 0;
};

Contestant make_contestant(const Board& goal, const SolverOptions& search) {
  const std::uint64_t heap_before = heap_bytes();
  Contestant contestant{Solver(goal, search)};
  // The only other heuristic with tables to speak of works them out as its solver is made.
  if (is_informed(search.algorithm) && search.heuristic == Heuristic::walking_distance)
    contestant.table_bytes = std::max(heap_bytes(), heap_before) - heap_before;
  for (const Database& database : search.databases) contestant.table_bytes += database.info().bytes;
  return contestant;
}

/// One call of `compare`. A configuration is known by its column in `Trial::runs`.
class Experiment {
 public:
  Experiment(const std::vector<Comparison::Problem>& problems,
             const std::vector<Comparison::Configuration>& configurations,
             const CompareOptions& options)
      : options_(options),
        limits_{
            .timeout = options.timeout, .memory = options.memory, .stop = options.control.stop} {
    for (const Comparison::Configuration& configuration : configurations) add(configuration);
    if (engines_.empty()) throw InputError("there is nothing to compare: give a configuration");
    for (const Comparison::Problem& problem : problems) add(problem);
    std::map<std::string, std::size_t> places;
    for (Comparison::Trial& trial : result_.trials) {
      const auto [place, is_new] = places.try_emplace(to_string(trial.goal), groups_.size());
      if (is_new) groups_.emplace_back();
      groups_[place->second].push_back(&trial);
    }
  }

  Comparison run() {
    for (const Group& group : groups_) {
      for (const Engine& engine : engines_)
        engine.options().search.check(group.front()->goal.size());
    }
    for (std::size_t column = 0; column < engines_.size(); ++column) open_databases(column);
    for (const Group& group : groups_) {
      if (!is_stopped()) run_group(group);
      boards_done_ += group.size();
    }
    for (const Group& group : groups_) find_distances(group);
    result_.stopped = is_stopped();
    summarise(result_, options_.drop_on_failure);
    return std::move(result_);
  }

 private:
  /// Trials that share a goal, in their order. Only one goal's solvers are held at a time.
  using Group = std::vector<Comparison::Trial*>;

  bool is_stopped() const { return limits_.stop.stop_requested(); }
  Metric metric() const { return engines_.front().options().search.metric; }

  void add(const Comparison::Configuration& configuration) {
    // Checking a database reads every page, so the first runs are not charged for bringing them in.
    engines_.emplace_back(SolveOptions{.search = configuration.search,
                                       .preset = configuration.preset,
                                       .always_use_tables = true,
                                       .verify = Verify::always,
                                       .on_build_progress = options_.control.on_progress,
                                       .on_notice = options_.control.on_notice});
    result_.databases.emplace_back();
    if (configuration.search.metric != metric()) {
      throw InputError("lengths in different metrics do not compare: give every search the same",
                       {{"metric"}});
    }
  }

  void add(const Comparison::Problem& problem) {
    const Board& board = problem.board;
    const Board goal = problem.goal ? *problem.goal : Board::blank_last(board.size());
    if (board.size() != goal.size() || !board.can_reach(goal)) {
      throw InputError(fmt::format("{} cannot reach the goal {}: leave it out, or change its goal",
                                   to_string(board), to_string(goal)),
                       {{"goal"}});
    }
    result_.trials.push_back({board, goal, problem.distance});
    result_.trials.back().runs.resize(engines_.size());
  }

  /// The configuration, with the databases that its engine gives it for `goal`.
  SolverOptions search_for(std::size_t column, const Board& goal) const {
    SolverOptions search = engines_[column].options().search;
    search.databases = BoardSolver::of(engines_[column]).databases_for(goal, limits_);
    return search;
  }

  void open_databases(std::size_t column) {
    if (!engines_[column].options().search.needs_databases()) return;
    std::vector<Database>& known = result_.databases[column];
    for (const Group& group : groups_) {
      const Board& goal = group.front()->goal;
      const SolverOptions search = search_for(column, goal);
      // Refuses a database that does not suit, before any run is spent.
      const Solver suits(goal, search);
      for (const Database& database : search.databases) {
        const auto is_same = [&](const Database& one) { return one.path() == database.path(); };
        if (std::any_of(known.begin(), known.end(), is_same)) continue;
        known.push_back(database);
        if (options_.on_database) options_.on_database(database);
      }
    }
  }

  /// Each run is a job. They go board by board, so that a passing disturbance of the machine
  /// touches all configurations alike.
  void run_group(const Group& group) {
    const std::size_t columns = engines_.size();
    contestants_.clear();
    for (std::size_t column = 0; column < columns; ++column) {
      const Board& goal = group.front()->goal;
      contestants_.push_back(make_contestant(goal, search_for(column, goal)));
    }
    first_failures_.assign(columns, group.size());
    warm_threads_.clear();
    std::size_t jobs_read = 0;
    const BoardJobs jobs{
        .next = [&]() -> std::optional<BoardRecord> {
          if (jobs_read == group.size() * columns || is_stopped()) return std::nullopt;
          return BoardRecord{group[jobs_read++ / columns]->board};
        },
        .on_answer = [](const BoardRecord&, const Answer&) {},
        // The scheduler is not told the status, or it would repeat a run that is out of memory.
        .solve =
            [&](const Job& job, const Share&) {
              run_one(group, job.number / columns, job.number % columns);
              return Answer{};
            },
        .threads = thread_count(options_.control.threads),
        .stop = limits_.stop};
    (jobs.threads == 1 ? run_in_turn : run_side_by_side)(jobs);
    // Other threads may have begun later boards by the time that a run failed.
    for (std::size_t column = 0; column < columns; ++column) {
      for (std::size_t row = first_failures_[column] + 1; row < group.size(); ++row)
        group[row]->runs[column].reset();
    }
  }

  void run_one(const Group& group, std::size_t row, std::size_t column) {
    std::unique_lock lock(mutex_);
    if (row > first_failures_[column]) return;
    report_board(boards_done_ + row);
    const std::thread::id thread = std::this_thread::get_id();
    const bool is_cold = std::count(warm_threads_.begin(), warm_threads_.end(), thread) == 0;
    if (is_cold) warm_threads_.push_back(thread);
    lock.unlock();

    Comparison::Trial& trial = *group[row];
    // Otherwise a thread's first runs would pay for bringing the code and the heap into memory.
    if (is_cold) {
      for (const Contestant& contestant : contestants_) contestant.solver.solve(trial.goal);
    }
    const Solution solution = contestants_[column].solver.solve(trial.board, limits_);
    if (solution.status == Status::stopped) return;
    trial.runs[column] = measure_run(solution, contestants_[column].table_bytes);
    if (solution.status == Status::solved || !options_.drop_on_failure) return;
    lock.lock();
    first_failures_[column] = std::min(first_failures_[column], row);
  }

  void report_board(std::size_t index) const {
    if (!options_.control.on_progress) return;
    const std::size_t boards = result_.trials.size();
    options_.control.on_progress({fmt::format("board {} of {}", index + 1, boards),
                                  static_cast<double>(index) / static_cast<double>(boards)});
  }

  /// Where no run proved a distance, one more search looks for it, to judge the others by.
  void find_distances(const Group& group) {
    // Beyond 4x4 a database takes long to build, and seldom gives an answer within the timeout.
    constexpr int most_database_cells = 16;
    JobControl building = options_.control;
    building.threads = 0;
    DistanceFinder finder(group.front()->goal, most_database_cells, building, metric());
    for (Comparison::Trial* trial : group) {
      for (const std::optional<Comparison::Run>& run : trial->runs) {
        if (run && run->optimal) trial->distance = run->lower_bound;
      }
      if (trial->distance || !trial->best() || failures_left_ == 0 || is_stopped()) continue;
      try {
        trial->distance = finder.find(trial->board, limits_);
        if (!trial->distance) --failures_left_;
      } catch (const LimitError& error) {
        // The runs are worth keeping without the distances.
        failures_left_ = 0;
        if (building.on_notice && !is_stopped())
          building.on_notice(fmt::format("{}\nSome distances stay unknown.", error.what()));
      }
    }
  }

  const CompareOptions& options_;
  SearchControl limits_;
  /// One for each column. They choose, build and keep the databases.
  std::vector<Engine> engines_;
  Comparison result_;
  std::vector<Group> groups_;
  std::size_t boards_done_ = 0;
  /// How many more searches for a distance may fail.
  int failures_left_ = 3;

  /// These are for the group that is running. The mutex guards the last two, and the callback.
  std::vector<Contestant> contestants_;
  std::mutex mutex_;
  std::vector<std::size_t> first_failures_;
  std::vector<std::thread::id> warm_threads_;
};

}  // namespace
}  // namespace detail

Comparison compare(const std::vector<Comparison::Problem>& problems,
                   const std::vector<Comparison::Configuration>& configurations,
                   const CompareOptions& options) {
  return detail::Experiment(problems, configurations, options).run();
}

}  // namespace tilepdb
