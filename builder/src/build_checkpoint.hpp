#pragma once

#include <chrono>
#include <optional>

#include "bfs/spread_bytes.hpp"
#include "bfs/table_search.hpp"
#include "cluster/checkpoint_file.hpp"
#include "output/database_writer.hpp"
#include "plan/plan.hpp"

namespace tilepdb::detail {

/// What tells one build from another.
JobIdentity build_identity(const Contents& contents);

/// `today`, a default, unless `checkpoint` is of a default of release 1.0. Every rank must call it.
Spec default_to_resume(const Spec& today, const std::filesystem::path& checkpoint, Ranks& ranks);

/// Saves a build between two levels, and takes it up again on any number of ranks. Every rank makes
/// the same calls, and only the root, which has the `writer`, touches the file.
class BuildCheckpoint {
 public:
  /// Throws InputError if the file is damaged, belongs to another build or cannot be written.
  BuildCheckpoint(const Plan& plan, const BuildOptions& options, Ranks& ranks,
                  DatabaseWriter* writer);

  /// Call for each table in turn. If the checkpoint has all of it, writes it to the database and
  /// returns its histogram.
  std::optional<std::vector<std::uint64_t>> restore_finished(std::size_t table);
  /// Call before each level of a table that was not restored whole. The first call may move the
  /// search on to the saved level. On a stop, saves and throws LimitError.
  void before_level(TableSearch& search, const SpreadBytes& values);
  void note_finished(std::size_t table, const std::vector<std::uint64_t>& histogram);

 private:
  using Clock = std::chrono::steady_clock;

  struct Position {
    /// The histograms of the finished tables, in the order of building.
    std::vector<std::vector<std::uint64_t>> finished;
    /// The entries found at each level of the next table.
    std::vector<std::uint64_t> levels;

    static void fields(auto& self, auto visit) { visit(self.finished, self.levels); }
  };

  void open(const Plan& plan);
  void save(const TableSearch& search, const SpreadBytes& values);
  void schedule(Clock::duration last_save);

  const BuildOptions& options_;
  Ranks& ranks_;
  DatabaseWriter* writer_;
  JobIdentity identity_;
  std::optional<CheckpointReader> reader_;
  /// `levels` is empty unless they wait to be restored.
  Position position_;
  std::vector<std::size_t> finished_tables_;
  std::chrono::time_point<Clock, std::chrono::duration<double>> next_save_;
};

}  // namespace tilepdb::detail
