#include "tilepdb/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "batch/pattern_evaluator.hpp"
#include "file/database_file.hpp"
#include "file/file_errors.hpp"
#include "heuristic/table_free.hpp"
#include "optimal/pattern_search.hpp"
#include "textbook/searches.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace {

/// Spells out what each algorithm implies, so that the searches need not ask which one they are.
SolverOptions settled(SolverOptions options, Size size) {
  options.check(size);
  if (!is_informed(options.algorithm)) options.heuristic = Heuristic::zero;
  if (options.algorithm == Algorithm::greedy) options.cost_weight = 0;
  if (!options.needs_databases()) options.databases.clear();
  return options;
}

/// Replays every solution. One that fails is the fault of the databases, if any were `used`.
void require_solved(const Board& board, const detail::Puzzle& puzzle, const Solution& solution,
                    std::span<const Database> used) {
  const auto solves = [&](const Moves& moves) { return puzzle.is_solution(board, moves); };
  if (solves(solution.moves) && std::ranges::all_of(solution.all, solves)) return;
  const std::string fault = fmt::format("the moves found for {} do not solve it", to_string(board));
  if (used.empty()) throw std::logic_error(fault);
  std::string names;
  for (const Database& database : used)
    names += (names.empty() ? "" : " or ") + database.path().string();
  throw detail::unusable_file(names, "is damaged: " + fault);
}

}  // namespace

class Solver::Implementation {
 public:
  Implementation(const Board& goal, const SolverOptions& options)
      : puzzle_(goal, options.metric),
        options_(settled(options, goal.size())),
        manhattan_(detail::make_evaluator(Heuristic::manhattan, puzzle_)) {
    if (options_.heuristic == Heuristic::pdb) {
      use_databases();
    } else if (options_.heuristic != Heuristic::forward_backward) {
      estimator_ = guide_ = detail::make_evaluator(options_.heuristic, puzzle_);
    }
  }

  const Board& goal() const { return puzzle_.goal(); }
  const std::vector<Database>& databases() const { return options_.databases; }

  bool can_solve(const Board& board) const {
    puzzle_.check_size(board);
    return puzzle_.is_solvable(board);
  }

  double estimate(const Board& board) const {
    // Forward-backward has no evaluator until there is a start, and there it is 0.
    if (!estimator_) return 0;
    std::vector<detail::Distance> state(estimator_->state_size());
    return estimator_->start(board.tiles(), state.data());
  }

  Solution solve(const Board& board, const SearchControl& control,
                 const detail::Sharing& sharing) const {
    Solution solution{.metric = puzzle_.metric()};
    detail::SearchMonitor monitor(control, solution, options_.databases);
    if (!can_solve(board)) return solution;
    monitor.set_upper_bound(sharing.upper_bound);
    detail::while_unchanged(options_.databases, [&] {
      search({board, puzzle_, options_, monitor, solution}, sharing);
    });
    if (solution.status == Status::solved)
      require_solved(board, puzzle_, solution, options_.databases);
    solution.seconds = monitor.total_seconds();
    return solution;
  }

  const detail::PatternSearch& pattern_search() const { return pattern_search_.value(); }

 private:
  void use_databases() {
    if (options_.databases.empty()) {
      throw InputError(fmt::format("pdb needs a database: give one, or use {}",
                                   to_string(detail::table_free_heuristic(puzzle_))));
    }
    const auto whole = std::make_shared<const detail::PatternHeuristic>(options_.databases, puzzle_,
                                                                        options_.lookups);
    estimator_ = detail::make_pattern_evaluator(whole);
    if (detail::is_divisible(options_)) {
      pattern_search_.emplace(whole, options_);
    } else {
      guide_ = detail::make_pattern_evaluator(
          std::make_shared<const detail::PatternHeuristic>(whole->leading()),
          options_.algorithm != Algorithm::ida_star);
    }
  }

