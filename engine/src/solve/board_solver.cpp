#include "solve/board_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "anytime/incumbent.hpp"
#include "heuristic/table_free.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::detail {
namespace {

/// For moves to shorten that come with neither a budget nor a timeout.
constexpr Seconds usual_budget{1};

void check_budget(const SolveOptions& options, Seconds budget) {
  if (const bool is_positive = budget.count() > 0; !is_positive)
    throw InputError("the budget must be above zero", {{"budget"}});
  if (options.method != Method::search || !is_divisible(options.search) ||
      options.search.all_solutions) {
    throw InputError(
        "a budget, or moves to shorten, has a search of its own, which gives one solution. Leave "
        "out the algorithm, the heuristic, the weight and any other method");
  }
}

// Options that clash at every size are refused once, not for each board.
SolveOptions checked(SolveOptions options) {
  options.search.check({Size::min_side, Size::min_side});
  if (!options.preset.empty() && !options.search.databases.empty()) {
    throw InputError(
        "give databases or a preset, not both",
        {{"preset", "", Remedy::Action::leave_out}, {"database", "", Remedy::Action::leave_out}});
  }
  if (options.shorten && !options.budget)
    options.budget = options.control.timeout.value_or(usual_budget);
  if (options.budget) check_budget(options, *options.budget);
  return options;
}

}  // namespace

/// One board on its way through its attempts.
class BoardSolver::BoardRun {
 public:
  BoardRun(BoardSolver& solver, const Board& board, const BoardCall& call, Answer& answer)
      : solver_(solver),
        options_(solver.options_),
        cache_(solver.cache_),
        board_(board),
        puzzle_(solver.puzzle_for(*answer.goal)),
        call_(call),
        answer_(answer),
        solution_(answer.solution) {}

  void solve() {
    puzzle_.check_size(board_);
    std::optional<Seconds> budget = options_.budget;
    if (!budget && call_.shorten) {
      budget = call_.control.timeout.value_or(usual_budget);
      check_budget(options_, *budget);
    }
    const Heuristic heuristic = heuristic_for(puzzle_, options_);
    if (is_informed(options_.search.algorithm)) answer_.heuristic = heuristic;
    if (!puzzle_.is_solvable(board_)) {
      // No database is built for an unsolvable board, but one that was given must fit it.
      if (!options_.search.databases.empty())
        cache_.solver(goal(), heuristic, options_.search.databases);
    } else if (options_.method == Method::quick) {
      solution_ = solve_quickly(board_, goal(), puzzle_.metric());
    } else if (options_.method == Method::estimate) {
      estimate();
    } else if (budget) {
      search_within(std::min(*budget, call_.control.timeout.value_or(*budget)));
    } else {
      search();
    }
    solution_.metric = puzzle_.metric();
  }

 private:
  const Board& goal() const noexcept { return puzzle_.goal(); }

  /// A stop while a database is built leaves what was proven without it.
  template <typename Work>
  void until_stopped(const Work& work) {
    try {
      work();
    } catch (const LimitError&) {
      if (!call_.control.stop.stop_requested()) throw;
      solution_.status = Status::stopped;
    }
  }

  /// Takes the result of a later attempt, but keeps the bound that the earlier ones proved.
  void take(Solution found) {
    found.lower_bound = std::max(found.lower_bound, solution_.lower_bound);
    solution_ = std::move(found);
  }

  CacheState cache_state() {
    return {[this](const std::string& preset) {
              return cache_.standing(goal(), preset, call_.failures);
            },
            Seconds(solver_.seconds_without_tables_.load()),
            Seconds(solver_.seconds_with_small_tables_.load()), solver_.hard_nodes_,
            [this](const std::string& preset) { return cache_.has_room(goal(), preset); }};
  }

  /// Makes the attempts up to the first that has its tables and is no trial, and returns that one
  /// for the caller to search with. Returns nothing if a trial settles the board.
  std::optional<Attempt> run_trials(const AttemptRequest& request, SearchControl& control,
                                    Incumbent* incumbent = nullptr) {
    for (const Attempt& attempt : attempts_for(puzzle_, request, cache_state())) {
      if (!open(attempt, control)) continue;
      if (!attempt.limit) return attempt;
      if (run_trial(attempt, control, incumbent)) break;
      constexpr double gain_from_tables = 1e6;
      if (attempt.warns_if_hopeless && incumbent != nullptr)
        incumbent->judge(solution_, gain_from_tables);
    }
    return std::nullopt;
  }

  /// Puts the attempt's tables in `used_`. Returns false if they are optional and cannot be had.
  bool open(const Attempt& attempt, const SearchControl& control) {
    try {
      used_ =
          attempt.tables == Attempt::Tables::saved
              ? solver_.divided_search(goal(), call_.sharing.resume->databases, control).databases()
              : solver_.open_tables(attempt, goal(), control, call_.failures);
      return true;
    } catch (const LimitError& error) {
      if (!attempt.is_optional) throw;
      if (options_.on_notice && !control.stop.stop_requested())
        options_.on_notice(fmt::format("{}\nThe search goes on without {}.", error.what(),
                                       used_.empty() ? "tables" : "it"));
      return false;
    }
  }

