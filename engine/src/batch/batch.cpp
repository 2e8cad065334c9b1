#include "tilepdb/batch.hpp"

#include <fmt/format.h>

#include <atomic>
#include <deque>
#include <mutex>
#include <utility>

#include "batch/board_scheduler.hpp"
#include "batch/shared_batch.hpp"
#include "cluster/batch_checkpoint.hpp"
#include "cluster/remote_solver.hpp"
#include "machine/resources.hpp"

namespace tilepdb {
namespace detail {
namespace {

const SearchControl& control_of(const Engine& engine, const Batch& batch) {
  return batch.control ? *batch.control : engine.options().control;
}

/// One batch, on this process's threads or on those of all ranks, with or without a checkpoint.
class BatchRun {
 public:
  /// `remote` may be null.
  BatchRun(const Engine& engine, const Batch& batch, const SearchControl& control,
           RemoteSolver* remote)
      : solver_(BoardSolver::of(engine)),
        options_(engine.options()),
        control_(control),
        batch_(batch),
        remote_(remote) {}

  void run() {
    if (!batch_.checkpoint.empty()) open_checkpoint();
    const BoardJobs jobs{
        .next = [this] { return next_board(); },
        .on_answer = batch_.on_answer,
        .solve = [this](const Job& job, const Share& share) { return solve(job, share); },
        .threads = remote_ != nullptr ? remote_->size() : thread_count(control_.threads),
        .stop = control_.stop,
        .prepare = [this](Job& job) { prepare(job); }};
    (batch_.in_turn ? run_in_turn : run_side_by_side)(jobs);
    if (checkpoint_) checkpoint_->finish();
  }

 private:
  void notify(const std::string& notice) const {
    if (options_.on_notice) options_.on_notice(notice);
  }

  Board goal_of(const BoardRecord& record) const {
    return record.goal ? *record.goal : solver_.goal_for(record.board->size());
  }

  std::string problem_of(const BoardRecord& record, const GivenMoves& moves) const {
    if (!record.board) return "unreadable";
    std::string problem =
        fmt::format("{} with the goal {}", to_string(*record.board), goal_name(goal_of(record)));
    if (moves.shorten) problem += ", to shorten " + moves_identity(*moves.shorten);
    return problem;
  }

  GivenMoves moves_for(const BoardRecord& record) const {
    return record.board && batch_.moves_for ? batch_.moves_for(record) : GivenMoves{};
  }

  // The input may have grown at its end since.
  void open_checkpoint() {
    const std::filesystem::path& path = batch_.checkpoint;
    checkpoint_.emplace(path, batch_.checkpoint_interval, batch_identity(options_),
                        options_.on_notice);
    std::size_t answered = 0;
    std::size_t under_way = 0;
    for (std::size_t number = 0; number < checkpoint_->size(); ++number) {
      std::optional<BoardRecord> record = batch_.next();
      if (control_.stop.stop_requested()) throw LimitError("interrupted");
      const BatchCheckpoint::Entry entry = checkpoint_->at(number);
      const GivenMoves& moves =
          known_moves_.emplace_back(record ? moves_for(*record) : GivenMoves{});
      const std::string problem = record ? problem_of(*record, moves) : "missing from the input";
      if (problem != entry.problem) {
        throw foreign_checkpoint(
            path, fmt::format("its board {} is {}, not {}", number + 1, entry.problem, problem));
      }
      if (entry.search && record->board) {
        require_fit(*record, moves, *entry.search);
        ++under_way;
      }
      answered += entry.result ? 1 : 0;
      known_boards_.push_back(std::move(*record));
    }
    if (answered + under_way > 0) {
      notify(fmt::format("going on from {}: {} board{} answered, {} under way", path.string(),
                         answered, answered == 1 ? "" : "s", under_way));
    }
    checkpoint_->start_saving(control_.stop);
  }

  void require_fit(const BoardRecord& record, const GivenMoves& moves,
                   const SearchState& state) const {
    const std::optional<std::string> how =
        solver_.can_divide(goal_of(record), moves.shorten)
            ? solver_.divided_search(goal_of(record), state.databases, control_)
                  .mismatch(*record.board, state)
            : "its search is of another kind";
    if (how) throw foreign_checkpoint(batch_.checkpoint, *how);
  }

  std::optional<BoardRecord> next_board() {
    if (known_boards_.empty()) return batch_.next();
    BoardRecord record = std::move(known_boards_.front());
    known_boards_.pop_front();
    return record;
  }

  void prepare(Job& job) {
    if (job.number < known_moves_.size()) {
      job.moves = std::move(known_moves_[job.number]);
      return;
    }
    job.moves = moves_for(job.record);
    if (checkpoint_) checkpoint_->add(problem_of(job.record, job.moves));
  }

  SearchControl control_for(const Job& job, const Share& share) const {
    const SearchControl& whole = control_;
    SearchControl control{remote_ != nullptr ? 1 : share.threads, whole.timeout, 0, {}, whole.stop};
    if (whole.memory > 0)
      control.memory = std::max<std::uint64_t>(1, whole.memory / share.all_threads * share.threads);
    control.on_progress = [this, number = job.number](const SearchProgress& progress) {
      if (batch_.on_progress) return batch_.on_progress(number, progress);
      const std::scoped_lock lock(progress_mutex_);
      if (control_.on_progress) control_.on_progress(progress);
    };
    return control;
  }

