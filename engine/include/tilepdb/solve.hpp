#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "tilepdb/moves.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb {

namespace detail {
class BoardSolver;
}

/// What to do for a board.
enum class Method : std::uint8_t {
  search,    ///< As `SolveOptions::search` says, or within `SolveOptions::budget`.
  estimate,  ///< A solvable board is `solved`, and has only an estimate.
  quick,     ///< As `solve_quickly`.
};

/// The defaults give an optimal solution, on all cores, with whatever database that takes.
struct SolveOptions {
  /// If unset, the goal of the first of `search.databases` if it has the board's size, and
  /// otherwise 1 2 3 ... 0.
  std::optional<Board> goal = {};
  Method method = Method::search;
  /// If it needs databases and has none, they come from the cache and are built there once.
  SolverOptions search = {};
  /// The built-in preset to take from the cache; empty for the size's default. It cannot be
  /// combined with `search.databases`.
  std::string preset = {};
  /// Without this, a preset or other lookups, a board is first tried with no tables or small ones
  /// if the default database has yet to be built, and one above 64 cells gets linear conflicts.
  bool always_use_tables = false;

  /// Gives the shortest solution that can be found in this time, which is `optimal` only if that
  /// was proven. Building a database does not count. It needs the default algorithm and heuristic.
  std::optional<std::chrono::duration<double>> budget = {};
  /// A solution to start from; the answer is no longer. Without a budget it gets one second.
  std::optional<WrittenMoves> shorten = {};
  /// Moves to give a verdict on.
  std::optional<WrittenMoves> check = {};

  /// Applies to each board. Its threads and its stop token serve a build too.
  SearchControl control = {.threads = 0};
  /// These three apply to the databases of the cache, as in OpenOptions and JobControl.
  Verify verify = Verify::first;
  std::function<void(const Progress&)> on_build_progress = {};
  std::function<void(std::string_view)> on_notice = {};
};

/// Someone's moves for one board. Each takes the place of the member of SolveOptions that has its
/// name, and means the same.
struct GivenMoves {
  std::optional<WrittenMoves> check = {};
  std::optional<WrittenMoves> shorten = {};
};

/// All that there is to say about one board.
struct Answer {
  /// Empty only if a batch's record is not a board.
  std::optional<Board> goal = {};
  Solution solution = {};
  /// The one that guided the search, if any did.
  std::optional<Heuristic> heuristic = {};
  /// If there were moves to check.
  std::optional<Verdict> verdict = {};
  /// In a batch: what solving this record alone would have thrown. The solution's status is then
  /// `Status::error`.
  std::exception_ptr error = {};
};

/// Solves boards of any size and goal: it chooses the method, finds or builds the databases, and
/// keeps them for the next board. Any number of threads may share one; copies are cheap.
class Engine {
 public:
  /// Throws InputError if the options cannot work together on any board.
  explicit Engine(SolveOptions options = {});

  const SolveOptions& options() const noexcept;
  /// The goal that a board of `size` gets unless it comes with its own.
  Board goal_for(Size size) const;

  /// An unsolvable board and a limit on the search are outcomes; after a limit, the solution has a
  /// `lower_bound` and a `best`. Throws InputError if the sizes differ, the options do not suit the
  /// size or the moves to shorten are no solution; DatabaseError if a database does not serve the
  /// goal, is damaged or has changed; and LimitError if one cannot be built. The engine does not
  /// hold on to a failure: the next call builds or opens the cache's database anew.
  Answer solve(const Board& board) const;
  /// The same, with `goal` and `control` in place of the options'.
  Answer solve(const Board& board, const Board& goal, const SearchControl& control) const;
  /// The same, with moves of the board's own to check or to shorten.
  Answer solve(const Board& board, const Board& goal, const SearchControl& control,
               const GivenMoves& given) const;

  /// The optimal answer, if the default search finds it within about two milliseconds on this
  /// thread and without opening a database. Otherwise nothing, and `solve` has to be called. It is
  /// for a caller that runs `solve` on another thread, whose start takes longer than an easy board.
  /// Throws as `solve` does.
  std::optional<Answer> solve_at_once(const Board& board, const Board& goal) const;

 private:
  friend class detail::BoardSolver;
  std::shared_ptr<detail::BoardSolver> solver_;
};

/// As `Engine::solve`, for one board. Keep an Engine for many: it opens its databases only once.
Solution solve(const Board& board, const SolveOptions& options = {});

}  // namespace tilepdb
