#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "board/puzzle.hpp"
#include "index/cohorts.hpp"
#include "index/orders.hpp"

namespace tilepdb::detail {

/// The moves between the cohorts of all patterns of one size. It is all that tells the kinds of
/// table and the metrics apart. Every single-tile move joins cohorts of different colours.
class CohortGraph {
 public:
  CohortGraph(const Puzzle& puzzle, int tiles, Kind kind, int threads);
  CohortGraph(const CohortGraph&) = delete;
  CohortGraph& operator=(const CohortGraph&) = delete;

  const Cohorts& cohorts() const noexcept { return cohorts_; }
  /// Empty unless cohorts are numbered by region.
  Bytes index() const noexcept { return index_; }
  Cohort count() const noexcept { return cohorts_.count(); }
  std::uint32_t blocks() const noexcept { return blocks_; }

  /// The sets of bits that a search keeps for each cohort: two where colours cannot keep its reads
  /// and its writes apart.
  static int layers_in(const Puzzle& puzzle) noexcept { return puzzle.has_parity() ? 1 : 2; }
  int layers() const noexcept { return layers_in(puzzle_); }
  /// No cohort has more moves.
  std::uint64_t most_moves() const noexcept;

  CellSet occupied(Cohort cohort) const noexcept { return occupied_[cohort]; }
  int colour(Cohort cohort) const noexcept { return colour_[cohort]; }

  /// Calls `visit(neighbour, steps)` for each move out of `cohort`. `steps[block]` tells where the
  /// move takes a block, and `steps` is null if it changes the cohort alone.
  template <typename Visit>
  void for_each_move(Cohort cohort, Visit visit) const {
    for (std::uint64_t edge = first_edge_[cohort]; edge < first_edge_[cohort + 1]; ++edge) {
      visit(neighbour_[edge], steps_of_shift_[shift_[edge]]);
    }
  }

 private:
  /// The cells where the blank of each cohort may be.
  std::vector<CellSet> list_cohorts();
  /// Calls `visit(the cells occupied afterwards, the blank's cell, shift)` for each move.
  template <typename Visit>
  void for_each_slide(CellSet occupied, CellSet blanks, Visit visit) const;
  void connect(const std::vector<CellSet>& blanks, int threads);
  void tabulate_shifts(int threads);

  std::vector<std::byte> index_;
  Cohorts cohorts_;
  Puzzle puzzle_;
  std::uint32_t blocks_;
  std::vector<CellSet> occupied_;
  std::vector<std::uint8_t> colour_;
  std::vector<std::uint64_t> first_edge_;
  std::vector<Cohort> neighbour_;
  /// Their numbers.
  std::vector<std::uint16_t> shift_;
  std::vector<BlockStep> steps_;
  std::vector<const BlockStep*> steps_of_shift_;
};

}  // namespace tilepdb::detail
