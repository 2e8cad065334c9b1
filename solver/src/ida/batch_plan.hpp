#pragma once

#include <map>
#include <memory>
#include <optional>

#include "runtime/src/file/move_automaton.hpp"
#include "runtime/src/lookup/pattern_heuristic.hpp"
#include "solver/src/ida/course.hpp"
#include "solver/src/ida/explorer.hpp"

namespace tilepdb::detail {

/// What a move does to the index of any pattern of one size.
struct MoveTables {
  MoveTables(int cells, int tiles);

  /// [(from * tiles + to) * blocks + block].
  std::vector<BlockStep> steps;
  /// On boards of up to 32 cells.
  std::optional<SplitSetRanks> ranks;
};
using MoveTablesBySize = std::map<int, MoveTables>;

/// A course, laid out for the batch explorer's inner loops.
struct BatchPlan {
  static constexpr std::size_t most_sums = 16;
  static constexpr int most_moves = 160;
  static constexpr int most_tiles = 9;
  /// A bit for each sum.
  using SumSet = std::uint32_t;

  /// The batch explorer serves disjoint tables that know the blank's region, in any encoding.
  static bool can_serve(const PatternHeuristic& heuristic);

  /// `chosen` has at most `most_sums` sums.
  BatchPlan(Course chosen, const MoveTablesBySize& move_tables, MoveAutomaton move_automaton);

  struct alignas(64) ViewPlan {
    std::array<Cell, max_cells> table_cell;
    /// Bit 1 of an entry's distance is bit number
    /// first_bit + cohort * cohort_bits + arrangement * arrangement_bits of `values`.
    const std::byte* values;
    std::uint64_t cohort_bits;
    std::uint64_t arrangement_bits;
    std::uint32_t first_bit;
    std::uint32_t tiles;
    std::uint32_t blocks;
    SumSet sums;
    const Cohorts* cohorts;
    const BlockStep* steps;
    const SplitSetRanks* ranks;
  };

  /// The views that follow one tile, each with its sums. A sum has at most one of them.
  struct alignas(64) TilePlan {
    std::array<std::uint32_t, most_sums> views{};
    std::array<SumSet, most_sums> sums{};
    /// The sums in which the tile is loose.
    SumSet loose = 0;
  };

  Course course;
  MoveAutomaton automaton;
  std::vector<ViewPlan> views;
  /// By the tile's home.
  std::vector<TilePlan> tiles;
  bool has_loose_tiles = false;
  /// The cell that each move leads to, or -1.
  std::array<std::array<std::int8_t, all_moves.size()>, max_cells> targets{};
};

class SamplingExplorer : public Explorer {
 public:
  /// The path to one of the nodes that are next to be expanded. It must have work.
  virtual Moves sample() = 0;
};

/// An explorer that expands many nodes at a time, so that their table reads overlap. The bound is
/// at least the course's estimate, and at most `BatchPlan::most_moves`.
std::unique_ptr<SamplingExplorer> make_batch_explorer(const BatchPlan& plan, int bound);

}  // namespace tilepdb::detail