  /// Returns whether that settles the board. If not, `control` has that much less time.
  bool run_trial(const Attempt& trial, SearchControl& control, Incumbent* incumbent) {
    SearchControl brief = control;
    brief.timeout = std::min(*trial.limit, control.timeout.value_or(*trial.limit));
    if (used_.empty()) brief.on_progress = nullptr;
    // Nothing of a trial can be saved, so with a checkpoint it must not be all that a run does.
    const bool is_all_the_time = brief.timeout == control.timeout && !call_.sharing.keep;
    answer_.heuristic = trial.heuristic;
    take(SharedSearch(cache_.solver(goal(), trial.heuristic, used_))
             .solve(board_, brief, {.upper_bound = used_.empty() ? nullptr : incumbent}));
    (used_.empty() ? solver_.seconds_without_tables_ : solver_.seconds_with_small_tables_) +=
        solution_.seconds;
    if (control.timeout) *control.timeout -= std::min(*brief.timeout, Seconds(solution_.seconds));
    return solution_.status == Status::timeout ? is_all_the_time
                                               : solution_.status != Status::out_of_memory;
  }

  void estimate() {
    SearchControl control = call_.control;
    until_stopped([&] {
      const Attempt attempt = run_trials({options_, Purpose::estimate}, control).value();
      solution_ = {.status = Status::solved,
                   .estimate = cache_.solver(goal(), attempt.heuristic, used_).estimate(board_)};
    });
  }

  Solution search_anytime(const std::optional<Moves>& known, const SearchControl& control) {
    Solution found = cache_.anytime_search(goal(), used_).solve(board_, known, control);
    if (call_.keep_best) call_.keep_best(found.moves);
    return found;
  }

  // It may be reported as optimal, so a checkpoint's word is not enough.
  bool has_saved_best() const {
    return call_.saved_best && puzzle_.is_solution(board_, *call_.saved_best);
  }

  Incumbent::Aim aim() const {
    if (!options_.search.is_optimal()) return Incumbent::Aim::any_solution;
    return solver_.can_divide(goal(), {}) && !options_.search.all_solutions
               ? Incumbent::Aim::optimal
               : Incumbent::Aim::optimal_by_name;
  }

  /// With the tables in `used_`, until wider ones are worth having, and then with those.
  void search_to_the_end(Heuristic heuristic, SearchControl control, Sharing sharing) {
    const auto run = [&] {
      take(SharedSearch(cache_.solver(goal(), heuristic, used_)).solve(board_, control, sharing));
    };
    std::optional<std::pair<Attempt, SearchState>> successor;
    // Other ranks would each have to build them too.
    if (!sharing.send) {
      sharing.gives_way = [&](std::uint64_t nodes, const SearchState& state) {
        const auto forecast = static_cast<double>(nodes);
        if (forecast < fewest_hard_nodes) return false;
        const bool is_hurried = control.timeout && *control.timeout < std::chrono::hours(1);
        const std::vector<Attempt> wider = attempts_for(
            puzzle_, {options_, Purpose::hard_search, {}, forecast, is_hurried}, cache_state());
        solver_.hard_nodes_ += forecast;
        if (!wider.empty()) successor.emplace(wider[0], state);
        return successor.has_value();
      };
    }
    const double earlier_seconds = sharing.resume ? sharing.resume->seconds : 0;
    run();
    if (!successor) return;

    auto& [attempt, state] = *successor;
    if (options_.on_notice &&
        cache_.standing(goal(), attempt.preset, call_.failures) == Standing::missing)
      options_.on_notice("this board is a hard one, and will repay a larger database");
    if (open(attempt, control) && database_ids(used_) != state.databases) {
      state.databases = database_ids(used_);
      state.choice = {};
    }
    if (control.timeout) *control.timeout -= Seconds(state.seconds - earlier_seconds);
    sharing.resume = std::move(state);
    sharing.gives_way = nullptr;
    run();
  }

  void search() {
    Sharing sharing = call_.sharing;
    const Purpose purpose = sharing.resume ? Purpose::resumed_search
                            : sharing.keep ? Purpose::kept_search
                                           : Purpose::search;
    Incumbent incumbent(puzzle_, call_.control, aim(),
                        [this](const std::optional<Moves>& known, const SearchControl& control) {
                          return search_anytime(known, control);
                        });
    if (has_saved_best()) incumbent.offer(*call_.saved_best);
    sharing.upper_bound = &incumbent;
    const JobControl building{.on_notice = options_.on_notice};
    sharing.cache = &building;
    SearchControl control = call_.control;
    until_stopped([&] {
      const std::optional<Attempt> last = run_trials({options_, purpose}, control, &incumbent);
      if (!last) return;
      if (answer_.heuristic) answer_.heuristic = last->heuristic;
      search_to_the_end(last->heuristic, control, sharing);
    });
    incumbent.complete(solution_);
  }

