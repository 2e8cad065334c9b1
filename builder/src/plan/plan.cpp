#include "plan/plan.hpp"

#include <fmt/format.h>

#include <set>

#include "automaton/learn.hpp"
#include "bfs/border.hpp"
#include "bfs/counting.hpp"
#include "bfs/spread_bytes.hpp"
#include "file/description.hpp"
#include "index/encodings.hpp"
#include "index/placement.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::uint64_t program_bytes = 16 << 20;
constexpr std::uint64_t message_passing_bytes = 16 << 20;
constexpr std::uint64_t bytes_per_thread = 2 << 20;
constexpr std::uint64_t graph_bytes_per_cohort = 32;
constexpr std::uint64_t graph_bytes_per_edge = 6;
/// Larger values are held only if that leaves half the memory to the file's pages.
constexpr std::uint64_t modest_values = std::uint64_t{4} << 30;

Saturating product(int first, int last) {
  Saturating result = 1;
  for (int factor = first; factor <= last; ++factor) result = result * factor;
  return result;
}

struct TableSize {
  Saturating cohorts;
  Saturating stored_cohorts;
  Saturating entries;
  Saturating index_bytes;
  TableNeeds needs;
};

// With one spare tile, a classic entry is reachable through either free cell. Its two halves differ
// exactly when those cells have the same colour.
Saturating classic_entries(int cells, int tiles) {
  if (tiles < cells - 2) return product(cells - tiles + 1, cells);
  const std::uint64_t same_colour = binomials[cells / 2][2] + binomials[(cells + 1) / 2][2];
  return product(3, tiles) * (binomials[cells][tiles] + (tiles == cells - 2 ? same_colour : 0));
}

TableSize size_table(const Contents& contents, int tiles, Saturating regions) {
  const Size size = contents.goal.size();
  const int cells = size.cells();
  const bool disjoint = contents.kind == Kind::disjoint;
  const Saturating sets = binomials[cells][tiles];
  const Saturating cohorts = disjoint ? regions : sets * (cells - tiles);
  const Saturating blocks = product(inner_tiles + 1, tiles);
  const Puzzle puzzle = puzzle_of(contents);
  const int lines = size.width + size.height;
  const Saturating edges =
      Saturating(puzzle.has_runs() ? cells * (lines - 2) : 4 * cells - 2 * lines) *
      (disjoint ? binomials[cells - 2][tiles - 1] : binomials[cells - 1][tiles]);
  const Saturating steps = blocks * tiles * std::min(tiles, 2 * size.width) *
                           (puzzle.has_runs() ? size.height - 1 : 1) * sizeof(BlockStep);

  TableSize result{.cohorts = cohorts,
                   .stored_cohorts = contents.classic ? sets : cohorts,
                   .index_bytes = disjoint ? sets * Cohorts::record_bytes(size) : 0};
  // Parity rules out half the orders unless two spare tiles can be exchanged.
  result.entries = contents.classic ? classic_entries(cells, tiles)
                                    : cohorts * product(tiles < cells - 2 ? 2 : 3, tiles);
  result.needs = {
      .reached = (cohorts * blocks * CohortGraph::layers_in(puzzle) * sizeof(Word)).value(),
      .values = (result.stored_cohorts * blocks * bytes_per_block(contents.kind, contents.encoding))
                    .value(),
      .graph = (cohorts * graph_bytes_per_cohort + edges * graph_bytes_per_edge + steps +
                result.index_bytes)
                   .value()};
  return result;
}

// Every rank has the whole graph. Its share may exceed an even one by the cohorts of one set, and
// its last look at a window may borrow every neighbour of a cohort.
TableNeeds needs_of_a_rank(const Contents& contents, int tiles, const TableSize& whole, int ranks) {
  if (ranks == 1) return whole.needs;
  const Saturating blocks = product(inner_tiles + 1, tiles);
  const std::uint64_t cohorts = whole.cohorts.value();
  const int free_cells = contents.goal.size().cells() - tiles;
  const Size size = contents.goal.size();
  const Puzzle puzzle = puzzle_of(contents);
  const int layers = CohortGraph::layers_in(puzzle);
  const int most_moves =
      puzzle.has_runs() ? size.width + size.height : 4 * std::min(tiles, free_cells);
  const Saturating own = std::min(cohorts, cohorts / ranks + free_cells);
  const std::uint64_t reached = (own * blocks * layers * sizeof(Word)).value();
  const Saturating values = own * blocks * bytes_per_block(contents.kind, contents.encoding);
  const Saturating exchanging =
      Saturating(Border::window_bytes(reached)) * 2 * Border::borrowed_windows +
      blocks * sizeof(Word) * 2 * layers * most_moves + whole.cohorts * sizeof(Cohort) +
      message_passing_bytes;
  return {.reached = reached,
          .values = std::min(whole.needs.values, values.value()),
          .graph = (exchanging + SpreadBytes::piece_bytes + whole.needs.graph).value()};
}

