#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <stop_token>

#include "tilepdb/batch.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb {

namespace detail {
class Ranks;
}

/// The processes that share builds and batches. They are called ranks, and are numbered from 0.
/// Rank 0 is the root, which alone reads the boards and writes the results.
///
/// Every rank must call the members that are not `const` in the same order, from one thread at a
/// time. If one of them throws, the other ranks may be left waiting: report the error, then
/// `abort`. Where their options leave the threads or a build's memory at 0, a rank takes its share
/// of its machine.
class Cluster {
 public:
  /// What the ranks have used since they joined.
  struct Usage {
    /// The peak memory of the rank that took most.
    std::uint64_t peak_bytes = 0;
    /// By all ranks together.
    std::uint64_t bytes_sent = 0;
  };

  /// This process alone, without MPI.
  Cluster();
  /// Joins the ranks that mpirun started, which a process can do once. `module` is tilepdb-mpi.so,
  /// the only part of tilepdb that links MPI. By default it is looked for beside the running
  /// program, and where it would be if the program were installed with tilepdb's own. Throws
  /// InputError if it is missing, or its MPI is not the launcher's or does not allow threads.
  static Cluster join_mpi(const std::filesystem::path& module = {});
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  /// Waits for all ranks to get here, and leaves MPI.
  ~Cluster();

  int rank() const noexcept;
  int size() const noexcept;
  bool is_root() const noexcept { return rank() == 0; }
  /// This rank's share of its machine's cores.
  int threads() const noexcept { return threads_; }

  /// As the function of that name, with the memory that each rank needs. If `ranks` is above 0, it
  /// plans for that many instead of `size()`.
  BuildPlan plan_build(const Spec& spec, const BuildOptions& options = {}, int ranks = 0) const;
  /// As the function of that name. Only the root need see the checkpoint.
  Spec resolve_spec(const SpecRequest& request, const BuildOptions& options = {});
  /// As `build`, or as `build_packed` if `path` ends in .zst, with the tables spread over the
  /// ranks' memory. The bytes are the same. Throws InputError if the ranks' specs differ.
  void build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options = {});

  /// As the function of that name, on the threads of all ranks. Each brings its own engine. Of
  /// another rank's batch than the root's, only `control` is used. A stop on any rank, through its
  /// control or through `stop`, is passed on to `stop` on all of them. Throws InputError if the
  /// ranks' options differ, and DatabaseError if their databases do.
  void solve_batch(const Engine& engine, const Batch& batch, std::stop_source stop = {});

  Usage usage();

  /// Ends every rank at once, this one too, with this exit code.
  void abort(int code) const;

 private:
  explicit Cluster(std::unique_ptr<detail::Ranks> joined);
  detail::Ranks& ranks() const noexcept;
  BuildOptions with_own_share(BuildOptions options) const;

  /// Null without MPI.
  std::unique_ptr<detail::Ranks> joined_;
  int threads_;
};

}  // namespace tilepdb
