#include "solver/src/ida/batch_plan.hpp"

namespace tilepdb::detail {

MoveTables::MoveTables(int cells, int tiles) {
  std::vector<Shift> shifts;
  for (int from = 0; from < tiles; ++from) {
    for (int to = 0; to < tiles; ++to)
      shifts.push_back({static_cast<std::uint8_t>(from), static_cast<std::uint8_t>(to)});
  }
  steps = block_steps(tiles, shifts, 1);
  if (cells <= SplitSetRanks::most_cells) ranks.emplace(cells, tiles);
}

bool BatchPlan::can_serve(const PatternHeuristic& heuristic) {
  return !heuristic.lookups().dual &&
         std::ranges::all_of(heuristic.direct().views(), [](const View& view) {
           const Cohorts& cohorts = view.table->cohorts();
           return cohorts.knowledge() == BlankKnowledge::region && cohorts.tiles() <= most_tiles;
         });
}

BatchPlan::BatchPlan(Course chosen, const MoveTablesBySize& move_tables,
                     MoveAutomaton move_automaton)
    : course(std::move(chosen)),
      automaton(move_automaton),
      tiles(course.lookups.grid().size().cells()) {
  const LookupSet& lookups = course.lookups;
  for (const View& view : lookups.views()) {
    const Table& table = *view.table;
    const int count = table.cohorts().tiles();
    const MoveTables& moves = move_tables.at(count);
    const std::uint64_t entry_bits = bits_per_entry(table.encoding());
    views.push_back({.table_cell = view.table_cell,
                     .values = table.values().data(),
                     .cohort_bits = entry_bits * block_count(count) * word_bits,
                     .arrangement_bits = entry_bits,
                     .first_bit = table.encoding() == Encoding::byte ? 1U : 0U,
                     .tiles = static_cast<std::uint32_t>(count),
                     .blocks = block_count(count),
                     .sums = 0,
                     .cohorts = &table.cohorts(),
                     .steps = moves.steps.data(),
                     .ranks = moves.ranks ? &*moves.ranks : nullptr});
  }
  for (std::size_t number = 0; number < lookups.sums().size(); ++number) {
    const Sum& sum = lookups.sums()[number];
    for (const std::uint32_t view : sum.views) views[view].sums |= 1U << number;
    for (CellSet left = sum.loose; left != 0; left &= left - 1)
      tiles[first_cell(left)].loose |= 1U << number;
    has_loose_tiles |= sum.loose != 0;
  }
  for (std::size_t cell = 0; cell < tiles.size(); ++cell) {
    std::size_t lane = 0;
    for (const std::uint32_t view : lookups.watchers(static_cast<Cell>(cell))) {
      tiles[cell].views[lane] = view;
      tiles[cell].sums[lane++] = views[view].sums;
    }
    for (const Move move : all_moves) {
      targets[cell][static_cast<int>(move)] =
          static_cast<std::int8_t>(neighbour(lookups.grid().size(), static_cast<int>(cell), move));
    }
  }
}

}  // namespace tilepdb::detail
