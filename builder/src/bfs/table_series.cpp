#include "builder/src/bfs/table_series.hpp"

#include <fmt/core.h>

#include <numeric>

#include "runtime/src/system/resources.hpp"

namespace tilepdb::detail {

TableSeries::TableSeries(const Plan& plan, const JobControl& control, std::string_view verb)
    : plan_(plan), control_(control), verb_(verb), threads_(thread_count(control.threads)) {
  for (const TableNeeds& needs : plan.needs) work_ += static_cast<double>(needs.reached);
}

std::vector<std::size_t> TableSeries::order() const {
  std::vector<std::size_t> tables(plan_.contents.tables.size());
  std::iota(tables.begin(), tables.end(), 0);
  std::ranges::stable_sort(tables, std::greater(),
                           [&](std::size_t table) { return plan_.contents.tables[table].tiles(); });
  return tables;
}

const CohortGraph& TableSeries::graph_for(std::size_t table) {
  const Contents& contents = plan_.contents;
  const int tiles = contents.tables[table].tiles();
  if (graph_ && graph_->cohorts().tiles() == tiles) return *graph_;
  return graph_.emplace(contents.goal.size(), tiles, contents.kind, threads_);
}

std::vector<std::uint64_t> TableSeries::search(std::size_t table, const FreshSink& sink) {
  const Contents& contents = plan_.contents;
  const std::string activity =
      fmt::format("{} table {} of {}", verb_, ++tables_done_, contents.tables.size());
  const auto work = static_cast<double>(plan_.needs[table].reached);
  TableSearch search(graph_for(table),
                     Placement::home(contents.tables[table].homes, contents.goal.blank()),
                     contents.classic, threads_, sink);
  while (search.advance(control_.stop)) {
    if (control_.on_progress)
      control_.on_progress({activity, (work_done_ + work * search.progress()) / work_});
  }
  work_done_ += work;
  return search.histogram();
}

}  // namespace tilepdb::detail
