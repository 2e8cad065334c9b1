#pragma once

#include <filesystem>
#include <vector>

#include "tilepdb/input.hpp"
#include "tilepdb/solve.hpp"

namespace tilepdb {

/// Where boards come from and where their answers go. Only a bounded number are held at once.
struct Batch {
  /// Called on the caller's thread until it gives nothing, as `BoardReader::next` does. It may
  /// block, but not past a stop. A record's own goal overrides the engine's.
  std::function<std::optional<BoardRecord>()> next;
  /// Called for each record in their order, from any thread but never from two at once.
  std::function<void(const BoardRecord&, const Answer&)> on_answer;
  /// Takes the place of the engine's callback, with the record's number from 0. Several threads may
  /// call it at once.
  std::function<void(std::uint64_t number, const SearchProgress&)> on_progress = {};
  /// Answer each board before the next is read, on the caller's thread.
  bool in_turn = false;

  /// If set, the answers and the searches under way are saved to this file at intervals and at the
  /// end. The same batch goes on from it, and gives the earlier answers again; it may have more
  /// boards at its end, and other threads and limits.
  std::filesystem::path checkpoint = {};
  std::chrono::duration<double> checkpoint_interval{60};

  /// Takes the place of the engine's, so that one engine can serve many batches.
  std::optional<SearchControl> control = {};

  /// Gives a board its own moves to check or to shorten. It is called on the caller's thread, right
  /// after `next`, for each record that has a board.
  std::function<GivenMoves(const BoardRecord&)> moves_for = {};
};

/// Solves boards side by side, sharing the engine's threads and memory among them. A board's
/// failure is part of its answer, and a database that cannot be built is tried once in a batch.
/// After a stop, the boards under way are answered and the others
/// are not. Throws InputError if the checkpoint is damaged or belongs to another job, and whatever
/// the batch's own functions throw.
void solve_batch(const Engine& engine, const Batch& batch);

/// The same for boards in memory. There is an answer for each: after a stop, those that were not
/// begun are `stopped`.
std::vector<Answer> solve_batch(const Engine& engine, const std::vector<Board>& boards,
                                const std::filesystem::path& checkpoint = {});

}  // namespace tilepdb
