#pragma once

#include <atomic>

#include "optimal/shared_search.hpp"
#include "solve/attempts.hpp"
#include "solve/solver_cache.hpp"

namespace tilepdb::detail {

/// What one board's search is given besides the engine's options.
struct BoardCall {
  const SearchControl& control;
  /// Shared by the boards of a batch.
  OpenFailures& failures;
  /// The board's own moves to shorten.
  const std::optional<WrittenMoves>& shorten;
  const Sharing& sharing;
  /// The best solution that a checkpoint held, and where to send each one that is found.
  std::optional<Moves> saved_best = {};
  std::function<void(const Moves&)> keep_best = {};
};

/// What stands behind an Engine: it makes the attempts that `attempts_for` lists for each board.
/// Any number of threads may share it.
class BoardSolver {
 public:
  explicit BoardSolver(SolveOptions options);
  static BoardSolver& of(const Engine& engine) noexcept { return *engine.solver_; }

  const SolveOptions& options() const noexcept { return options_; }
  Board goal_for(Size size) const;
  /// The verdict on a board's own moves to check, or else on the engine's, if there are any.
  std::optional<Verdict> verdict_for(const Board& board, const Board& goal,
                                     const GivenMoves& given) const;
  /// Fills in the solution and the heuristic of an answer that has its goal. Throws as
  /// `Engine::solve` does.
  void solve(const Board& board, const BoardCall& call, Answer& answer);
  /// As `Engine::solve_at_once`.
  std::optional<Answer> solve_at_once(const Board& board, const Board& goal);

  /// The databases that the options name, or else the default. None if the search reads none.
  std::vector<Database> databases_for(const Board& goal, const SearchControl& control);

  /// Whether a board gets the one search that can be divided and saved part-way.
  bool can_divide(const Board& goal, const std::optional<WrittenMoves>& shorten) const;
  /// That search, on the databases with these content ids if they can be had.
  SharedSearch divided_search(const Board& goal, const std::string& ids,
                              const SearchControl& control);

 private:
  class BoardRun;

  Puzzle puzzle_for(const Board& goal) const { return Puzzle(goal, options_.search.metric); }
  /// Opens or builds the tables of any attempt but a saved search's.
  std::vector<Database> open_tables(const Attempt& attempt, const Board& goal,
                                    const SearchControl& control, OpenFailures& failures);
  /// What `work()` gives. If a database of the cache fails it, the next call opens that anew.
  template <typename Work>
  auto forgetting_faulty_databases(const Work& work);

  SolveOptions options_;
  SolverCache cache_;
  std::atomic<double> seconds_without_tables_ = 0;
  std::atomic<double> seconds_with_small_tables_ = 0;
  std::atomic<double> hard_nodes_ = 0;
  /// Spent at once without tables, since the caller last had to take the slower way.
  std::atomic<double> seconds_at_once_ = 0;
};

}  // namespace tilepdb::detail
