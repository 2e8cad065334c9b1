#pragma once

#include <array>
#include <span>
#include <vector>

#include "file/table.hpp"
#include "tilepdb/estimator.hpp"

namespace tilepdb::detail {

/// A board with each tile named by its goal cell: [home] is the cell where that tile stands now.
/// In these terms renaming the tiles is free, and the dual board is the inverse permutation.
using TilePositions = std::array<Cell, max_cells>;

/// One table, seen under one symmetry, so that it follows one pattern of the board.
struct View {
  const Table* table = nullptr;
  int table_number = 0;
  CellSet homes = 0;
  /// The tiles whose moves change the entry.
  CellSet watched = 0;
  /// The home of each of the table's tiles.
  Slots tile_homes{};
  /// The table's cell for each of the board's.
  std::array<Cell, max_cells> table_cell{};

  Placement placement(const TilePositions& where, Cell blank) const noexcept {
    Placement result{.tiles = table->goal().tiles, .blank = table_cell[blank]};
    for (int tile = 0; tile < result.tiles; ++tile) {
      result.cells[tile] = table_cell[where[tile_homes[tile]]];
    }
    return result;
  }
};

/// One lower bound: views that share no tile, and the Manhattan distance of the loose tiles.
struct Sum {
  std::vector<std::uint32_t> views;
  CellSet loose = 0;
  int database = 0;
  int partition = 0;
  bool mirrored = false;
};

/// Every distinct view and sum that some databases offer for the goals with one blank cell.
class LookupSet {
 public:
  /// Each database must serve such goals, and outlive this. `lookups.dual` is not looked at.
  LookupSet(const std::vector<Database>& databases, Size size, int blank_home, Lookups lookups);

  /// Up to `most` sums for a blank cell that the databases' own partitions do not serve: ways to
  /// cover the other cells with images of the disjoint tables. There may be none.
  static LookupSet from_covers(const std::vector<Database>& databases, Size size, int blank_home,
                               std::size_t most);

  /// These sums, under the same numbers, and after them those of `more` that are new.
  LookupSet joined_with(const LookupSet& more) const;
  /// Only the given sums, with the views that they need.
  LookupSet subset(std::span<const std::size_t> sums) const;
  /// The numbers of the first sums, up to `count`.
  std::vector<std::size_t> leading_sums(std::size_t count) const;
  LookupSet leading(std::size_t count) const { return subset(leading_sums(count)); }

  const Grid& grid() const noexcept { return grid_; }
  Cell blank_home() const noexcept { return blank_home_; }
  const std::vector<View>& views() const noexcept { return views_; }
  const std::vector<Sum>& sums() const noexcept { return sums_; }
  /// The views that watch the tile that belongs on `home`.
  const std::vector<std::uint32_t>& watchers(Cell home) const noexcept { return watchers_[home]; }

  /// Fills `distances`, one for each view, or for up to `count` of them from `first` on.
  void look_up(const TilePositions& where, Distance* distances, std::size_t first = 0,
               std::size_t count = SIZE_MAX) const;
  /// Brings `distances` up to date after the tile that belongs on `moved` has slid.
  void update(const TilePositions& where, Cell moved, Distance* distances) const;
  void update_view(std::uint32_t number, const TilePositions& where, Distance* distances) const {
    const View& view = views_[number];
    distances[number] = static_cast<Distance>(
        view.table->distance(view.placement(where, where[blank_home_]), distances[number]));
  }

  int loose_distance(const Sum& sum, const TilePositions& where) const noexcept {
    int steps = 0;
    for (CellSet left = sum.loose; left != 0; left &= left - 1) {
      steps += grid_.steps_between(first_cell(left), where[first_cell(left)]);
    }
    return steps;
  }
  int total(const Sum& sum, const TilePositions& where, const Distance* distances) const noexcept {
    int result = loose_distance(sum, where);
    for (const std::uint32_t view : sum.views) result += distances[view];
    return result;
  }
  int largest_total(const TilePositions& where, const Distance* distances) const noexcept {
    int largest = 0;
    for (const Sum& sum : sums_) largest = std::max(largest, total(sum, where, distances));
    return largest;
  }

 private:
  LookupSet(const Grid& grid, Cell blank_home) : grid_(grid), blank_home_(blank_home) {}

  void add_covers(CellSet uncovered, Sum& partial, std::size_t most, int& patience);
  std::uint32_t add_view(const View& view);
  View make_view(const Table& table, int table_number, Symmetry to_table) const;

  Grid grid_;
  Cell blank_home_;
  std::vector<View> views_;
  std::vector<Sum> sums_;
  std::array<std::vector<std::uint32_t>, max_cells> watchers_;
};

}  // namespace tilepdb::detail