  void search(const detail::Task& task, const detail::Sharing& sharing) const {
    Solution& solution = task.solution;
    solution.lower_bound = static_cast<int>(manhattan_->start(task.start.tiles(), nullptr));
    // The pattern search needs each table's part of the estimate, so it makes its own.
    if (!pattern_search_) solution.estimate = estimate(task.start);
    if (detail::is_admissible(options_.heuristic)) task.prove(solution.estimate);
    solution.generated = solution.peak_nodes = 1;
    try {
      if (pattern_search_) {
        pattern_search_->deepen(task, sharing);
      } else if (guide_) {
        run(task, *guide_);
      } else {
        run(task, *detail::make_forward_backward(task.start, goal(), task.monitor));
      }
      solution.status = Status::solved;
      solution.optimal = options_.is_optimal();
      if (solution.optimal) solution.lower_bound = solution.length();
      return;
    } catch (const detail::Interruption& interruption) {
      solution.status = interruption.status;
    } catch (const std::bad_alloc&) {
      solution.status = Status::out_of_memory;
    }
    solution.moves.clear();
    solution.all.clear();
  }

  void run(const detail::Task& task, const detail::Evaluator& evaluator) const {
    switch (options_.algorithm) {
      case Algorithm::ida_star:
      case Algorithm::iddfs:
        return fits_packed_search() ? deepen_packed_manhattan(task) : deepen(task, evaluator);
      case Algorithm::a_star:
      case Algorithm::greedy:
      case Algorithm::uniform_cost:
        return best_first(task, evaluator);
      case Algorithm::bfs:
        return breadth_first(task);
      case Algorithm::dfs:
        return depth_first(task);
      case Algorithm::bidirectional:
        return bidirectional(task);
    }
  }

  bool fits_packed_search() const {
    return options_.heuristic == Heuristic::manhattan && options_.weight == 1 &&
           !puzzle_.has_runs() && !options_.all_solutions &&
           puzzle_.size().cells() <= detail::packed_manhattan_cells;
  }

  detail::Puzzle puzzle_;
  SolverOptions options_;
  detail::EvaluatorPointer manhattan_;
  /// The whole heuristic, and what the searches use. They differ only for very large databases.
  std::shared_ptr<const detail::Evaluator> estimator_;
  std::shared_ptr<const detail::Evaluator> guide_;
  std::optional<detail::PatternSearch> pattern_search_;
};

Solver::Solver(const Database& database) : Solver(database.goal(), {.databases = {database}}) {}

Solver::Solver(const Board& goal, const SolverOptions& options)
    : implementation_(std::make_shared<const Implementation>(goal, options)) {}

const Board& Solver::goal() const noexcept { return implementation_->goal(); }

double Solver::estimate(const Board& board) const {
  if (!implementation_->can_solve(board)) {
    throw InputError(fmt::format("{} cannot reach the goal {}, so it has no estimate",
                                 to_string(board), to_string(goal())));
  }
  return detail::while_unchanged(implementation_->databases(),
                                 [&] { return implementation_->estimate(board); });
}

Solution Solver::solve(const Board& board, const SearchControl& control) const {
  return implementation_->solve(board, control, {});
}

namespace detail {

const std::vector<Database>& SharedSearch::databases() const noexcept {
  return solver_.implementation_->databases();
}

Solution SharedSearch::solve(const Board& board, const SearchControl& control,
                             const Sharing& sharing) const {
  return solver_.implementation_->solve(board, control, sharing);
}

std::optional<std::string> SharedSearch::mismatch(const Board& board,
                                                  const SearchState& state) const {
  return while_unchanged(databases(), [&] {
    return solver_.implementation_->pattern_search().mismatch(board, state);
  });
}

WorkResult SharedSearch::explore(const Board& board, WorkUnit unit,
                                 const std::stop_token& stop) const {
  return while_unchanged(databases(), [&] {
    return solver_.implementation_->pattern_search().explore(board, std::move(unit), stop);
  });
}

}  // namespace detail

}  // namespace tilepdb
