#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>

#include "common/command.hpp"
#include "tilepdb/cluster.hpp"

namespace tilepdb::tools {

/// What the command line says about ranks and checkpoints.
struct ClusterSettings {
  bool mpi = false;
  std::filesystem::path checkpoint;
  std::optional<std::chrono::duration<double>> checkpoint_interval;
};

/// Declares --mpi, --checkpoint and --checkpoint-every.
void add_cluster_options(Command& command, ClusterSettings& settings);

/// Runs `work` as one of the ranks of an MPI job, or without --mpi as the only rank, and returns
/// its exit code. If it throws on any rank, that rank reports why and ends them all.
int run_job(const ClusterSettings& settings, const std::function<int(Cluster&)>& work);

}  // namespace tilepdb::tools
