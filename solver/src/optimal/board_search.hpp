#pragma once

#include <optional>

#include "batch/best_first_iterations.hpp"
#include "batch/table_copies.hpp"
#include "optimal/search_state.hpp"
#include "optimal/subtrees.hpp"
#include "optimal/walking_source.hpp"
#include "textbook/search_monitor.hpp"

namespace tilepdb::detail {

/// What the searches for all boards of one goal share.
struct SearchKit {
  SearchKit(std::shared_ptr<const PatternHeuristic> heuristic, const SolverOptions& options);

  std::shared_ptr<const PatternHeuristic> whole;
  PatternHeuristic leading;
  bool all_solutions;
  MoveAutomaton automaton;
  /// Empty if the batch explorer cannot serve.
  std::optional<BatchKit> batched;
  mutable TableCopies copies;
  mutable WalkingSource walking;
};

/// How one board's iterations are searched: by which explorer, from which end, with which sums.
class BoardSearch {
 public:
  /// Both must outlive this. `threads` is for scouting and preparing; 0 means one on each core.
  BoardSearch(const SearchKit& kit, const Board& board, int threads = 1);

  /// By all the lookups.
  int estimate() const;

  /// Call before each iteration. Takes up the further lookups that one of `offer.nodes` nodes
  /// repays looking at: more sums, and walking distance. Returns a lower bound by all that it has.
  int widen(const WalkingSource::Offer& offer);

  /// Tries for a solution of `bound` moves in a small share of the time that `workers` would take
  /// for the iteration. Success spares `prepare` too, so it comes first.
  Tally scout(int bound, std::uint64_t forecast, int workers, SearchMonitor& monitor) const;

  /// Call before each iteration, with a forecast of its nodes. It may change the root, and with
  /// that what the subtrees' names mean. The same calls always give the same root. Throws
  /// DatabaseError if no solution could be as long as `bound`.
  void prepare(int bound, std::uint64_t forecast, const std::function<void()>& tick);
  /// The nodes of the iteration, by a sample that takes a small share of `forecast`; or that, if
  /// the batch explorer cannot serve.
  std::uint64_t predict(int bound, std::uint64_t forecast, const std::function<void()>& tick) const;
  HeuristicChoice choice() const;
  /// Takes up, as a new search, the choice that another had at `bound`. Returns false if no search
  /// of this board could have had it. It does without walking distance if `offer` cannot get that.
  bool follow(const HeuristicChoice& choice, int bound, const WalkingSource::Offer& offer = {});

  /// Whether an iteration is small enough for `search_best_first`.
  bool suits_best_first(int bound, std::uint64_t forecast) const noexcept;
  /// The whole iteration, as `BestFirstIterations` searches it, within a limit on `memory`.
  void search_best_first(int bound, std::uint64_t memory, const std::function<void(Tally&)>& tick);

  /// Subtrees that cover the iteration: about `wanted`, or as few as may be.
  Subtrees subtrees(int bound, std::size_t wanted) const;
  /// Whether its explorers at `bound` can find shorter solutions too.
  bool can_leap_to(int bound) const noexcept { return plan_ && bound <= kit_.batched->most_moves; }
  /// It finds the solutions of `shortest` to `bound` moves.
  std::unique_ptr<Explorer> make_explorer(int bound, int shortest) const;
  /// Turns a scout's or an explorer's solution into moves from the board to the goal.
  Moves from_board(Moves solution) const;

 private:
  bool is_plausible(int bound) const noexcept;
  void add_reverse_root();
  void add_all_covers();
  bool admits_walks() const noexcept;
  bool add_walks(SearchRoot& root, const WalkingSource::Offer& offer) const;
  void choose_root(int bound, std::uint64_t forecast, const std::function<void()>& tick);
  bool is_reversed() const noexcept { return plan_ && plan_->root.is_reversed; }

  const SearchKit& kit_;
  const Board& board_;
  int threads_;
  TilePositions start_;
  /// With every sum: from the board, and from the goal once that is needed, if it can be. Empty if
  /// the batch explorer cannot serve.
  std::vector<SearchRoot> roots_;
  std::optional<BatchPlan> plan_;
  /// Kept from one iteration to the next, for its memory.
  std::unique_ptr<BestFirstIterations> best_first_;
  /// The forecast at which the root is next chosen.
  std::uint64_t next_choice_;
  bool has_all_covers_ = false;
  /// How far walking distance seems to be above the sums' estimate, once that has been guessed.
  std::optional<int> walking_lead_;
};

}  // namespace tilepdb::detail
