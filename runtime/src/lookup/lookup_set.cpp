#include "lookup/lookup_set.hpp"

#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "file/database_file.hpp"
#include "file/table_walk.hpp"

namespace tilepdb::detail {

LookupSet::LookupSet(const std::vector<Database>& databases, Size size, int blank_home,
                     Lookups lookups)
    : LookupSet(Grid(size), static_cast<Cell>(blank_home)) {
  std::set<std::vector<std::uint32_t>> known_sums;
  for (std::size_t database = 0; database < databases.size(); ++database) {
    const DatabaseFile& file = DatabaseFile::of(databases[database]);
    const Contents& contents = file.contents();
    // The first is the regular lookup.
    const std::vector<Symmetry> frames =
        symmetries_matching_blanks(size, blank_home, contents.goal);
    // A pattern has the same distances whichever table and symmetry serve it.
    std::map<CellSet, std::uint32_t> known_views;
    const auto view_for = [&](TableUse use, Symmetry frame) {
      const Symmetry to_table = frame.then(use.symmetry);
      const auto [place, is_new] = known_views.try_emplace(
          image(to_table.inverse(), contents.goal.size(), contents.tables[use.table].homes));
      if (is_new)
        place->second = add_view(make_view(file.tables()[use.table], use.table, to_table));
      return place->second;
    };

    for (std::size_t partition = 0; partition < contents.partitions.size(); ++partition) {
      for (const Symmetry frame : frames) {
        Sum sum{.loose = contents.kind == Kind::disjoint ? grid_.all() ^ only(blank_home) : 0,
                .database = static_cast<int>(database),
                .partition = static_cast<int>(partition),
                .mirrored = frame != frames.front()};
        if (!(sum.mirrored ? lookups.symmetry : lookups.regular)) continue;
        for (const TableUse use : contents.partitions[partition]) {
          sum.views.push_back(view_for(use, frame));
          sum.loose &= ~views_[sum.views.back()].homes;
        }
        std::vector<std::uint32_t> sorted = sum.views;
        std::ranges::sort(sorted);
        if (known_sums.insert(std::move(sorted)).second) sums_.push_back(std::move(sum));
      }
    }
  }
}

LookupSet LookupSet::from_covers(const std::vector<Database>& databases, Size size, int blank_home,
                                 std::size_t most) {
  LookupSet images(Grid(size), static_cast<Cell>(blank_home));
  std::set<CellSet> known;
  for (const Database& database : databases) {
    const std::vector<Table>& tables = DatabaseFile::of(database).tables();
    for (const Symmetry to_table : symmetries_between(size, database.goal().size())) {
      for (std::size_t number = 0; number < tables.size(); ++number) {
        const Table& table = tables[number];
        if (table.kind() != Kind::disjoint ||
            !table.is_blank_home(to_table.apply(size, blank_home)))
          continue;
        const View view = images.make_view(table, static_cast<int>(number), to_table);
        if (known.insert(view.homes).second) images.add_view(view);
      }
    }
  }
  Sum partial;
  // Many small patterns that never quite fit could take for ever.
  auto patience = static_cast<int>(std::max<std::size_t>(100'000, 100 * most));
  images.add_covers(images.grid_.all() ^ only(blank_home), partial, most, patience);
  return images.leading(most);
}

// NOLINTNEXTLINE(misc-no-recursion): one level for each pattern of a partition.
void LookupSet::add_covers(CellSet uncovered, Sum& partial, std::size_t most, int& patience) {
  if (uncovered == 0) return sums_.push_back(partial);
  for (const std::uint32_t view : watchers_[first_cell(uncovered)]) {
    if ((views_[view].homes & ~uncovered) != 0) continue;
    if (sums_.size() == most || --patience < 0) return;
    partial.views.push_back(view);
    add_covers(uncovered ^ views_[view].homes, partial, most, patience);
    partial.views.pop_back();
  }
}

View LookupSet::make_view(const Table& table, int table_number, Symmetry to_table) const {
  View view{.table = &table, .table_number = table_number};
  const Size size = grid_.size();
  for (int cell = 0; cell < size.cells(); ++cell) {
    view.table_cell[cell] = static_cast<Cell>(to_table.apply(size, cell));
  }
  for (int tile = 0; tile < table.goal().tiles; ++tile) {
    view.tile_homes[tile] =
        static_cast<Cell>(to_table.inverse().apply(to_table.apply(size), table.goal().cells[tile]));
    view.homes |= only(view.tile_homes[tile]);
  }
  view.watched = table.kind() == Kind::disjoint ? view.homes : grid_.all();
  return view;
}

std::uint32_t LookupSet::add_view(const View& view) {
  const auto number = static_cast<std::uint32_t>(views_.size());
  views_.push_back(view);
  for (CellSet left = view.watched; left != 0; left &= left - 1) {
    watchers_[first_cell(left)].push_back(number);
  }
  return number;
}

LookupSet LookupSet::joined_with(const LookupSet& more) const {
  LookupSet result = *this;
  std::map<CellSet, std::uint32_t> known_views;
  for (std::uint32_t view = 0; view < views_.size(); ++view) {
    if (views_[view].table->kind() == Kind::disjoint) known_views.emplace(views_[view].homes, view);
  }
  std::set<std::vector<std::uint32_t>> known_sums;
  const auto is_new = [&](std::vector<std::uint32_t> views) {
    std::ranges::sort(views);
    return known_sums.insert(std::move(views)).second;
  };
  for (const Sum& sum : sums_) is_new(sum.views);
  for (Sum sum : more.sums_) {
    for (std::uint32_t& view : sum.views) {
      const auto [place, is_added] = known_views.try_emplace(more.views_[view].homes);
      if (is_added) place->second = result.add_view(more.views_[view]);
      view = place->second;
    }
    if (is_new(sum.views)) result.sums_.push_back(std::move(sum));
  }
  return result;
}

LookupSet LookupSet::subset(std::span<const std::size_t> sums) const {
  LookupSet result(grid_, blank_home_);
  std::map<std::uint32_t, std::uint32_t> renumbered;
  for (const std::size_t index : sums) {
    for (std::uint32_t& view : result.sums_.emplace_back(sums_[index]).views) {
      const auto [place, is_new] = renumbered.try_emplace(view);
      if (is_new) place->second = result.add_view(views_[view]);
      view = place->second;
    }
  }
  return result;
}

std::vector<std::size_t> LookupSet::leading_sums(std::size_t count) const {
  // Databases take turns, so that a large one does not crowd out the others.
  std::vector<std::size_t> turn(sums_.size());
  for (std::size_t sum = 1; sum < sums_.size(); ++sum) {
    if (sums_[sum].database == sums_[sum - 1].database) turn[sum] = turn[sum - 1] + 1;
  }
  std::vector<std::size_t> chosen(sums_.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  std::ranges::stable_sort(chosen, {}, [&](std::size_t sum) { return turn[sum]; });
  chosen.resize(std::min(count, chosen.size()));
  return chosen;
}

void LookupSet::look_up(const TilePositions& where, Distance* distances, std::size_t first,
                        std::size_t count) const {
  std::vector<std::pair<TableWalk, Distance*>> walks;
  for (const View& view :
       std::span(views_).subspan(first, std::min(count, views_.size() - first))) {
    const Table& table = *view.table;
    const Placement placement = view.placement(where, where[blank_home_]);
    const int known = is_relative(table.encoding()) ? TableWalk::straight_distance(table, placement)
                                                    : table.distance(placement);
    if (known < 0) walks.emplace_back(TableWalk(table, placement), distances);
    *distances++ = static_cast<Distance>(known);
  }
  for (bool is_walking = true; std::exchange(is_walking, false);) {
    for (auto& [walk, distance] : walks) {
      if (walk.is_over()) continue;
      walk.step();
      is_walking = true;
    }
  }
  for (auto& [walk, distance] : walks) *distance = static_cast<Distance>(walk.finish());
}

void LookupSet::update(const TilePositions& where, Cell moved, Distance* distances) const {
  for (const std::uint32_t view : watchers_[moved]) update_view(view, where, distances);
}

}  // namespace tilepdb::detail