// Learning should cost less than the tables do. Small tables serve only small searches, and so do
// those that leave most tiles out, which are better kept small for sharing.
int automaton_depth_for(const Contents& contents, std::uint64_t entries) {
  // A multi-tile search uses none, since what is shorter by single steps need not be by its moves.
  if (puzzle_of(contents).has_runs()) return 2;
  if (entries < 1'000'000) return 8;
  CellSet covered = 0;
  for (const std::vector<TableUse>& partition : contents.partitions) {
    for (const TableUse use : partition) covered |= contents.homes(use);
  }
  if (2 * count_cells(covered) < contents.goal.size().cells()) return 10;
  return entries < 200'000'000 ? 12 : 14;
}

void plan_memory(Plan& plan, const BuildOptions& options) {
  BuildPlan& summary = plan.summary;
  plan.is_memory_given = options.memory != 0;
  summary.memory_limit = plan.is_memory_given ? options.memory : available_memory();
  plan.overhead = program_bytes + bytes_per_thread * thread_count(options.control.threads) +
                  learning_bytes(plan.contents.goal.size(), plan.automaton_depth);
  for (TableNeeds& needs : plan.needs) {
    const Saturating searching = Saturating(plan.overhead) + needs.reached + needs.graph;
    const std::uint64_t holding = (searching + needs.values).value();
    needs.streamed = holding > summary.memory_limit / (needs.values > modest_values ? 2 : 1);
    summary.memory_bytes =
        std::max(summary.memory_bytes, needs.streamed ? searching.value() : holding);
  }
}

}  // namespace

// Placing the tiles one by one takes at most six moves for each step of each, and a few to finish.
int level_bound(Size size, int tiles) noexcept {
  return (tiles + 1) * (6 * (size.width + size.height) + 20);
}

Plan make_plan(const Contents& contents, const BuildOptions& options, int ranks) {
  Plan plan{.contents = contents};
  const Size size = contents.goal.size();
  const std::vector<Saturating> regions =
      count_regions(size, std::ranges::max(contents.tables, {}, &StoredTable::tiles).tiles());

  Saturating entries;
  Saturating file_bytes;
  std::set<int> indexed;
  for (StoredTable& table : plan.contents.tables) {
    const TableSize sized = size_table(contents, table.tiles(), regions[table.tiles()]);
    table.cohorts = static_cast<Cohort>(sized.stored_cohorts.value());
    plan.beyond_format |= table.tiles() > max_pattern_tiles ||
                          sized.cohorts.value() >= std::numeric_limits<Cohort>::max();
    plan.needs.push_back(needs_of_a_rank(contents, table.tiles(), sized, ranks));
    plan.summary.tables.push_back(
        {tiles_on(contents.goal, table.homes), sized.entries.value(), sized.needs.values});
    entries += sized.entries;
    const std::uint64_t checksums = sized.needs.values / chunk_bytes * 8;
    file_bytes += Saturating(sized.needs.values) + checksums + 2 * section_alignment +
                  8 * level_bound(size, table.tiles());
    if (!contents.classic && indexed.insert(table.tiles()).second) file_bytes += sized.index_bytes;
  }
  plan.automaton_depth = automaton_depth_for(contents, entries.value());
  plan.strict_automaton_depth = std::min(plan.automaton_depth, 10);
  plan.summary.entries = entries.value();
  plan.summary.file_bytes = (file_bytes + automaton_bytes_bound(plan.automaton_depth) +
                             8 * section_alignment + contents.partitions.size() * 3 * size.cells())
                                .value();
  plan_memory(plan, options);
  return plan;
}

void Plan::require_room(std::uint64_t memory) const {
  if (memory > summary.memory_limit) {
    const std::string need =
        fmt::format("these tables need {} of memory and {} of disk", readable_bytes(memory),
                    readable_bytes(summary.file_bytes));
    if (!is_memory_given) {
      throw LimitError(
          fmt::format("{}, but {}. Smaller patterns need less", need, memory_shortage(memory)));
    }
    throw LimitError(
        fmt::format("{}, but only {} of memory is allowed. Use smaller patterns, or allow more",
                    need, readable_bytes(summary.memory_limit)),
        {{"memory"}});
  }
  if (beyond_format) {
    throw LimitError(
        fmt::format("a table holds at most {} tiles and 2^32 cohorts. Use smaller patterns",
                    max_pattern_tiles));
  }
}

}  // namespace tilepdb::detail

namespace tilepdb {

Encoding usual_encoding(const Spec& spec) noexcept {
  return detail::usual_encoding(spec.classic, spec.metric);
}

BuildPlan plan_build(const Spec& spec, const BuildOptions& options) {
  return detail::make_plan(detail::choose_tables(spec), options).summary;
}

}  // namespace tilepdb
