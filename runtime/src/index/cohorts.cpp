#include "runtime/src/index/cohorts.hpp"

namespace tilepdb::detail {

std::vector<std::byte> Cohorts::make_index(Size size, int tiles) {
  const Grid grid(size);
  std::vector<std::byte> index(index_bytes(size, tiles));
  Cohort next = 0;
  for (const int colour : {0, 1}) {
    for_each_set(size.cells(), tiles, [&](CellSet occupied) {
      if (grid.colour(occupied) != colour) return;
      std::byte* record = &index[set_rank(occupied) * record_bytes(size)];
      const Cohort first = next;
      store_little(record, first);
      grid.for_each_region(occupied, [&](CellSet region) {
        const unsigned number = std::min(next++ - first, later_region);
        for (; number != 0 && region != 0; region &= region - 1) {
          const Cell cell = first_cell(region);
          record[4 + cell / 4] |= static_cast<std::byte>(number << cell % 4 * 2);
        }
      });
    });
  }
  return index;
}

unsigned Cohorts::region_number(CellSet occupied, unsigned blank) const noexcept {
  unsigned number = 0;
  unsigned seen = 0;
  grid_.for_each_region(occupied, [&](CellSet region) {
    if (contains(region, static_cast<int>(blank))) number = seen;
    ++seen;
  });
  return number;
}

}  // namespace tilepdb::detail
