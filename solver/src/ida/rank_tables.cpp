#include "solver/src/ida/rank_tables.hpp"

namespace tilepdb::detail {

RankTables::RankTables(const LookupSet& lookups) {
  const int cells = lookups.grid().size().cells();
  if (cells > most_cells) return;
  low_bits = (cells + 1) / 2;
  low.resize(only(low_bits));
  std::array<std::uint32_t, most_cells> seen{};
  for (CellSet half = 0; half < low.size(); ++half) low[half] = seen[count_cells(half)]++;

  for (const View& view : lookups.views()) {
    const int size = count_cells(view.homes);
    std::vector<std::uint32_t>& ranks = high[size];
    if (!ranks.empty()) continue;
    ranks.resize(only(cells - low_bits));
    for (CellSet half = 0; half < ranks.size(); ++half) {
      // Sets that share their high half are consecutive, from the one whose low half is smallest.
      const int missing = size - count_cells(half);
      if (missing < 0 || missing > low_bits) continue;
      ranks[half] = static_cast<std::uint32_t>(set_rank(half << low_bits | cells_before(missing)));
    }
  }
}

}  // namespace tilepdb::detail