  std::optional<Moves> moves_to_shorten() const {
    const std::optional<WrittenMoves>& written = call_.shorten ? call_.shorten : options_.shorten;
    if (!written) return std::nullopt;
    Verdict verdict = check_moves(*written, board_, goal(), puzzle_.metric());
    if (!verdict.solves) {
      throw InputError("the moves to shorten do not solve the board: " + verdict.fault,
                       verdict.remedies);
    }
    return std::move(verdict.moves);
  }

  void search_within(Seconds budget) {
    const std::optional<Moves> known = has_saved_best() ? call_.saved_best : moves_to_shorten();
    SearchControl control = call_.control;
    control.timeout = budget;
    until_stopped([&] { run_trials({options_, Purpose::budget, budget}, control); });
    if (!solution_.optimal) {
      answer_.heuristic = used_.empty() ? table_free_heuristic(puzzle_) : Heuristic::pdb;
      const Solution trial = solution_;
      take(search_anytime(known, control));
      solution_.optimal = solution_.length() == solution_.lower_bound;
      solution_.expanded += trial.expanded;
      solution_.generated += trial.generated;
      solution_.seconds += trial.seconds;
    }
    if (solution_.optimal) solution_.status = Status::solved;
    if (solution_.status != Status::solved) solution_.best = std::exchange(solution_.moves, {});
  }

  BoardSolver& solver_;
  const SolveOptions& options_;
  SolverCache& cache_;
  const Board& board_;
  Puzzle puzzle_;
  const BoardCall& call_;
  Answer& answer_;
  Solution& solution_;
  /// The tables of the latest attempt.
  std::vector<Database> used_;
};

BoardSolver::BoardSolver(SolveOptions options)
    : options_(checked(std::move(options))), cache_(options_) {}

Board BoardSolver::goal_for(Size size) const {
  if (options_.goal) return *options_.goal;
  const std::vector<Database>& given = options_.search.databases;
  return !given.empty() && given[0].goal().size() == size ? given[0].goal()
                                                          : Board::blank_last(size);
}

std::optional<Verdict> BoardSolver::verdict_for(const Board& board, const Board& goal,
                                                const GivenMoves& given) const {
  const std::optional<WrittenMoves>& written = given.check ? given.check : options_.check;
  if (!written) return std::nullopt;
  return check_moves(*written, board, goal, options_.search.metric);
}

bool BoardSolver::can_divide(const Board& goal, const std::optional<WrittenMoves>& shorten) const {
  return options_.method == Method::search && !options_.budget && !shorten &&
         is_divisible(options_.search) &&
         heuristic_for(puzzle_for(goal), options_) == Heuristic::pdb;
}

SharedSearch BoardSolver::divided_search(const Board& goal, const std::string& ids,
                                         const SearchControl& control) {
  const std::vector<Database>& given = options_.search.databases;
  return SharedSearch(
      cache_.solver(goal, Heuristic::pdb,
                    given.empty() ? std::vector{cache_.open_by_id(goal, ids, control)} : given));
}

std::vector<Database> BoardSolver::open_tables(const Attempt& attempt, const Board& goal,
                                               const SearchControl& control,
                                               OpenFailures& failures) {
  if (attempt.tables == Attempt::Tables::none) return {};
  options_.search.check(goal.size());
  if (attempt.tables == Attempt::Tables::given) return options_.search.databases;
  return {cache_.open(goal, attempt.preset, control, failures)};
}

std::vector<Database> BoardSolver::databases_for(const Board& goal, const SearchControl& control) {
  OpenFailures failures;
  return open_tables(attempts_for(puzzle_for(goal), {options_, Purpose::estimate}, {}).front(),
                     goal, control, failures);
}

template <typename Work>
auto BoardSolver::forgetting_faulty_databases(const Work& work) {
  try {
    return work();
  } catch (const DatabaseError&) {
    if (options_.search.databases.empty()) cache_.forget_databases();
    throw;
  }
}

void BoardSolver::solve(const Board& board, const BoardCall& call, Answer& answer) {
  forgetting_faulty_databases([&] { BoardRun(*this, board, call, answer).solve(); });
}

std::optional<Answer> BoardSolver::solve_at_once(const Board& board, const Board& goal) {
  if (!can_divide(goal, {}) || options_.check) return std::nullopt;
  const auto standing = [&](const std::string& preset) {
    return cache_.is_open(goal, preset) ? Standing::open : Standing::missing;
  };
  const std::vector<Attempt> attempts = attempts_for(puzzle_for(goal), {options_, Purpose::at_once},
                                                     {standing, Seconds(seconds_at_once_.load())});
  if (attempts.empty()) {
    seconds_at_once_ = 0;
    return std::nullopt;
  }
  const Attempt& trial = attempts.front();
  const SearchControl control{.timeout = trial.limit, .memory = options_.control.memory};
  Solution solution = forgetting_faulty_databases([&] {
    OpenFailures failures;
    return cache_.solver(goal, trial.heuristic, open_tables(trial, goal, control, failures))
        .solve(board, control);
  });
  if (trial.tables == Attempt::Tables::none) seconds_at_once_ += solution.seconds;
  if (solution.status != Status::solved) return std::nullopt;
  solution.metric = options_.search.metric;
  return Answer{goal, std::move(solution), trial.heuristic};
}

}  // namespace tilepdb::detail
