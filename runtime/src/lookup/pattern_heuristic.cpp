#include "lookup/pattern_heuristic.hpp"

#include <fmt/format.h>

#include <numeric>

#include "file/database_file.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

void check_database_fits(const Database& database, const Board& goal, Lookups lookups,
                         Metric metric) {
  const std::string name = database.path().string();
  const Size size = database.goal().size();
  const Remedy build_for_size{"size", to_string(goal.size()), Remedy::Action::build};
  const Remedy leave_it_out{"database", "", Remedy::Action::leave_out};
  if (const Metric its = database.info().spec.metric; its != metric) {
    throw DatabaseError(
        fmt::format("{} counts {}-tile moves, not {}-tile ones. Use a database of that metric",
                    name, to_string(its), to_string(metric)),
        {{"metric", std::string(to_string(its))}, leave_it_out});
  }
  if (size != goal.size() && size != goal.size().transposed()) {
    throw DatabaseError(fmt::format("{} is for {} boards, not {}. Use a database of that size",
                                    name, to_string(size), to_string(goal.size())),
                        {build_for_size, leave_it_out});
  }
  if (!database.serves(goal)) {
    throw DatabaseError(
        fmt::format("{} is for the goal {}, and no mirror image brings its blank to this goal's. "
                    "Use a database for this goal",
                    name, to_string(database.goal())),
        {build_for_size, {"goal", to_string(goal), Remedy::Action::build}, leave_it_out});
  }
  if (const Encoding encoding = encoding_of(database.info().spec);
      lookups.dual && is_relative(encoding)) {
    const std::string wider(to_string(random_access_encoding(metric)));
    throw InputError(
        fmt::format("dual lookups need random access, which the {} encoding of {} lacks. Do "
                    "without them, or build or convert it to the {} encoding",
                    to_string(encoding), name, wider),
        {{"lookups", "regular,symmetry"}, {"encoding", wider, Remedy::Action::build}});
  }
}

LookupSet checked_lookups(const std::vector<Database>& databases, const Board& goal,
                          Lookups lookups, Metric metric) {
  if (databases.empty()) throw InputError("no database was given. Name one", {{"database"}});
  for (const Database& database : databases) check_database_fits(database, goal, lookups, metric);
  LookupSet direct(databases, goal.size(), goal.blank(), lookups);
  if (direct.sums().empty() && !lookups.dual) {
    throw InputError(fmt::format("{}, so nothing would be looked up. Turn the regular lookup on",
                                 lookups.symmetry ? "no symmetry keeps this goal's blank in place"
                                                  : "every lookup is off"),
                     {{"lookups", "regular"}});
  }
  return direct;
}

}  // namespace

PatternHeuristic::PatternHeuristic(const std::vector<Database>& databases, const Puzzle& puzzle,
                                   Lookups lookups)
    : databases_(databases),
      puzzle_(puzzle),
      lookups_(lookups),
      direct_(checked_lookups(databases, puzzle.goal(), lookups, puzzle.metric())) {
  for (int cell = 0; cell < puzzle.size().cells(); ++cell)
    home_[goal()[cell]] = static_cast<Cell>(cell);
  require_readable(databases_);
  for (const View& view : direct_.views()) {
    if (view.table->distance(view.table->goal()) != 0) view.table->report_damage();
  }
  if (lookups.dual) prepare_duals();
}

// A board is as far from the goal as the goal is from it. The tables can look that up only if the
// board's blank is on a cell like the goal's, so it first walks to the nearest one.
void PatternHeuristic::prepare_duals() {
  const Size size = goal().size();
  for (const Symmetry symmetry : symmetries_between(size, size)) {
    const auto cell = static_cast<Cell>(symmetry.apply(size, goal().blank()));
    duals_.try_emplace(cell, databases_, size, cell, Lookups{.symmetry = lookups_.symmetry});
  }
  for (int cell = 0; cell < size.cells(); ++cell) {
    nearest_dual_[cell] =
        std::ranges::min_element(duals_, {}, [&](const auto& dual) {
          return direct_.grid().steps_between(static_cast<Cell>(cell), dual.first);
        })->first;
  }
}

PatternHeuristic PatternHeuristic::leading() const {
  PatternHeuristic result = *this;
  const std::size_t count = std::max(leading_sums, databases_.size());
  result.direct_ = direct_.leading(count);
  for (auto& [cell, lookups] : result.duals_) lookups = lookups.leading(count);
  return result;
}

