#pragma once

#include <optional>

#include "solver/src/ida/batch_plan.hpp"
#include "solver/src/ida/subtrees.hpp"
#include "solver/src/ida/table_copies.hpp"
#include "solver/src/search/watch.hpp"

namespace tilepdb::detail {

/// About how many times larger each iteration is than the one before.
inline constexpr std::uint64_t iteration_growth = 7;
/// The most subtrees worth asking for.
inline constexpr std::uint64_t most_subtrees = 1 << 15;

/// The course that a search has chosen, in a form that another process can follow.
struct Route {
  bool is_reversed = false;
  /// Empty if the batch explorer cannot serve.
  std::vector<std::size_t> sums = {};
  std::uint64_t next_choice = 0;

  friend bool operator==(const Route&, const Route&) = default;
};

/// What the searches for all boards of one goal share.
struct SearchKit {
  SearchKit(std::shared_ptr<const PatternHeuristic> heuristic, const SolverOptions& options);

  std::shared_ptr<const PatternHeuristic> whole;
  PatternHeuristic leading;
  bool all_solutions;
  MoveAutomaton automaton;
  /// Empty if the batch explorer cannot serve.
  std::optional<RecordFinder> finder;
  mutable TableCopies copies;
};

/// How one board's iterations are searched: by which explorer, from which end, with which sums.
class BoardSearch {
 public:
  /// Both must outlive this. `threads` is for scouting and preparing; 0 means one on each core.
  BoardSearch(const SearchKit& kit, const Board& board, int threads = 1);

  /// By all the lookups.
  int estimate() const;

  /// Tries for a solution of `bound` moves in a small share of the time that `workers` would take
  /// for the iteration. Success spares `prepare` too, so it comes first.
  Findings scout(int bound, std::uint64_t forecast, int workers, Watch& watch) const;

  /// Call before each iteration, with a forecast of its nodes. It may change the course, and with
  /// that what the subtrees' names mean. The same calls always give the same course. Throws
  /// DatabaseError if no solution could be as long as `bound`.
  void prepare(int bound, std::uint64_t forecast, const std::function<void()>& tick);
  Route route() const;
  /// Takes up, as a new search, the route that another had at `bound`. Returns false if no search
  /// of this board could have had it.
  bool follow(const Route& route, int bound);

  /// Subtrees that cover the iteration: about `wanted`, or as few as may be.
  Subtrees subtrees(int bound, std::size_t wanted) const;
  std::unique_ptr<Explorer> make_explorer(int bound) const;
  /// Turns a scout's or an explorer's solution into moves from the board to the goal.
  Moves from_board(Moves solution) const;

 private:
  bool is_plausible(int bound) const noexcept;
  void add_reverse_course();
  void choose_course(int bound, std::uint64_t forecast, const std::function<void()>& tick);
  bool is_reversed() const noexcept { return plan_ && plan_->course.is_reversed; }

  const SearchKit& kit_;
  const Board& board_;
  int threads_;
  Whereabouts start_;
  /// With every sum: from the board, and from the goal once that is needed, if it can be. Empty if
  /// the batch explorer cannot serve.
  std::vector<Course> courses_;
  std::optional<BatchPlan> plan_;
  /// The forecast at which the course is next chosen.
  std::uint64_t next_choice_;
};

}  // namespace tilepdb::detail
