#include "anytime/features.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace tilepdb::detail {
namespace {

constexpr int turn_count = 8;
constexpr int most_tuple_cells = 4;

constexpr Offset turned(Offset offset, int turn) noexcept {
  if ((turn & 1) != 0) offset.x = -offset.x;
  if ((turn & 2) != 0) offset.y = -offset.y;
  return (turn & 4) != 0 ? Offset{offset.y, offset.x} : offset;
}

/// Where one turn takes a shape and its symbols.
struct TurnedShape {
  std::size_t tuple = 0;
  /// What a symbol on each of the shape's cells weighs as a digit of the turned one.
  std::array<int, most_tuple_cells> weights{};
  std::vector<int> symbols;
};

TurnedShape turn_shape(std::vector<Tuple>& tuples, std::vector<Offset> cells, Alphabet alphabet,
                       int turn) {
  for (Offset& cell : cells) cell = turned(cell, turn);
  const Offset first = std::ranges::min(cells);
  for (Offset& cell : cells) cell = cell - first;
  std::vector<Offset> sorted = cells;
  std::ranges::sort(sorted);

  TurnedShape result;
  int fillings = 1;
  for (auto cell = sorted.rbegin(); cell != sorted.rend(); ++cell, fillings *= alphabet.size())
    result.weights[std::ranges::find(cells, *cell) - cells.begin()] = fillings;
  result.tuple = std::ranges::find(tuples, sorted, &Tuple::cells) - tuples.begin();
  if (result.tuple == tuples.size())
    tuples.push_back({sorted, alphabet, std::vector<std::uint16_t>(fillings)});
  for (int symbol = 0; symbol < alphabet.size(); ++symbol) {
    result.symbols.push_back(
        symbol < alphabet.blank() ? alphabet.symbol(turned(alphabet.way(symbol), turn)) : symbol);
  }
  return result;
}

/// `cells` are in ascending order.
void add_shape(Tuples& tuples, const std::vector<Offset>& cells, Alphabet alphabet) {
  std::vector<TurnedShape> turns;
  turns.reserve(turn_count);
  for (int turn = 0; turn < turn_count; ++turn)
    turns.push_back(turn_shape(tuples.all, cells, alphabet, turn));
  const std::vector<std::uint16_t>& unturned = tuples.all[turns[0].tuple].features;
  std::array<int, most_tuple_cells> symbols{};
  for (const std::uint16_t& feature : unturned) {
    if (feature == 0) {
      for (const TurnedShape& turn : turns) {
        int filling = 0;
        for (std::size_t cell = 0; cell < cells.size(); ++cell)
          filling += turn.symbols[symbols[cell]] * turn.weights[cell];
        tuples.all[turn.tuple].features[filling] =
            static_cast<std::uint16_t>(tuples.features_per_plane);
      }
      ++tuples.features_per_plane;
    }
    for (std::size_t cell = cells.size(); cell-- > 0;) {
      if (++symbols[cell] < alphabet.size()) break;
      symbols[cell] = 0;
    }
  }
}

// The features that are no tuples come first. Each table's sides are where its numbers are cut off.
constexpr int way_side = 10;
constexpr int place_side = 8;
constexpr int far_side = 32;
constexpr int near_side = 4;
constexpr int extent_side = 10;

enum : std::uint16_t {
  each_step,
  each_extent,
  each_gap,
  first_way,
  first_far = first_way + way_side * way_side,
  first_extent = first_far + far_side * near_side,
  first_place = first_extent + extent_side * extent_side,
  first_tuple = first_place + plane_count * place_side * place_side * triple_alphabet.blank(),
};

constexpr std::uint32_t cut_off(int number, int side) noexcept {
  return std::min(number, side - 1);
}

/// The feature of a tile's `way` from `place`, which is measured from the blank's home.
std::uint32_t place_feature(int plane, Offset place, Offset way) {
  const auto outwards = [](int from, int steps) {
    return from == 0 ? std::abs(steps) : from < 0 ? -steps : steps;
  };
  way = {outwards(place.x, way.x), outwards(place.y, way.y)};
  place = {std::abs(place.x), std::abs(place.y)};
  if (std::pair{place.x, way.x} < std::pair{place.y, way.y}) {
    std::swap(place.x, place.y);
    std::swap(way.x, way.y);
  }
  const std::uint32_t row = (plane * place_side + cut_off(place.x, place_side)) * place_side +
                            cut_off(place.y, place_side);
  return first_place + row * triple_alphabet.blank() + triple_alphabet.symbol(way);
}

/// One plane of a board, in the alphabet of each radius.
struct Planes {
  Planes(const ScoreFrame& frame, const Homes& homes, int plane) {
    for (int radius = 1; radius <= pair_alphabet.radius; ++radius)
      by_radius[radius - 1].symbols.fill(Alphabet{radius}.wall());
    for (int cell = 0; cell < frame.size.cells(); ++cell) {
      const Offset from = frame.at(plane == cell_plane ? cell : homes[cell]);
      const Offset to = frame.at(plane == cell_plane ? homes[cell] : cell);
      for (int radius = 1; radius <= pair_alphabet.radius; ++radius) {
        const Alphabet alphabet{radius};
        by_radius[radius - 1].symbols[Plane::place(from)] =
            homes[cell] == frame.blank_home ? alphabet.blank() : alphabet.symbol(to - from);
      }
    }
  }

