#include "table_series.hpp"

#include <fmt/format.h>

#include <numeric>

#include "machine/resources.hpp"

namespace tilepdb::detail {

TableSeries::TableSeries(const Plan& plan, const JobControl& control, std::string_view verb,
                         Ranks& ranks)
    : plan_(plan),
      control_(control),
      verb_(verb),
      ranks_(ranks),
      threads_(thread_count(control.threads)) {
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
  graph_.emplace(puzzle_of(contents), tiles, contents.kind, threads_);
  shares_.emplace(*graph_, ranks_.count(), ranks_.count_here() == ranks_.count());
  return *graph_;
}

const CohortShares& TableSeries::shares_for(std::size_t table) {
  graph_for(table);
  return *shares_;
}

std::vector<std::uint64_t> TableSeries::search(
    std::size_t table, const FreshSink& sink,
    const std::function<void(TableSearch&)>& before_level) {
  const Contents& contents = plan_.contents;
  const std::string activity =
      fmt::format("{} table {} of {}", verb_, tables_done_ + 1, contents.tables.size());
  const auto work = static_cast<double>(plan_.needs[table].reached);
  const CohortShares& shares = shares_for(table);
  TableSearch search(graph_for(table), shares, ranks_,
                     Placement::home(contents.tables[table].homes, contents.goal.blank()),
                     contents.classic, threads_, sink);
  while (true) {
    if (before_level) before_level(search);
    if (!search.advance(before_level ? std::stop_token() : control_.stop)) break;
    // Measuring progress takes every rank, whichever shows it.
    if (!control_.on_progress && ranks_.count() == 1) continue;
    const double fraction = (work_done_ + work * search.progress()) / work_;
    if (control_.on_progress) control_.on_progress({activity, fraction});
  }
  skip(table);
  return search.histogram();
}

void TableSeries::skip(std::size_t table) {
  ++tables_done_;
  work_done_ += static_cast<double>(plan_.needs[table].reached);
}

}  // namespace tilepdb::detail
