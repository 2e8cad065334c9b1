#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>

#include "job.hpp"
#include "searches.hpp"
#include "tilepdb/batch.hpp"

namespace tilepdb::python {
namespace {

nb::object verdict_of(const Verdict& verdict) {
  return nb::make_tuple(verdict.solves, to_string(verdict.moves), verdict.length,
                        message_of(verdict.fault, verdict.remedies));
}

nb::object outcome_of(const Answer& answer, Metric metric) {
  const Solution& solution = answer.solution;
  const Moves& moves = solution.best ? *solution.best : solution.moves;
  nb::list all;
  for (const Moves& other : solution.all) all.append(to_string(other));
  return nb::make_tuple(text_of(to_string(solution.status)), raw_of(*answer.goal),
                        answer.verdict ? verdict_of(*answer.verdict) : nb::none(), to_string(moves),
                        length_of(moves, metric), solution.optimal, solution.lower_bound,
                        solution.estimate, solution.expanded, solution.generated, solution.seconds,
                        all);
}

[[noreturn]] void throw_at(std::size_t index, const InputError& error) {
  throw InputError("the board at index " + std::to_string(index) + ": " + error.what(),
                   error.remedies());
}

/// The boards of a batch: an array of them with one goal, or a list, perhaps with moves for each.
class Problems {
 public:
  Problems(const nb::bytes& tiles, RawSize size, const std::optional<RawBoard>& goal)
      : size_(size_of(size)), tiles_(tiles.size() / sizeof(std::int16_t)), goal_(board_of(goal)) {
    std::memcpy(tiles_.data(), tiles.data(), tiles.size());
  }

  Problems(std::vector<RawProblem> listed, const std::vector<std::string>& check,
           const std::vector<std::string>& shorten, const std::string& notation)
      : listed_(std::move(listed)), moves_(std::max(check.size(), shorten.size())) {
    const Notation written_in = notation_of(notation);
    for (std::size_t index = 0; index < moves_.size(); ++index) {
      try {
        if (!check.empty()) moves_[index].check = parse_moves(check.at(index), written_in);
        if (!shorten.empty()) moves_[index].shorten = parse_moves(shorten.at(index), written_in);
      } catch (const InputError& error) {
        throw_at(index, error);
      }
    }
  }

  std::size_t count() const {
    return tiles_.empty() ? listed_.size() : tiles_.size() / size_.cells();
  }

  BoardRecord record(std::size_t index) const {
    if (tiles_.empty()) return {board_of(listed_[index].first), board_of(listed_[index].second)};
    const std::int16_t* const first = &tiles_[index * size_.cells()];
    return {Board(size_, {first, first + size_.cells()}), goal_};
  }

  GivenMoves moves(std::size_t index) const {
    return moves_.empty() ? GivenMoves() : moves_[index];
  }

 private:
  Size size_;
  std::vector<std::int16_t> tiles_;
  std::optional<Board> goal_;
  std::vector<RawProblem> listed_;
  std::vector<GivenMoves> moves_;
};

/// An engine, whose builds report to whichever call is waiting for them. Copies are cheap.
class PythonEngine {
 public:
  PythonEngine(const std::string& task, const Search& search, std::optional<double> budget,
               int threads)
      : task_(static_cast<Task>(index_of("task", task, {"solve", "all", "estimate", "quick"}))),
        engine_(options_of(search, budget, threads)) {}

  nb::tuple news() const { return builds_->take(); }

  nb::object solve_at_once(const RawProblem& problem) const {
    const Board board = board_of(problem.first);
    const Board goal = goal_of({board, board_of(problem.second)});
    const std::optional<Answer> answer = [&] {
      const nb::gil_scoped_release released;
      return engine_.solve_at_once(board, goal);
    }();
    return answer ? outcome_of(*answer, metric()) : nb::none();
  }

  nb::object solve(const RawProblem& problem, const std::optional<std::string>& shorten,
                   const std::string& notation, std::optional<double> timeout,
                   std::uint64_t memory) const {
    GivenMoves given;
    if (shorten) given.shorten = parse_moves(*shorten, notation_of(notation));
    return job_of(0, [=, *this](const JobControl& job, Mailbox& mailbox) -> Result {
      const Board board = board_of(problem.first);
      SearchControl control = control_of(timeout, memory, job.stop);
      control.on_progress = [&](const SearchProgress& now) {
        mailbox.post("searching", now.lower_bound, now.upper_bound);
      };
      const Answer answer =
          engine_.solve(board, goal_of({board, board_of(problem.second)}), control, given);
      return [answer, counted_in = metric()] { return outcome_of(answer, counted_in); };
    });
  }

  /// Gives a label for each board, or with `whole` its outcome, up to the first that is not solved;
  /// and then that one's index and outcome. It takes the `problems` over.
  nb::object solve_batch(Problems& problems, bool whole, std::optional<double> timeout) const {
    const auto owned = std::make_shared<const Problems>(std::move(problems));
    return job_of(0, [=, *this](const JobControl& job, Mailbox& mailbox) {
      return run_batch(*owned, whole, timeout, job.stop, mailbox);
    });
  }

 private:
  enum class Task : std::uint8_t { solve, all, estimate, quick };

