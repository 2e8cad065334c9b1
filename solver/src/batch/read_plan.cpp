#include "batch/read_plan.hpp"

#include "file/database_file.hpp"

namespace tilepdb::detail {
namespace {

const std::byte* index_of(const Cohorts& cohorts) noexcept {
  return cohorts.knowledge() == BlankKnowledge::region ? cohorts.record(0) : nullptr;
}

}  // namespace

CohortDirectory::CohortDirectory(const std::vector<Database>& databases) {
  const Size size = databases.front().goal().size();
  record_bytes = Cohorts::record_bytes(size);
  board = Grid(size).all();
  is_large = size.cells() > most_small_cells;
  if (!is_large) {
    high_bits = size.cells() / 2;
    low_bits = size.cells() - high_bits;
    // Sets that share their high bits are consecutive, in the order of their low bits.
    std::array<std::uint16_t, most_small_cells> seen{};
    low_ranks.resize(only(low_bits));
    for (CellSet low = 0; low < low_ranks.size(); ++low) low_ranks[low] = seen[count_cells(low)]++;
  }
  for (const Database& database : databases) {
    for (const Table& table : DatabaseFile::of(database).tables()) {
      if (!ReadPlan::can_read(table) || number_of(table.cohorts()) < indexes.size()) continue;
      indexes.push_back(index_of(table.cohorts()));
      tiles.push_back(table.cohorts().tiles());
      is_large ? add_terms(tiles.back()) : add_high_ranks(tiles.back());
    }
  }
}

std::uint32_t CohortDirectory::number_of(const Cohorts& cohorts) const noexcept {
  std::uint32_t number = 0;
  while (number < indexes.size() &&
         (indexes[number] != index_of(cohorts) || tiles[number] != cohorts.tiles()))
    ++number;
  return number;
}

void CohortDirectory::add_high_ranks(int count) {
  high_ranks.reserve(indexes.size() << high_bits);
  for (CellSet high = 0; high < only(high_bits); ++high) {
    const int missing = count - count_cells(high);
    const bool is_possible = missing >= 0 && missing <= low_bits;
    high_ranks.push_back(static_cast<std::uint32_t>(
        is_possible ? set_rank(high << low_bits | cells_before(missing)) : 0));
  }
}

void CohortDirectory::add_terms(int count) {
  Terms& added = terms.emplace_back();
  for (int place = 0; place < count; ++place) {
    for (int cell = 0; cell < max_cells; ++cell)
      added[place][cell] = static_cast<std::uint32_t>(binomials[cell][place + 1]);
  }
}

ViewKeys ReadPlan::add_view(const Table& table) {
  const Cohorts& cohorts = table.cohorts();
  const int tiles = cohorts.tiles();
  const BlankKnowledge knowledge = cohorts.knowledge();
  most_tiles = std::max(most_tiles, tiles);
  (knowledge == BlankKnowledge::region ? has_regions : has_even_cohorts) = true;
  views.push_back(
      {table.values().data(),
       std::uint64_t{block_count(tiles)} * bytes_per_block(table.kind(), table.encoding()), &table,
       cohorts.count() - 1, table.encoding(),
       knowledge != BlankKnowledge::nothing && table.has_parity()});
  const bool is_trit = table.encoding() == Encoding::trit;
  has_trits |= is_trit;
  const int per_set = knowledge == BlankKnowledge::cell      ? cohorts.grid().size().cells() - tiles
                      : knowledge == BlankKnowledge::nothing ? 1
                                                             : 0;
  return {.view = static_cast<std::uint16_t>(views.size() - 1),
          .index_number = static_cast<std::uint16_t>(directory->number_of(cohorts)),
          .entry_width = static_cast<std::uint8_t>(
              is_trit ? ViewKeys::trit_width
                      : std::countr_zero<unsigned>(bits_per_entry(table.encoding()))),
          .cohorts_per_set = static_cast<std::uint8_t>(per_set)};
}

}  // namespace tilepdb::detail
