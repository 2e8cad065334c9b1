#include "batch/batch_plan.hpp"

#include "file/database_file.hpp"

namespace tilepdb::detail {
namespace {

/// What it adds to a view's state when the blank goes from `from` to `to`, and the tile that
/// belongs on `home` the other way.
std::uint64_t change_of(const View& view, int home, int from, int to) {
  const auto step = static_cast<std::uint64_t>(view.table_cell[to] - view.table_cell[from]);
  std::uint64_t change = step << view_state::blank_shift;
  if (contains(view.watched, home)) change -= only(view_state::distance_shift);
  if (!contains(view.homes, home)) return change;
  const auto tile = std::ranges::find(view.tile_homes, home) - view.tile_homes.begin();
  return change - (step << view_state::tile_shift(static_cast<int>(tile)));
}

/// Fills in what one move of the blank does to one view, whichever tile it slides.
void plan_slides(BatchPlan& plan, Move move, const ViewKeys& keys) {
  const LookupSet& lookups = plan.root.lookups;
  const std::size_t number = keys.view;
  const View& view = lookups.views()[number];
  const Size size = lookups.grid().size();
  // A symmetry turns a move into the same move wherever it is made, so one cell stands for all.
  const int from = neighbour(size, 0, move) < 0 ? size.cells() - 1 : 0;
  const int to = neighbour(size, from, move);
  for (int home = 0; home < size.cells(); ++home) {
    // The blank never slides, so its changes are nothing.
    if (home == lookups.blank_home()) continue;
    const unsigned slide = BatchPlan::slide(home, static_cast<unsigned>(move));
    const std::uint64_t change = change_of(view, home, from, to);
    BatchPlan::LineChange& line = plan.changes[slide * plan.body_lines + number / Line::word_count];
    line.added.words[number % Line::word_count] = change;
    if (!contains(view.watched, home)) continue;
    line.sums.words[number % Line::word_count] = keys.sums;
    for (BatchPlan::SumSet left = keys.sums; left != 0; left &= left - 1) {
      plan.probes[slide * lookups.sums().size() + std::countr_zero(left)] = {change, keys};
    }
  }
}

}  // namespace

bool BatchKit::can_serve(const PatternHeuristic& heuristic) {
  constexpr int lines_in_a_nibble = 16;
  if (heuristic.puzzle().longest_run() >= lines_in_a_nibble) return false;
  return std::ranges::all_of(heuristic.databases(), [](const Database& database) {
    return std::ranges::all_of(DatabaseFile::of(database).tables(), ReadPlan::can_read);
  });
}

BatchKit::BatchKit(const PatternHeuristic& heuristic, MoveAutomaton move_automaton,
                   std::size_t dual_sums)
    : directory(heuristic.databases()),
      automaton(move_automaton),
      puzzle(heuristic.puzzle()),
      bound_step(puzzle.bound_step()),
      most_moves(NodeHead::most_moves / (puzzle.has_runs() ? 2 : 1)) {
  if (heuristic.lookups().dual) duals.emplace(heuristic, directory, dual_sums);
}

BatchPlan::BatchPlan(SearchRoot chosen, const BatchKit& shared)
    : root(std::move(chosen)),
      kit(&shared),
      tables(shared.directory),
      has_unit_steps(shared.puzzle.has_parity()) {
  const LookupSet& lookups = root.lookups;
  const Size size = lookups.grid().size();
  const std::size_t cells = size.cells();
  std::vector<ViewKeys> keys;
  for (const View& view : lookups.views()) {
    keys.push_back(tables.add_view(*view.table));
    has_unit_steps &= tables.views.back().has_unit_steps;
    knows_goal |= view.table->kind() == Kind::disjoint;
  }
  const std::size_t view_bytes = sizeof(std::uint64_t) + (has_unit_steps ? 0 : 1);
  const std::size_t walk_bytes = root.walks ? root.walks->tables.size() : 0;
  body_lines = (keys.size() * view_bytes + cells + walk_bytes + sizeof(Line) - 1) / sizeof(Line);
  probes.resize(cells * all_moves.size() * lookups.sums().size());
  changes.resize(cells * all_moves.size() * body_lines);
  loose.resize(cells);

  for (std::size_t number = 0; number < lookups.sums().size(); ++number) {
    const Sum& sum = lookups.sums()[number];
    for (const std::uint32_t view : sum.views) keys[view].sums |= 1U << number;
    for (CellSet left = sum.loose; left != 0; left &= left - 1)
      loose[first_cell(left)] |= 1U << number;
    has_loose_tiles |= sum.loose != 0;
  }
  for (const ViewKeys& view : keys) {
    for (const Move move : all_moves) plan_slides(*this, move, view);
  }
  for (const Move move : all_moves) {
    for (int cell = 0; cell < size.cells(); ++cell) {
      const int target = neighbour(size, cell, move);
      if (target < 0) continue;
      legal_moves[cell] |= 1U << static_cast<int>(move);
      blank_steps[static_cast<int>(move)] = target - cell;
    }
  }
}

void BatchPlan::set_to_start(NodeHead& node, int bound) const {
  const LookupSet& lookups = root.lookups;
  std::fill_n(node.states(), body_lines * Line::word_count, 0);
  node = {.automaton = MoveAutomaton::start, .blank = static_cast<Cell>(root.blank())};
  for (std::size_t sum = 0; sum < lookups.sums().size(); ++sum) {
    node.slack[sum] = static_cast<std::uint8_t>((bound - root.total(sum)) / kit->bound_step);
    if (node.slack[sum] == 0) node.tight |= 1U << sum;
  }
  const std::size_t views = tables.views.size();
  const int cells = lookups.grid().size().cells();
  for (std::size_t view = 0; view < views; ++view) {
    node.states()[view] = view_state::of(lookups.views()[view].placement(root.start, node.blank),
                                         root.distances[view]);
    if (!has_unit_steps) node.homes(views)[cells + view] = static_cast<Cell>(root.distances[view]);
  }
  for (int home = 0; home < cells; ++home)
    node.homes(views)[root.start[home]] = static_cast<Cell>(home);
  if (!root.walks) return;
  for (const int axis : {WalkingLookup::rows, WalkingLookup::columns})
    walked(node)[axis] = root.walks->along(axis, node.homes(views), node.blank);
}

Moves BatchPlan::moves_to(const NodeHead& node) const {
  Moves moves;
  const int width = root.lookups.grid().size().width;
  std::array line{root.blank() / width, root.blank() % width};
  for (unsigned index = 0; index < node.depth; ++index) {
    if (!kit->puzzle.has_runs()) {
      constexpr unsigned per_byte = NodeHead::moves_per_byte;
      moves.push_back(static_cast<Move>(node.path[index / per_byte] >> index % per_byte * 2 & 3));
      continue;
    }
    const bool is_across =
        is_horizontal(MoveAutomaton::last_move(node.automaton)) == ((node.depth - index) % 2 == 1);
    const int to = node.path[index / 2] >> index % 2 * 4 & 15;
    const int steps = to - std::exchange(line[is_across ? 1 : 0], to);
    const Move forward = is_across ? Move::right : Move::down;
    append(moves, {steps > 0 ? forward : opposite(forward), std::abs(steps)});
  }
  return moves;
}

bool BatchPlan::is_goal(const NodeHead& node) const noexcept {
  const Cell* const homes = node.homes(tables.views.size());
  for (int cell = 0; cell < root.lookups.grid().size().cells(); ++cell) {
    if (cell != node.blank && homes[cell] != cell) return false;
  }
  return true;
}

}  // namespace tilepdb::detail
