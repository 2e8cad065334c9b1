#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "cluster/ranks.hpp"

namespace tilepdb::detail {

/// Loads the MPI module and joins the job, as `Cluster::join_mpi` says.
std::unique_ptr<Ranks> join_ranks(const std::filesystem::path& module);

/// The cores that one rank may run on.
struct CoreSet {
  std::string machine;
  std::vector<int> cores;

  static void fields(auto& self, auto visit) { visit(self.machine, self.cores); }
};

/// How many cores the rank with `own` has to itself, given every rank's: each core is split among
/// those that may run on it.
double share_of_cores(const CoreSet& own, const std::vector<CoreSet>& all);

/// This rank's fair number of threads. Every rank must call it.
int threads_of_rank(Ranks& ranks);

}  // namespace tilepdb::detail
