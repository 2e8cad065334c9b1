#pragma once

#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "bfs/border.hpp"
#include "bfs/cohort_graph.hpp"
#include "bfs/kernel.hpp"
#include "bfs/spread_bytes.hpp"
#include "index/placement.hpp"
#include "machine/huge_pages.hpp"

namespace tilepdb::detail {

/// Entries of one cohort that have just been reached.
struct FreshRun {
  CellSet occupied;
  /// The place of the first word among all the stored table's blocks.
  std::uint64_t first_word;
  std::span<const Word> words;
};

/// Takes runs at one distance, in the table's order and close together. Calls that overlap in time
/// never overlap in the table. Each entry comes once.
using FreshSink = std::function<void(int distance, std::span<const FreshRun> runs)>;

/// Breadth-first search back from a pattern's goal, 120 entries at a time.
///
/// It keeps one "reached" bit for each entry. At each level, every cohort of one colour gathers its
/// neighbours' bits, and the new ones are at that distance. Neighbours have the other colour, so no
/// word is read and written in the same level, and threads need no locks. Multi-tile moves
/// join any colours, so then each cohort has two layers of bits, and the levels write them in turn.
///
/// Several ranks may share a search. They all make the same calls, and each reports its own
/// cohorts.
class TableSearch {
 public:
  /// Reports the goal to `sink`. With `classic`, an entry is reported only for the first region of
  /// its set that reaches it.
  TableSearch(const CohortGraph& graph, const CohortShares& shares, Ranks& ranks,
              const Placement& goal, bool classic, int threads, FreshSink sink);

  /// Searches one more level, and returns false if it held nothing. Throws LimitError on a stop.
  bool advance(const std::stop_token& stop);

  /// The entries reported at each distance.
  std::vector<std::uint64_t> histogram() const;
  /// A guess at the share of the time that has passed.
  double progress() const;

  /// With the bits, all that there is to a search between two levels: the entries reported at each.
  const std::vector<std::uint64_t>& levels() const noexcept { return histogram_; }
  SpreadBytes reached_bits() const;
  /// Goes on from saved `levels`, once their bits are back in `reached_bits`.
  void resume(std::vector<std::uint64_t> levels);

 private:
  /// A piece of work: some blocks of some cohorts. It never divides the regions of one set.
  struct Unit {
    Cohort first_cohort;
    Cohort end_cohort;
    std::uint32_t first_block;
    std::uint32_t blocks;
  };
  struct alignas(64) Worker {
    std::vector<Word> fresh;
    std::vector<FreshRun> runs;
    std::uint64_t reached = 0;
    std::uint64_t reported = 0;
  };

  void divide_work();
  void allocate();
  void reach_goal(const Placement& goal);
  /// The colour of the cohorts that the next level reaches.
  int next_colour() const noexcept {
    return (goal_colour_ + static_cast<int>(histogram_.size())) % 2;
  }
  void search_in_windows(const std::stop_token& stop);
  void search_units(std::span<const Unit> units, const std::stop_token& stop);
  void search_unit(const Unit& unit, Worker& worker);
  std::uint64_t gather_cohort(Cohort cohort, const Unit& unit, Word* fresh);
  std::uint64_t drop_reached_elsewhere(Cohort cohort, const Unit& unit, Word* fresh) const;

  bool is_open(Cohort cohort) noexcept;
  /// The layer that `level` writes. It is whole if that level changed the cohort.
  Word* reached(Cohort cohort, std::size_t level = 0) const noexcept {
    const std::size_t slot = border_ ? border_->slot(cohort) : cohort;
    const std::size_t layers = graph_.layers();
    return reinterpret_cast<Word*>(reached_.data()) +
           (slot * layers + (level & (layers - 1))) * graph_.blocks();
  }
  std::uint64_t first_stored_word(Cohort cohort) const noexcept {
    return (classic_ ? set_rank(graph_.occupied(cohort)) : cohort) * graph_.blocks();
  }

  const CohortGraph& graph_;
  const CohortShares& shares_;
  Ranks& ranks_;
  /// Only among several ranks.
  std::optional<Border> border_;
  bool classic_;
  FreshSink sink_;
  GatherKernel gather_ = gather_kernel();
  std::vector<Unit> units_;
  std::vector<Worker> workers_;

  HugeBuffer reached_;
  std::uint64_t entries_per_cohort_;
  /// For each cohort: the entries yet to reach, and one more than the level that last changed it.
  std::vector<std::uint64_t> missing_;
  std::vector<std::uint16_t> changed_;
  int goal_colour_ = 0;
  std::vector<std::uint64_t> histogram_;
};

}  // namespace tilepdb::detail
