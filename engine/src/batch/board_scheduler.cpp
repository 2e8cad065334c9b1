#include "batch/board_scheduler.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace tilepdb::detail {
namespace {

/// How many boards may be read but not yet reported. One hard board holds up no fewer easy ones.
constexpr std::size_t most_open_jobs = 4096;
/// How long a board waits to learn whether others follow. Only a slow pipe or a person takes that.
constexpr std::chrono::milliseconds company_wait{10};

std::optional<Job> next_job(const BoardJobs& jobs, std::uint64_t number) {
  std::optional<BoardRecord> record = jobs.next();
  if (!record) return std::nullopt;
  Job job{number, std::move(*record)};
  if (jobs.prepare) jobs.prepare(job);
  return job;
}

class BoardScheduler {
 public:
  explicit BoardScheduler(const BoardJobs& jobs) : jobs_(jobs), free_threads_(jobs.threads) {}

  void run() {
    std::vector<std::jthread> workers;
    guarded([&] { read_all(workers); });
    {
      const std::scoped_lock lock(mutex_);
      has_ended_ = true;
    }
    changed_.notify_all();
    workers.clear();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Slot {
    Job job;
    std::optional<Answer> answer = {};
  };

  template <typename Work>
  void guarded(Work work) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      failure_ = std::current_exception();
    }
    changed_.notify_all();
    has_room_.notify_all();
  }

  bool is_over() const { return failure_ || jobs_.stop.stop_requested(); }
  int waiting() const { return static_cast<int>(slots_.size() - started_); }

  void read_all(std::vector<std::jthread>& workers) {
    for (std::uint64_t number = 0; std::optional<Job> job = next_job(jobs_, number); ++number) {
      Lock lock(mutex_);
      if (slots_.size() == most_open_jobs) {
        has_room_.wait(lock, [&] { return slots_.size() <= most_open_jobs / 2 || is_over(); });
      }
      if (is_over()) return;
      slots_.push_back({std::move(*job)});
      lock.unlock();
      changed_.notify_all();
      if (std::ssize(workers) < jobs_.threads)
        workers.emplace_back([this] { guarded([this] { work(); }); });
    }
  }

  /// Waits for a board and the threads for it. Returns null when there will be no more.
  Slot* take(Lock& lock, int& threads) {
    const auto can_start = [&] { return waiting() > 0 && free_threads_ > 0 && retries_ == 0; };
    do {
      changed_.wait(lock,
                    [&] { return can_start() || is_over() || (has_ended_ && waiting() == 0); });
      if (is_over() || waiting() == 0) return nullptr;
      changed_.wait_for(lock, company_wait,
                        [&] { return has_ended_ || waiting() >= free_threads_ || !can_start(); });
    } while (!can_start());
    threads = std::max(1, free_threads_ / waiting());
    free_threads_ -= threads;
    return &slots_[started_++];
  }

  int grown(int threads) {
    const std::scoped_lock lock(mutex_);
    return waiting() > 0 ? threads : std::max(threads, (jobs_.threads - 1) / running_ + 1);
  }

  Answer solve(Lock& lock, const Job& job, int threads) {
    Share share{threads, jobs_.threads};
    if (threads < jobs_.threads) share.threads_now = [this, threads] { return grown(threads); };
    ++running_;
    lock.unlock();
    Answer answer = jobs_.solve(job, share);
    lock.lock();
    --running_;
    free_threads_ += threads;
    // One free thread is this worker's to use again.
    if (threads > 1 || retries_ > 0) changed_.notify_all();
    return answer;
  }

  Answer solve_alone(Lock& lock, const Job& job) {
    ++retries_;
    changed_.wait(lock, [&] { return free_threads_ == jobs_.threads || failure_; });
    --retries_;
    free_threads_ -= jobs_.threads;
    return solve(lock, job, jobs_.threads);
  }

  /// Whichever worker finds the oldest board answered reports, while the others go on solving.
  void report_ready(Lock& lock) {
    if (is_reporting_) return;
    is_reporting_ = true;
    while (!slots_.empty() && slots_.front().answer) {
      const Slot slot = std::move(slots_.front());
      slots_.pop_front();
      --started_;
      if (slots_.size() == most_open_jobs / 2) has_room_.notify_all();
      lock.unlock();
      jobs_.on_answer(slot.job.record, *slot.answer);
      lock.lock();
    }
    is_reporting_ = false;
  }

  void work() {
    Lock lock(mutex_);
    int threads = 0;
    while (Slot* const slot = take(lock, threads)) {
      Answer answer = solve(lock, slot->job, threads);
      const bool lacks_memory = !answer.error && answer.solution.status == Status::out_of_memory;
      if (lacks_memory && threads < jobs_.threads && !is_over()) {
        answer = solve_alone(lock, slot->job);
      }
      slot->answer = std::move(answer);
      report_ready(lock);
    }
  }

  const BoardJobs& jobs_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::condition_variable has_room_;
  /// The boards that have not been reported, oldest first. The first `started_` have been taken.
  std::deque<Slot> slots_;
  std::size_t started_ = 0;
  int free_threads_;
  int running_ = 0;
  /// The boards that wait to have the machine to themselves.
  int retries_ = 0;
  bool has_ended_ = false;
  bool is_reporting_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void run_side_by_side(const BoardJobs& jobs) { BoardScheduler(jobs).run(); }

void run_in_turn(const BoardJobs& jobs) {
  for (std::uint64_t number = 0; const std::optional<Job> job = next_job(jobs, number); ++number)
    jobs.on_answer(job->record, jobs.solve(*job, {jobs.threads, jobs.threads}));
}

}  // namespace tilepdb::detail
