#pragma once

#include "tilepdb/batch.hpp"

namespace tilepdb::detail {

struct Job {
  /// Its place in the input, from 0.
  std::uint64_t number = 0;
  BoardRecord record;
  GivenMoves moves = {};
};

/// The part of the machine that one board may use.
struct Share {
  int threads = 1;
  /// The whole batch's. Memory is divided as the threads are.
  int all_threads = 1;
  /// If set: `threads`, or more once other boards have finished and none is waiting.
  std::function<int()> threads_now = {};
};

struct BoardJobs {
  /// As in Batch.
  std::function<std::optional<BoardRecord>()> next;
  std::function<void(const BoardRecord&, const Answer&)> on_answer;
  /// Called from several threads at once.
  std::function<Answer(const Job&, const Share&)> solve;
  int threads = 1;
  /// After a stop, the boards that have been started are reported and the others are dropped.
  std::stop_token stop = {};
  /// Completes each job, on the caller's thread and right after `next`.
  std::function<void(Job&)> prepare = {};
};

/// Solves boards side by side, reading a bounded number ahead. The threads are divided among the
/// boards that are waiting, so a lone board gets them all. A board that runs out of its share of
/// the memory is tried again with all of it. Rethrows what the jobs' functions throw.
void run_side_by_side(const BoardJobs& jobs);

/// Reads, solves and reports one board at a time, on the caller's thread.
void run_in_turn(const BoardJobs& jobs);

}  // namespace tilepdb::detail
