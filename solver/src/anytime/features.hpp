#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "index/grid.hpp"

// The learned score guesses how many moves a board needs. It is no bound: it only orders a beam.
// It is a weighted count of features, none of which names a size or a goal:
//
// - Tuples, as in an n-tuple network: how far, and which way, the tiles of two to four nearby
//   cells have to go. They are read on two planes: with each tile on its cell, and on its home.
// - Each tile's own way home, and where that lies from the blank's home.
// - How far the misplaced tiles extend to each side, and where the blank is.
//
// Features that are turned or mirrored images of each other are one.

namespace tilepdb::detail {

struct Offset {
  int x = 0;
  int y = 0;

  friend constexpr Offset operator+(Offset one, Offset other) noexcept {
    return {one.x + other.x, one.y + other.y};
  }
  friend constexpr Offset operator-(Offset one, Offset other) noexcept {
    return {one.x - other.x, one.y - other.y};
  }
  friend constexpr auto operator<=>(Offset, Offset) = default;
  constexpr int steps() const noexcept { return (x < 0 ? -x : x) + (y < 0 ? -y : y); }
};

/// Names what is on a cell: a tile's way, cut off at `radius` each way, the blank, or no cell.
struct Alphabet {
  using Symbol = std::uint8_t;

  constexpr int side() const noexcept { return 2 * radius + 1; }
  constexpr Symbol blank() const noexcept { return static_cast<Symbol>(side() * side()); }
  constexpr Symbol wall() const noexcept { return blank() + 1; }
  constexpr int size() const noexcept { return wall() + 1; }
  constexpr Symbol symbol(Offset way) const noexcept {
    const auto cut = [this](int steps) {
      return steps < -radius ? 0 : steps > radius ? 2 * radius : steps + radius;
    };
    return static_cast<Symbol>(cut(way.y) * side() + cut(way.x));
  }
  constexpr Offset way(int symbol) const noexcept {
    return {symbol % side() - radius, symbol / side() - radius};
  }
  /// The same thing in this alphabet as `other` is in a `finer` one.
  constexpr Symbol from(Alphabet finer, int other) const noexcept {
    if (other >= finer.blank()) return other == finer.blank() ? blank() : wall();
    return symbol(finer.way(other));
  }

  int radius;
};

inline constexpr Alphabet pair_alphabet{3};
inline constexpr Alphabet triple_alphabet{2};
inline constexpr Alphabet square_alphabet{1};
/// The most steps between the cells of a pair. Triples and squares lie within 2x2 cells.
inline constexpr int pair_reach = 3;

/// A plane of symbols with walls round it, for a board that is no wider than it is high.
struct Plane {
  static constexpr int stride = 16;
  static constexpr int margin = pair_reach + 1;
  static constexpr int most_width = 8;
  static constexpr int most_height = max_cells / Size::min_side;

  static constexpr int step(Offset offset) noexcept { return offset.y * stride + offset.x; }
  static constexpr int place(Offset cell) noexcept { return step(cell + Offset{margin, margin}); }

  std::array<Alphabet::Symbol, std::size_t{most_height + 2 * margin} * stride> symbols;
};
inline constexpr int cell_plane = 0;
inline constexpr int home_plane = 1;
inline constexpr int plane_count = 2;

/// A tuple's shape, turned one way.
struct Tuple {
  /// In ascending order, from {0, 0}.
  std::vector<Offset> cells;
  Alphabet alphabet;
  /// For each way to fill the cells, as digits with the first cell's highest: its feature, counted
  /// from `Tuples::first_feature`.
  std::vector<std::uint16_t> features;
};

struct Tuples {
  static const Tuples& get();
  std::uint32_t first_feature(int plane) const noexcept;

  std::vector<Tuple> all;
  std::uint32_t features_per_plane = 0;
};

/// A feature, and how often it occurs.
struct Term {
  std::uint32_t feature;
  int count;
};
using Terms = std::vector<Term>;

std::size_t feature_count();

/// For each cell, the home of the tile or the blank on it.
using Homes = std::array<Cell, max_cells>;

/// All that the score knows of a goal. Its size is no wider than it is high.
struct ScoreFrame {
  Offset at(int cell) const noexcept { return {cell % size.width, cell / size.width}; }

  /// Adds the features of one tile, `count` times.
  void add_tile_terms(int home, int cell, int count, Terms& terms) const;
  /// The same for one side of the blank's home. Misplaced tiles extend `extent` cells to that side,
  /// and the blank stands `blank` cells to it.
  static void add_side_terms(int extent, int blank, int count, Terms& terms);
  /// Adds the features of `one` and takes away those of `other`. This plain form defines the score.
  void add_difference(const Homes& one, const Homes& other, Terms& terms) const;

  Size size;
  Cell blank_home;
};

}  // namespace tilepdb::detail