  std::array<Plane, pair_alphabet.radius> by_radius{};
};

/// For every place of `tuple` that covers one of the `changes`.
template <std::size_t Cells>
void add_placed_terms(const Tuple& tuple, std::uint32_t first, const Plane& added,
                      const Plane& taken, std::span<const int> changes, Terms& terms) {
  std::array<int, Cells> steps{};
  std::ranges::transform(tuple.cells, steps.begin(), Plane::step);
  const auto feature_at = [&, radix = tuple.alphabet.size()](const Plane& plane, int anchor) {
    int filling = 0;
#pragma GCC unroll 4
    for (const int step : steps) filling = filling * radix + plane.symbols[anchor + step];
    return first + tuple.features[filling];
  };
  const std::size_t before = terms.size();
  terms.resize(before + 2 * Cells * changes.size());
  Term* next = terms.data() + before;
  std::array<bool, sizeof(Plane)> is_listed{};
  for (const int change : changes) {
    for (const int step : steps) {
      next[0] = {feature_at(added, change - step), 1};
      next[1] = {feature_at(taken, change - step), -1};
      next += std::exchange(is_listed[change - step], true) ? 0 : 2;
    }
  }
  terms.resize(next - terms.data());
}

void add_tuple_terms(const ScoreFrame& frame, const Homes& one, const Homes& other, int plane,
                     Terms& terms) {
  const Planes added(frame, one, plane);
  const Planes taken(frame, other, plane);
  std::vector<int> changes;
  for (int cell = 0; cell < frame.size.cells(); ++cell) {
    if (one[cell] != other[cell])
      changes.push_back(Plane::place(frame.at(plane == cell_plane ? cell : one[cell])));
  }
  constexpr std::array adders{add_placed_terms<2>, add_placed_terms<3>, add_placed_terms<4>};
  for (const Tuple& tuple : Tuples::get().all) {
    const int level = tuple.alphabet.radius - 1;
    adders[tuple.cells.size() - 2](tuple, Tuples::get().first_feature(plane),
                                   added.by_radius[level], taken.by_radius[level], changes, terms);
  }
}

void add_all_side_terms(const ScoreFrame& frame, const Homes& homes, int count, Terms& terms) {
  Offset least;
  Offset most;
  Offset blank;
  for (int cell = 0; cell < frame.size.cells(); ++cell) {
    const Offset place = frame.at(cell) - frame.at(frame.blank_home);
    if (homes[cell] == frame.blank_home) {
      blank = place;
    } else if (homes[cell] != cell) {
      least = {std::min(least.x, place.x), std::min(least.y, place.y)};
      most = {std::max(most.x, place.x), std::max(most.y, place.y)};
    }
  }
  ScoreFrame::add_side_terms(-least.x, -blank.x, count, terms);
  ScoreFrame::add_side_terms(-least.y, -blank.y, count, terms);
  ScoreFrame::add_side_terms(most.x, blank.x, count, terms);
  ScoreFrame::add_side_terms(most.y, blank.y, count, terms);
}

}  // namespace

const Tuples& Tuples::get() {
  static const Tuples tuples = [] {
    // Feature 0 stands for a filling that has no number yet.
    Tuples result{.all = {}, .features_per_plane = 1};
    for (int across = 1; across <= pair_reach; ++across) {
      for (int down = 0; down <= std::min(across, pair_reach - across); ++down)
        add_shape(result, {{0, 0}, {across, down}}, pair_alphabet);
    }
    add_shape(result, {{0, 0}, {0, 1}, {1, 0}}, triple_alphabet);
    add_shape(result, {{0, 0}, {0, 1}, {1, 0}, {1, 1}}, square_alphabet);
    return result;
  }();
  return tuples;
}

std::uint32_t Tuples::first_feature(int plane) const noexcept {
  return first_tuple + plane * features_per_plane;
}

std::size_t feature_count() { return Tuples::get().first_feature(plane_count); }

void ScoreFrame::add_tile_terms(int home, int cell, int count, Terms& terms) const {
  if (home == cell || home == blank_home) return;
  const Offset way = at(home) - at(cell);
  const Offset home_place = at(home) - at(blank_home);
  const int longer = std::max(std::abs(way.x), std::abs(way.y));
  terms.push_back({each_step, count * way.steps()});
  for (const std::uint32_t feature :
       {first_way + cut_off(longer, way_side) * way_side + cut_off(way.steps() - longer, way_side),
        first_far + cut_off(home_place.steps(), far_side) * near_side +
            cut_off(way.steps() - 1, near_side),
        place_feature(cell_plane, at(cell) - at(blank_home), way),
        place_feature(home_plane, home_place, Offset{} - way)})
    terms.push_back({feature, count});
}

void ScoreFrame::add_side_terms(int extent, int blank, int count, Terms& terms) {
  const int gap = extent - blank;
  terms.push_back({each_extent, count * extent});
  terms.push_back({each_gap, count * std::abs(gap)});
  terms.push_back({first_extent + cut_off(extent, extent_side) * extent_side +
                       cut_off(std::max(gap + 1, 0), extent_side),
                   count});
}

void ScoreFrame::add_difference(const Homes& one, const Homes& other, Terms& terms) const {
  for (int cell = 0; cell < size.cells(); ++cell) {
    if (one[cell] == other[cell]) continue;
    add_tile_terms(one[cell], cell, 1, terms);
    add_tile_terms(other[cell], cell, -1, terms);
  }
  add_all_side_terms(*this, one, 1, terms);
  add_all_side_terms(*this, other, -1, terms);
  for (int plane = 0; plane < plane_count; ++plane)
    add_tuple_terms(*this, one, other, plane, terms);
}

}  // namespace tilepdb::detail
