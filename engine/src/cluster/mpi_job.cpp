#include "cluster/mpi_job.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

#include "cluster/fields.hpp"
#include "machine/resources.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

using JoinRanks = Ranks* (*)();

// It is beside the programs in a build tree, and among the libraries once installed.
std::filesystem::path usual_mpi_module() {
  const std::filesystem::path here = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  const std::filesystem::path beside = here / "tilepdb-mpi.so";
  return std::filesystem::exists(beside)
             ? beside
             : (here / TILEPDB_MODULE_FOLDER / beside.filename()).lexically_normal();
}

JoinRanks load_mpi_module(const std::filesystem::path& module) {
  if (!std::filesystem::exists(module)) {
    throw InputError(fmt::format("MPI needs {}, which is built only where MPI is found. Install "
                                 "libopenmpi-dev, then configure and build again",
                                 module.string()),
                     {{"mpi", "", Remedy::Action::leave_out}});
  }
  // Open MPI's own plug-ins look for its symbols among the global ones. It is never unloaded.
  void* const library = ::dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* const join = library == nullptr ? nullptr : ::dlsym(library, "tilepdb_join_ranks_1");
  if (join == nullptr) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread so far.
    throw InputError(fmt::format("cannot load MPI: {}. Install openmpi-bin", ::dlerror()),
                     {{"mpi", "", Remedy::Action::leave_out}});
  }
  return reinterpret_cast<JoinRanks>(join);
}

/// The variable in which the launcher says how many processes it started, and that number. An MPI's
/// own launcher may run inside a Slurm step, so it is asked first.
std::pair<std::string, long> launched_processes() {
  for (const char* const name :
       {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* const value = std::getenv(name)) return {name, std::strtol(value, nullptr, 10)};
  }
  return {"", 1};
}

CoreSet own_cores() {
  std::array<char, 256> name{};
  ::gethostname(name.data(), name.size() - 1);
  CoreSet own{name.data(), {}};
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) != 0) return own;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) own.cores.push_back(core);
  }
  return own;
}

}  // namespace

std::unique_ptr<Ranks> join_ranks(const std::filesystem::path& module) {
  const auto [variable, launched] = launched_processes();
  std::unique_ptr<Ranks> ranks(
      load_mpi_module(module.empty() ? usual_mpi_module() : std::filesystem::absolute(module))());
  if (!ranks) {
    throw InputError(
        "this MPI lets only one thread of a process call it, and tilepdb needs "
        "MPI_THREAD_SERIALIZED. Use an MPI that was built with support for threads",
        {{"mpi", "", Remedy::Action::leave_out}});
  }
  if (ranks->count() == 1 && launched > 1) {
    throw InputError(fmt::format(
        "the launcher started {} processes ({}), but MPI sees this one alone, so each would do the "
        "whole job. Use the mpirun of the MPI that tilepdb was built with, or srun with its PMIx "
        "plugin",
        launched, variable));
  }
  return ranks;
}

double share_of_cores(const CoreSet& own, const std::vector<CoreSet>& all) {
  double share = 0;
  for (const int core : own.cores) {
    share += 1.0 / static_cast<double>(std::ranges::count_if(all, [&](const CoreSet& other) {
               return other.machine == own.machine && std::ranges::binary_search(other.cores, core);
             }));
  }
  return share;
}

int threads_of_rank(Ranks& ranks) {
  const CoreSet own = own_cores();
  std::vector<CoreSet> all;
  for (const Message& message : pool(ranks, to_message(own)))
    all.push_back(from_message<CoreSet>(message));
  // A control group's quota may allow fewer cores than the affinity does.
  const double part = own.cores.empty()
                          ? 1.0 / ranks.count_here()
                          : share_of_cores(own, all) / static_cast<double>(own.cores.size());
  constexpr double rounding_error = 1e-6;
  return std::max(1, static_cast<int>(part * thread_count(0) + rounding_error));
}

}  // namespace tilepdb::detail
