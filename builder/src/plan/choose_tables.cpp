#include "plan/plan.hpp"

#include <fmt/format.h>

#include <map>

#include "index/encodings.hpp"
#include "index/placement.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

void check_fits_puzzle(const Spec& spec, const Puzzle& puzzle) {
  if (puzzle.has_parity() && spec.encoding == Encoding::trit) {
    throw InputError(
        "the trit encoding is for the multi-tile metric. Single-tile tables need only a bit",
        {{"encoding", "bit"}, {"metric", "multi"}});
  }
  if (!puzzle.admits_sums() && (spec.kind == Kind::disjoint || spec.classic)) {
    throw InputError(
        "a multi-tile move can carry tiles of several patterns, so their distances do not add up, "
        "and there are no disjoint or classic tables. Use non-additive ones",
        {spec.classic ? Remedy{"classic", "", Remedy::Action::leave_out}
                      : Remedy{"kind", "non-additive"}});
  }
  if (!puzzle.has_parity() && encoding_of(spec) < Encoding::byte) {
    throw InputError(
        fmt::format("the {} encoding rests on parity, which multi-tile moves lack. Use another",
                    to_string(*spec.encoding)),
        {{"encoding", "trit"}, {"encoding", "byte"}});
  }
}

void check_settings(const Spec& spec) {
  const Puzzle puzzle = puzzle_of(spec);
  check_fits_puzzle(spec, puzzle);
  const Size size = spec.goal.size();
  if (size.cells() > max_cells) {
    throw InputError(
        fmt::format("a {} board has {} cells, and databases serve at most {}. Solve it without one",
                    to_string(size), size.cells(), max_cells),
        {{"heuristic", "linear-conflict"}, {"quick"}});
  }
  if (spec.kind == Kind::full && size.cells() > max_full_cells) {
    const std::string smaller = puzzle.admits_sums() ? "disjoint" : "non-additive";
    throw InputError(
        fmt::format("a {} board has {} cells, and full tables serve at most {}. Use {} tables",
                    to_string(size), size.cells(), max_full_cells, smaller),
        {{"kind", smaller}});
  }
  if (spec.classic && spec.kind != Kind::disjoint) {
    throw InputError(
        "only disjoint tables can be classic. Ask for one or the other",
        {{"classic", "", Remedy::Action::leave_out}, {"kind", "", Remedy::Action::leave_out}});
  }
  if (spec.classic && spec.encoding == Encoding::bit) {
    throw InputError(
        "a move can change a classic table's value by more than one, which the bit encoding cannot "
        "hold. Use a wider encoding",
        {{"encoding", "nibble"}, {"encoding", "byte"}});
  }
}

CellSet homes_of(const Pattern& pattern, const Board& goal) {
  if (pattern.empty()) throw InputError("a pattern is empty. List its tiles, as in 1,2,3");
  CellSet homes = 0;
  for (const int tile : pattern) {
    if (tile < 1 || tile >= goal.size().cells()) {
      throw InputError(
          fmt::format("tile {} is out of range: a pattern on a {} board takes tiles 1 to {}{}",
                      tile, to_string(goal.size()), goal.size().cells() - 1,
                      tile == 0 ? ", and never lists the blank" : ""));
    }
    const auto home =
        static_cast<int>(std::ranges::find(goal.tiles(), tile) - goal.tiles().begin());
    if (contains(homes, home)) {
      throw InputError(fmt::format("the pattern {} lists tile {} twice. List it once",
                                   joined(pattern, ","), tile));
    }
    homes |= only(home);
  }
  return homes;
}

std::vector<CellSet> disjoint_homes(const Partition& partition, const Board& goal) {
  if (partition.empty()) throw InputError("a partition is empty. Give it at least one pattern");
  std::vector<CellSet> patterns;
  CellSet covered = 0;
  for (const Pattern& pattern : partition) {
    const CellSet homes = patterns.emplace_back(homes_of(pattern, goal));
    if ((covered & homes) != 0) {
      throw InputError(fmt::format("patterns overlap: tile {} is in two, so its moves would count "
                                   "twice. Take it out of one, or make the tables non-additive",
                                   goal[first_cell(covered & homes)]),
                       {{"kind", "non-additive"}});
    }
    covered |= homes;
  }
  return patterns;
}

std::vector<std::vector<CellSet>> partition_homes(const Spec& spec) {
  std::vector<std::vector<CellSet>> partitions;
  for (const Partition& partition : spec.partitions) {
    if (spec.kind == Kind::disjoint) {
      partitions.push_back(disjoint_homes(partition, spec.goal));
    } else {
      for (const Pattern& pattern : partition) partitions.push_back({homes_of(pattern, spec.goal)});
    }
  }
  if (spec.kind == Kind::full) {
    const std::vector<std::vector<CellSet>> whole{
        {Grid(spec.goal.size()).all() ^ only(spec.goal.blank())}};
    if (partitions.empty()) partitions = whole;
    if (partitions != whole)
      throw InputError("a full table follows every tile, so it takes no pattern",
                       {{"pattern", "", Remedy::Action::leave_out}});
  }
  if (partitions.empty())
    throw InputError("there is no pattern to build. List its tiles, or choose a preset",
                     {{"pattern"}, {"preset"}});
  return partitions;
}

}  // namespace

Contents choose_tables(const Spec& spec) {
  check_settings(spec);
  Contents contents{spec.goal, spec.kind, spec.classic, encoding_of(spec), spec.metric};
  const Size size = spec.goal.size();
  std::map<CellSet, TableUse> served;
  const auto add_table = [&](CellSet homes) {
    const auto table = static_cast<std::uint16_t>(contents.tables.size());
    contents.tables.push_back({.homes = homes});
    for (const Symmetry symmetry : symmetries_between(size, size)) {
      const TableUse use{table, symmetry};
      if (serves_image(spec.goal, spec.kind, homes, symmetry))
        served.emplace(contents.homes(use), use);
    }
  };
  for (const std::vector<CellSet>& patterns : partition_homes(spec)) {
    std::vector<TableUse>& uses = contents.partitions.emplace_back();
    for (const CellSet homes : patterns) {
      if (!served.contains(homes)) add_table(homes);
      uses.push_back(served.at(homes));
    }
    if (contents.tables.size() > max_tables || contents.partitions.size() > max_partitions) {
      throw InputError(
          fmt::format("a file holds at most {} tables and {} partitions. Build several, "
                      "and use them together",
                      max_tables, max_partitions));
    }
  }
  return contents;
}

}  // namespace tilepdb::detail
