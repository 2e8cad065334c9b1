#include "runtime/src/index/set_ranks.hpp"

namespace tilepdb::detail {

SplitSetRanks::SplitSetRanks(int cells, int count)
    : low_bits_((cells + 1) / 2),
      low_mask_(static_cast<std::uint32_t>(cells_before(low_bits_))),
      low_(only(low_bits_)),
      high_(only(cells - low_bits_)) {
  std::array<std::uint16_t, most_cells> seen{};
  for (CellSet low = 0; low < low_.size(); ++low) low_[low] = seen[count_cells(low)]++;
  for (CellSet high = 0; high < high_.size(); ++high) {
    // Sets that share their high half are consecutive, from the one whose low half is smallest.
    const int missing = count - count_cells(high);
    if (missing < 0 || missing > low_bits_) continue;
    high_[high] = static_cast<std::uint32_t>(set_rank(high << low_bits_ | cells_before(missing)));
  }
}

}  // namespace tilepdb::detail
