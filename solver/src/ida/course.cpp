#include "solver/src/ida/course.hpp"

namespace tilepdb::detail {

Course::Course(LookupSet lookup_set, const Whereabouts& from, bool reversed)
    : lookups(std::move(lookup_set)),
      start(from),
      is_reversed(reversed),
      distances(lookups.views().size()) {
  lookups.look_up(start, distances.data());
}

Course Course::with_sums(std::span<const std::size_t> sums) const {
  Course result(lookups.subset(sums), start, is_reversed);
  result.sum_numbers.assign(sums.begin(), sums.end());
  return result;
}

Whereabouts inverse(const Whereabouts& where, Size size) noexcept {
  Whereabouts result{};
  for (int home = 0; home < size.cells(); ++home) result[where[home]] = static_cast<Cell>(home);
  return result;
}

Moves distinct_first_moves(const Whereabouts& start, Size size, int blank_home) {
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
