#pragma once

#include <functional>

#include "anytime/anytime_search.hpp"
#include "board/puzzle.hpp"
#include "textbook/upper_bound.hpp"

namespace tilepdb::detail {

/// The best solution so far of a board that another search is working on. The anytime search
/// improves it, in a small share of that search's time.
class Incumbent final : public UpperBound {
 public:
  /// Runs the anytime search on the board, from a known solution if there is one.
  using Search = std::function<Solution(const std::optional<Moves>&, const SearchControl&)>;

  /// What the other search is for.
  enum class Aim : std::uint8_t {
    any_solution,
    /// An optimal one, by a search that was named and perhaps is being timed. It gets one brief
    /// turn.
    optimal_by_name,
    /// An optimal one by any means, so a solution as long as the lower bound settles it.
    optimal,
  };

  /// `puzzle` and `control`, which is the other search's, must outlive this.
  Incumbent(const Puzzle& puzzle, const SearchControl& control, Aim aim, Search search)
      : puzzle_(puzzle), control_(control), aim_(aim), search_(std::move(search)) {}

  const std::optional<Moves>& best() const noexcept { return best_; }

  int length_to_prove() const override { return aim_ == Aim::optimal ? best_length() : 0; }
  void offer(const Moves& moves) override;
  double seconds_due(const SearchProgress& progress, double seconds) override;
  void improve(const SearchProgress& progress, double seconds, bool has_all_threads) override;
  bool settles(SearchProgress& progress) const override;

  /// Tells the caller if a search `speed_up` times as fast as the one that `tried` is from would
  /// still be hopeless.
  void judge(const Solution& tried, double speed_up);
  /// Gives a search that was cut short its `best`, or makes it `solved` if that is optimal.
  void complete(Solution& solution);

 private:
  int best_length() const { return best_ ? puzzle_.length_of(*best_) : 0; }
  /// Returns the seconds that it took.
  double attempt(double seconds, SearchControl control);
  bool annotate(SearchProgress& progress, int upper_bound) const;
  bool is_hopeless(int lower_bound, int upper_bound, double seconds_so_far) const;

  const Puzzle& puzzle_;
  const SearchControl& control_;
  Aim aim_;
  Search search_;
  std::optional<Moves> best_;
  /// Of the other search's run, as last heard; of the last turn; and of all turns.
  double seconds_ = 0;
  double last_turn_ = 0;
  double seconds_taken_ = 0;
};

}  // namespace tilepdb::detail
