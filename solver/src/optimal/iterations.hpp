#pragma once

#include "optimal/board_search.hpp"
#include "optimal/shared_search.hpp"
#include "textbook/searches.hpp"

namespace tilepdb::detail {

/// One board's IDA* with pattern databases. All the arguments but `databases`, their content ids,
/// must outlive it.
class Iterations {
 public:
  Iterations(const Task& task, const SearchKit& kit, const std::string& databases,
             const Sharing& sharing);

  /// Solves the task or throws Interruption. Another call then goes on from there.
  void run();
  /// The nodes that the iteration at the proven bound is expected to take.
  std::uint64_t forecast() const noexcept;
  /// Those that the current one has taken so far.
  std::uint64_t iteration_expanded() const noexcept {
    return state_.subtrees ? state_.tally.expanded - state_.iteration_starts.back() : 0;
  }

 private:
  void resume(const SearchState& saved);
  /// That of the current iteration.
  int bound() const noexcept { return state_.bound + state_.leap; }
  std::uint64_t forecast_for(int leap) const noexcept;
  bool has_answer() const noexcept;
  int length_to_prove() const;
  bool is_overtaken() const;
  int workers() const;
  WalkingSource::Offer offer(double nodes) const;

  std::optional<int> iterate();
  int choose_leap() const;
  void begin_iteration();
  void abandon_leap();
  void explore_a_round();
  std::optional<WorkUnit> work_unit(int count) const;
  std::uint64_t record(Tally& news, int count);
  bool is_keep_due() const;
  void keep();

  const Task& task_;
  SearchMonitor& monitor_;
  const Sharing& sharing_;
  BoardSearch search_;
  SearchState state_;
  double last_keep_ = 0;
};

}  // namespace tilepdb::detail
