#pragma once

#include <optional>

#include "tilepdb/progress.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// Finds true distances: without tables while that is quick, and then with the default database.
class DistanceFinder {
 public:
  /// No database is built for a board of more than `most_database_cells`. `building` follows and
  /// steers a build.
  DistanceFinder(const Board& goal, int most_database_cells, JobControl building = {},
                 Metric metric = Metric::single);

  /// Nothing if `control` ended the search first.
  std::optional<int> find(const Board& board, const SearchControl& control);

 private:
  Solver solver_;
  Metric metric_;
  JobControl building_;
  bool can_upgrade_;
  /// Table-free searching may take this much longer before a database is worth building.
  std::chrono::duration<double> patience_{1};
};

}  // namespace tilepdb::detail
