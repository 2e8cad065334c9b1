#pragma once

#include <optional>
#include <vector>

#include "bfs/table_search.hpp"
#include "plan/plan.hpp"

namespace tilepdb::detail {

/// Searches a plan's tables one after another, with one measure of progress for them all.
class TableSeries {
 public:
  /// `verb` begins each activity, as in "building table 1 of 2".
  TableSeries(const Plan& plan, const JobControl& control, std::string_view verb,
              Ranks& ranks = lone_rank());

  int threads() const noexcept { return threads_; }

  /// The tables by falling size: those of one size share a graph, and the disk catches up with the
  /// large ones while the small ones are searched.
  std::vector<std::size_t> order() const;

  /// Valid until a table of another size is asked for.
  const CohortGraph& graph_for(std::size_t table);
  const CohortShares& shares_for(std::size_t table);

  /// Reports this rank's entries of `table` to `sink`, and returns the histogram. If there is a
  /// `before_level`, it is left to that to heed a stop, so that no level is broken off.
  std::vector<std::uint64_t> search(std::size_t table, const FreshSink& sink,
                                    const std::function<void(TableSearch&)>& before_level = {});
  /// Counts a table as done.
  void skip(std::size_t table);

 private:
  const Plan& plan_;
  const JobControl& control_;
  std::string_view verb_;
  Ranks& ranks_;
  int threads_;
  std::optional<CohortGraph> graph_;
  std::optional<CohortShares> shares_;
  std::size_t tables_done_ = 0;
  double work_done_ = 0;
  double work_ = 0;
};

}  // namespace tilepdb::detail