  Answer solve(const Job& job, const Share& share) {
    Answer answer;
    try {
      fill_in(job, share, answer);
    } catch (const std::exception&) {
      answer.error = std::current_exception();
      answer.solution.status = Status::error;
    }
    // Neither checkpoints nor ranks pass it on, since it is the same for the whole batch.
    answer.solution.metric = options_.search.metric;
    return answer;
  }

  void fill_in(const Job& job, const Share& share, Answer& answer) {
    const BoardRecord& record = job.record;
    if (!record.board) throw InputError(record.error, record.remedies);
    answer.goal = goal_of(record);
    answer.verdict = solver_.verdict_for(*record.board, *answer.goal, job.moves);
    BatchCheckpoint::Entry saved =
        checkpoint_ ? checkpoint_->at(job.number) : BatchCheckpoint::Entry{};
    if (saved.result) {
      answer.solution = std::move(saved.result->solution);
      answer.heuristic = saved.result->heuristic;
      return;
    }
    search(job, share, std::move(saved.search), answer);
    if (checkpoint_) save(job, answer);
  }

  void search(const Job& job, const Share& share, std::optional<SearchState> saved,
              Answer& answer) {
    const Board& board = *job.record.board;
    SearchControl control = control_for(job, share);
    Sharing sharing{.workers = share.threads_now, .resume = std::move(saved)};
    if (checkpoint_) {
      // Keeping the state interrupts the threads, so it is not done much more often than saving.
      sharing.seconds_per_keep = batch_.checkpoint_interval.count() / 6;
      sharing.keep = [&](const SearchState& state) { checkpoint_->record(job.number, state); };
    }
    if (remote_ != nullptr) {
      if (!sharing.resume) {
        sharing.resume =
            remote_->attempt(board, job.moves.shorten, share.threads == share.all_threads, answer);
        if (!sharing.resume) return;
        if (control.timeout)
          *control.timeout -= std::chrono::duration<double>(answer.solution.seconds);
      }
      if (!sharing.workers) sharing.workers = [&] { return share.threads; };
      sharing.send = [&](const WorkUnit& unit) {
        return remote_->explore(board, *answer.goal, unit);
      };
    }
    BoardCall call{control, failures_, job.moves.shorten, sharing};
    if (checkpoint_) {
      call.saved_best = checkpoint_->best(job.number);
      call.keep_best = [&](const Moves& moves) { checkpoint_->record_best(job.number, moves); };
    }
    solver_.solve(board, call, answer);
  }

  void save(const Job& job, const Answer& answer) {
    const Status status = answer.solution.status;
    if (status == Status::solved || status == Status::unsolvable) {
      checkpoint_->record(job.number, SearchResult{answer.solution, answer.heuristic});
    } else if (status == Status::timeout && !solver_.can_divide(*answer.goal, job.moves.shorten) &&
               !has_warned_.exchange(true)) {
      notify(
          "only unweighted IDA* with pattern databases can be saved part-way, so the next run "
          "starts this board again. Allow it more time");
    }
  }

  BoardSolver& solver_;
  const SolveOptions& options_;
  const SearchControl& control_;
  const Batch& batch_;
  RemoteSolver* remote_;
  std::optional<BatchCheckpoint> checkpoint_;
  /// Those that were read to compare them with the checkpoint.
  std::deque<BoardRecord> known_boards_;
  std::vector<GivenMoves> known_moves_;
  OpenFailures failures_;
  mutable std::mutex progress_mutex_;
  std::atomic<bool> has_warned_ = false;
};

}  // namespace

void solve_shared_batch(const Engine& engine, const Batch& batch, Ranks* ranks, int threads,
                        std::stop_source stop) {
  SearchControl control = control_of(engine, batch);
  const std::stop_callback pass_on(std::exchange(control.stop, stop.get_token()),
                                   [&] { stop.request_stop(); });
  if (control.threads <= 0) control.threads = threads;
  if (ranks == nullptr) return BatchRun(engine, batch, control, nullptr).run();

  const SolveOptions& options = engine.options();
  if (const auto how = disagreement(*ranks, {{"database", database_ids(options.search.databases)}}))
    throw DatabaseError(*how + ". Copy the same file to every machine");
  if (const auto how = disagreement(*ranks, batch_identity(options)))
    throw InputError(*how + ". Give every rank the same options");
  RemoteSolver remote(BoardSolver::of(engine), *ranks, control, stop);
  if (ranks->is_root()) BatchRun(engine, batch, control, &remote).run();
}

}  // namespace detail

void solve_batch(const Engine& engine, const Batch& batch) {
  detail::BatchRun(engine, batch, detail::control_of(engine, batch), nullptr).run();
}

std::vector<Answer> solve_batch(const Engine& engine, const std::vector<Board>& boards,
                                const std::filesystem::path& checkpoint) {
  std::vector<Answer> answers;
  answers.reserve(boards.size());
  auto next = boards.begin();
  solve_batch(engine, {.next = [&]() -> std::optional<BoardRecord> {
                         if (next == boards.end()) return std::nullopt;
                         return BoardRecord{*next++};
                       },
                       .on_answer = [&](const BoardRecord&,
                                        const Answer& answer) { answers.push_back(answer); },
                       .checkpoint = checkpoint});
  const Solution not_begun{.status = Status::stopped, .metric = engine.options().search.metric};
  while (answers.size() < boards.size())
    answers.push_back({engine.goal_for(boards[answers.size()].size()), not_begun});
  return answers;
}

}  // namespace tilepdb