  SolveOptions options_of(const Search& search, std::optional<double> budget, int threads) const {
    const JobControl building = builds_->control();
    SolveOptions options{.search = search.configuration.search,
                         .preset = search.configuration.preset,
                         .always_use_tables = search.is_named,
                         .budget = seconds_of(budget),
                         .control = {.threads = threads},
                         .on_build_progress = building.on_progress,
                         .on_notice = building.on_notice};
    if (task_ == Task::estimate) options.method = Method::estimate;
    if (task_ == Task::quick) options.method = Method::quick;
    options.search.all_solutions = task_ == Task::all;
    return options;
  }

  Metric metric() const { return engine_.options().search.metric; }

  Board goal_of(const BoardRecord& record) const {
    return record.goal ? *record.goal : engine_.goal_for(record.board->size());
  }

  SearchControl control_of(std::optional<double> timeout, std::uint64_t memory,
                           std::stop_token stop) const {
    return {engine_.options().control.threads, seconds_of(timeout), memory, {}, std::move(stop)};
  }

  /// A length, an estimate, or a bit for each optimal first move.
  double label_of(const Solution& solution) const {
    if (task_ == Task::estimate) return solution.estimate;
    if (task_ != Task::all) return length_of(solution.moves, metric());
    unsigned moves = 0;
    for (const Move move : first_moves(solution)) moves |= 1U << static_cast<int>(move);
    return moves;
  }

  /// Looks at every board before any is searched, so that a bad one costs no waiting. Returns the
  /// first that is unsolvable, for the batch to begin with, or else 0.
  std::size_t first_to_solve(const Problems& problems, const std::stop_token& stop) const {
    for (std::size_t index = 0; index < problems.count() && !stop.stop_requested(); ++index) {
      try {
        const BoardRecord record = problems.record(index);
        if (!record.board->can_reach(goal_of(record))) return index;
      } catch (const InputError& error) {
        throw_at(index, error);
      }
    }
    return 0;
  }

  Result run_batch(const Problems& problems, bool whole, std::optional<double> timeout,
                   const std::stop_token& interrupted, Mailbox& mailbox) const {
    std::stop_source stop;
    const std::stop_callback forward(interrupted, [&] { stop.request_stop(); });
    const std::size_t count = problems.count();
    std::size_t next = first_to_solve(problems, interrupted);
    std::size_t done = next;
    std::vector<double> labels;
    std::vector<Answer> answers;
    std::optional<Answer> failure;
    Batch batch{.control = control_of(timeout, 0, stop.get_token())};
    batch.next = [&] {
      return next < count ? std::optional(problems.record(next++)) : std::nullopt;
    };
    batch.moves_for = [&](const BoardRecord& /*record*/) { return problems.moves(next - 1); };
    batch.on_answer = [&](const BoardRecord& /*record*/, const Answer& answer) {
      if (failure) return;
      if (answer.error || answer.solution.status != Status::solved) {
        failure = answer;
        stop.request_stop();
        return;
      }
      whole ? answers.push_back(answer) : labels.push_back(label_of(answer.solution));
      mailbox.post("solving", static_cast<double>(++done), static_cast<double>(count));
    };
    tilepdb::solve_batch(engine_, batch);
    if (!failure && done < count) throw LimitError("stopped between two boards");
    try {
      if (failure && failure->error) std::rethrow_exception(failure->error);
    } catch (const InputError& error) {
      throw_at(done, error);
    }
    return [labels = std::move(labels), answers = std::move(answers), failure, done,
            counted_in = metric()] {
      nb::list outcomes;
      for (const Answer& answer : answers) outcomes.append(outcome_of(answer, counted_in));
      return nb::make_tuple(nb::bytes(labels.data(), labels.size() * sizeof(double)), outcomes,
                            failure
                                ? nb::object(nb::make_tuple(done, outcome_of(*failure, counted_in)))
                                : nb::none());
    };
  }

  Task task_;
  std::shared_ptr<Mailbox> builds_ = std::make_shared<Mailbox>();
  Engine engine_;
};

nb::object check(const RawBoard& board, const RawBoard& goal, const std::string& moves,
                 const std::string& notation, const std::string& metric) {
  return verdict_of(check_moves(parse_moves(moves, notation_of(notation)), board_of(board),
                                board_of(goal), metric_of(metric)));
}

}  // namespace

void add_solving(nb::module_& module) {
  using Text = const std::string&;
  using Texts = const std::vector<std::string>&;
  nb::class_<Problems>(module, "Problems")
      .def(nb::init<const nb::bytes&, RawSize, const std::optional<RawBoard>&>(), "tiles"_a,
           "size"_a, "goal"_a.none())
      .def(nb::init<std::vector<RawProblem>, Texts, Texts, Text>(), "listed"_a, "check"_a,
           "shorten"_a, "notation"_a);
  nb::class_<PythonEngine>(module, "Engine")
      .def(nb::init<Text, const Search&, std::optional<double>, int>(), "task"_a, "search"_a,
           "budget"_a.none(), "threads"_a)
      .def("news", &PythonEngine::news)
      .def("solve_at_once", &PythonEngine::solve_at_once, "problem"_a)
      .def("solve", &PythonEngine::solve, "problem"_a, "shorten"_a.none(), "notation"_a,
           "timeout"_a.none(), "memory"_a)
      .def("solve_batch", &PythonEngine::solve_batch, "problems"_a, "whole"_a, "timeout"_a.none());
  module.def("check_moves", check, "board"_a, "goal"_a, "moves"_a, "notation"_a, "metric"_a);
}

}  // namespace tilepdb::python
