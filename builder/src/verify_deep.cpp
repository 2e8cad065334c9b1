#include <fmt/format.h>

#include "automaton/learn.hpp"
#include "bfs/counting.hpp"
#include "file/database_file.hpp"
#include "file/file_errors.hpp"
#include "output/table_encoder.hpp"
#include "table_series.hpp"
#include "tilepdb/build.hpp"

namespace tilepdb {
namespace detail {
namespace {

// The tables are taken as the file lists them, since a builder is free to choose which image of a
// pattern it stores.
Plan plan_search(const DatabaseFile& file, const BuildOptions& options) {
  Plan plan = make_plan(file.contents(), options);
  for (std::size_t table = 0; table < plan.contents.tables.size(); ++table) {
    if (plan.contents.tables[table].cohorts != file.contents().tables[table].cohorts) {
      throw damage_in(file, file.tables()[table].values(), "it has the wrong number of cohorts");
    }
    const TableNeeds& needs = plan.needs[table];
    plan.require_room((Saturating(plan.overhead) + needs.reached + needs.graph).value());
  }
  return plan;
}

void verify_index(const DatabaseFile& file, const CohortGraph& graph) {
  const std::vector<int> sizes = file.contents().indexed_sizes();
  if (sizes.empty()) return;
  const auto number = std::ranges::find(sizes, graph.cohorts().tiles()) - sizes.begin();
  const Bytes index = file.bytes(file.description().sections_of(SectionType::cohort_index)[number]);
  if (!std::ranges::equal(index, graph.index()))
    throw damage_in(file, index, "it numbers the cohorts wrongly");
}

void verify_table(const DatabaseFile& file, std::size_t table, TableSeries& series) {
  const StoredTable& stored = file.contents().tables[table];
  const Bytes values = file.tables()[table].values();
  const TableEncoder encoder(file.contents(), stored);
  const auto histogram = series.search(table, [&](int distance, std::span<const FreshRun> runs) {
    const TableEncoder::Extent extent = encoder.extent(runs);
    const Bytes range = values.subspan(extent.offset, extent.bytes);
    if (encoder.fits(distance, runs) && encoder.matches(distance, runs, range.data())) return;
    throw damage_in(file, range,
                    fmt::format("an entry whose distance is {} holds another", distance));
  });
  if (histogram != stored.histogram) throw damage_in(file, values, "its histogram is wrong");
}

void verify_automaton(const DatabaseFile& file, SectionType type, Redundancy redundancy) {
  const Bytes stored = file.bytes(file.description().sections_of(type).front());
  const int depth = MoveAutomaton(stored).depth();
  if (depth > max_automaton_depth ||
      !std::ranges::equal(stored,
                          learn_automaton(file.contents().goal.size(), depth, redundancy))) {
    throw damage_in(file, stored, "it is not the one for this board");
  }
}

}  // namespace
}  // namespace detail

void verify_deep(const Database& database, const BuildOptions& options) {
  using detail::Redundancy;
  using detail::SectionType;
  const detail::DatabaseFile& file = detail::DatabaseFile::of(database);
  detail::while_unchanged({&database, 1}, [&] {
    const detail::Plan plan = detail::plan_search(file, options);
    detail::TableSeries series(plan, options.control, "proving");
    for (const std::size_t table : series.order()) {
      detail::verify_index(file, series.graph_for(table));
      detail::verify_table(file, table, series);
    }
    detail::verify_automaton(file, SectionType::automaton, Redundancy::shorter_or_earlier);
    detail::verify_automaton(file, SectionType::strict_automaton, Redundancy::shorter);
  });
}

}  // namespace tilepdb
