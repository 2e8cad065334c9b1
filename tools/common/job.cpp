#include "common/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <thread>

#include "common/program.hpp"
#include "common/values.hpp"

namespace tilepdb::tools {
namespace {

// Most faults strike every rank alike. The others hold back, so that only the root tells of those.
int end_job(const Cluster& cluster, const std::exception& error) {
  if (!cluster.is_root()) {
    std::this_thread::sleep_for(
        std::chrono::milliseconds(1000 + 20 * std::min(cluster.rank(), 100)));
    report(fmt::format("rank {} of {} failed, which ends the job", cluster.rank(), cluster.size()));
  }
  const int code = report(error);
  cluster.abort(code);
  return code;
}

}  // namespace

void add_cluster_options(Command& command, ClusterSettings& settings) {
  command.flag("--mpi",
               "Share the work among the ranks that mpirun started. --threads and --memory then "
               "count for each rank.",
               settings.mpi);
  command.option(
      "--checkpoint", "FILE",
      "Save the work to this file every minute and when stopped, and go on from it if it "
      "exists, with any number of ranks.",
      [&settings](const std::string& text) {
        if (text.empty()) throw InputError("give the name of a file");
        settings.checkpoint = text;
      });
  command.option("--checkpoint-every", "TIME", "The time between two saves, as in 30s or 10min.",
                 store(settings.checkpoint_interval, parse_seconds));
}

int run_job(const ClusterSettings& settings, const std::function<int(Cluster&)>& work) {
  if (settings.checkpoint_interval && settings.checkpoint.empty())
    throw InputError("--checkpoint-every needs --checkpoint FILE");
  Cluster cluster = settings.mpi ? Cluster::join_mpi() : Cluster();
  if (!settings.mpi) return work(cluster);
  guard_against_truncation();  // MPI may have installed a handler of its own.
  try {
    const int code = work(cluster);
    std::fflush(stdout);
    return code;
  } catch (const std::exception& error) {
    return end_job(cluster, error);
  }
}

}  // namespace tilepdb::tools
