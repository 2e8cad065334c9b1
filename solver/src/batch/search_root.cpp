#include "batch/search_root.hpp"

namespace tilepdb::detail {

SearchRoot::SearchRoot(LookupSet lookup_set, const TilePositions& from, bool reversed)
    : lookups(std::move(lookup_set)),
      start(from),
      is_reversed(reversed),
      distances(lookups.views().size()) {
  lookups.look_up(start, distances.data());
}

// A bit table's distance takes a walk down to the goal, so those that are known are passed on.
SearchRoot::SearchRoot(const SearchRoot& whole, std::span<const std::size_t> sums)
    : lookups(whole.lookups.subset(sums)),
      start(whole.start),
      is_reversed(whole.is_reversed),
      distances(lookups.views().size()),
      sum_numbers(sums.begin(), sums.end()),
      walks(whole.walks) {
  for (std::size_t sum = 0; sum < sums.size(); ++sum) {
    const std::vector<std::uint32_t>& known = whole.lookups.sums()[sums[sum]].views;
    for (std::size_t place = 0; place < known.size(); ++place)
      distances[lookups.sums()[sum].views[place]] = whole.distances[known[place]];
  }
}

void SearchRoot::widen(LookupSet wider) {
  const std::size_t known = distances.size();
  lookups = std::move(wider);
  distances.resize(lookups.views().size());
  lookups.look_up(start, distances.data() + known, known);
}

int SearchRoot::estimate() const noexcept {
  const int by_sums = lookups.largest_total(start, distances.data());
  if (!walks) return by_sums;
  return std::max(by_sums, walks->estimate(inverse(start, lookups.grid().size()).data(), blank()));
}

TilePositions inverse(const TilePositions& where, Size size) noexcept {
  TilePositions result{};
  for (int home = 0; home < size.cells(); ++home) result[where[home]] = static_cast<Cell>(home);
  return result;
}

Moves distinct_first_moves(const TilePositions& start, Size size, int blank_home) {
  Moves moves(all_moves.begin(), all_moves.end());
  std::erase_if(moves, [&](Move move) { return neighbour(size, start[blank_home], move) < 0; });
  for (const Symmetry symmetry : symmetries_between(size, size)) {
    bool is_own_image = symmetry.apply(size, blank_home) == blank_home;
    for (int home = 0; is_own_image && home < size.cells(); ++home) {
      is_own_image = start[symmetry.apply(size, home)] == symmetry.apply(size, start[home]);
    }
    if (is_own_image) std::erase_if(moves, [&](Move move) { return symmetry.apply(move) < move; });
  }
  return moves;
}

}  // namespace tilepdb::detail