bool PatternHeuristic::is_consistent() const noexcept {
  return !lookups_.dual && std::ranges::none_of(databases_, [](const Database& database) {
    return database.info().spec.classic;
  });
}

TilePositions PatternHeuristic::positions(std::span<const Tile> tiles) const noexcept {
  TilePositions where{};
  for (std::size_t cell = 0; cell < tiles.size(); ++cell) {
    where[home_[tiles[cell]]] = static_cast<Cell>(cell);
  }
  return where;
}

PatternHeuristic::DualFrame PatternHeuristic::dual_frame(int blank) const {
  const int target = nearest_dual_[blank];
  DualFrame frame{.lookups = &duals_.at(static_cast<Cell>(target))};
  std::iota(frame.sources.begin(), frame.sources.end(), 0);
  const int width = goal().size().width;
  frame.blank_moves = puzzle_.moves_between(blank, target);
  while (blank != target) {
    const int across = target % width - blank % width;
    const int next =
        across != 0 ? blank + (across > 0 ? 1 : -1) : blank + (target > blank ? width : -width);
    std::swap(frame.sources[blank], frame.sources[next]);
    blank = next;
  }
  return frame;
}

PatternHeuristic::Dual PatternHeuristic::dual_of(std::span<const Tile> tiles) const {
  const DualFrame frame = dual_frame(static_cast<int>(std::ranges::find(tiles, 0) - tiles.begin()));
  Dual dual{.lookups = frame.lookups, .blank_steps = frame.blank_moves};
  for (std::size_t cell = 0; cell < tiles.size(); ++cell)
    dual.where[cell] = home_[tiles[frame.sources[cell]]];
  return dual;
}

int PatternHeuristic::estimate(std::span<const Tile> tiles, const TilePositions& where,
                               const Distance* state) const {
  const int direct = direct_.largest_total(where, state);
  if (!lookups_.dual) return direct;
  const Dual dual = dual_of(tiles);
  thread_local std::vector<Distance> distances;
  distances.resize(dual.lookups->views().size());
  dual.lookups->look_up(dual.where, distances.data());
  return std::max(direct,
                  dual.lookups->largest_total(dual.where, distances.data()) - dual.blank_steps);
}

int PatternHeuristic::start(std::span<const Tile> tiles, Distance* state) const {
  const TilePositions where = positions(tiles);
  direct_.look_up(where, state);
  return estimate(tiles, where, state);
}

int PatternHeuristic::step(std::span<const Tile> tiles, Tile moved, Distance* state) const {
  const TilePositions where = positions(tiles);
  direct_.update(where, home_[moved], state);
  return estimate(tiles, where, state);
}

std::vector<Explanation> PatternHeuristic::explain(std::span<const Tile> tiles) const {
  using Lookup = Explanation::Lookup;
  std::vector<Explanation> explanations;
  const auto add = [&](const LookupSet& lookups, const TilePositions& where, int blank_steps) {
    const bool is_dual = &lookups != &direct_;
    std::vector<Distance> distances(lookups.views().size());
    lookups.look_up(where, distances.data());
    for (const Sum& sum : lookups.sums()) {
      Explanation& explanation = explanations.emplace_back(
          Explanation{.database = sum.database,
                      .partition = sum.partition,
                      .lookup = is_dual        ? Lookup::dual
                                : sum.mirrored ? Lookup::symmetry
                                               : Lookup::regular,
                      .manhattan = lookups.loose_distance(sum, where),
                      .blank_steps = blank_steps,
                      .total = lookups.total(sum, where, distances.data()) - blank_steps});
      for (const std::uint32_t number : sum.views) {
        const View& view = lookups.views()[number];
        // A dual view follows whichever tiles stand on its cells.
        CellSet homes = is_dual ? 0 : view.homes;
        for (CellSet left = view.homes; is_dual && left != 0; left &= left - 1) {
          homes |= only(where[first_cell(left)]);
        }
        explanation.terms.push_back(
            {view.table_number, tiles_on(goal(), homes), distances[number]});
      }
    }
  };
  add(direct_, positions(tiles), 0);
  if (lookups_.dual) {
    const Dual dual = dual_of(tiles);
    add(*dual.lookups, dual.where, dual.blank_steps);
  }
  return explanations;
}

}  // namespace tilepdb::detail
