#include "tilepdb/cluster.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <utility>

#include "batch/shared_batch.hpp"
#include "cluster/fields.hpp"
#include "cluster/mpi_job.hpp"
#include "machine/resources.hpp"
#include "shared_build.hpp"

namespace tilepdb {

Cluster::Cluster() : threads_(detail::thread_count(0)) {}

Cluster::Cluster(std::unique_ptr<detail::Ranks> joined)
    : joined_(std::move(joined)), threads_(detail::threads_of_rank(*joined_)) {}

Cluster Cluster::join_mpi(const std::filesystem::path& module) {
  return Cluster(detail::join_ranks(module));
}

// No rank leaves while another may still fail, since mpirun can hang on that.
Cluster::~Cluster() {
  if (joined_) sum_over(*joined_, 0);
}

detail::Ranks& Cluster::ranks() const noexcept { return joined_ ? *joined_ : detail::lone_rank(); }

int Cluster::rank() const noexcept { return ranks().rank(); }

int Cluster::size() const noexcept { return ranks().count(); }

BuildOptions Cluster::with_own_share(BuildOptions options) const {
  if (options.control.threads <= 0) options.control.threads = threads_;
  if (const int here = ranks().count_here(); options.memory == 0 && here > 1)
    options.memory = std::max<std::uint64_t>(1, detail::available_memory() / here);
  return options;
}

BuildPlan Cluster::plan_build(const Spec& spec, const BuildOptions& options, int ranks) const {
  return detail::plan_shared_build(spec, with_own_share(options), ranks > 0 ? ranks : size());
}

Spec Cluster::resolve_spec(const SpecRequest& request, const BuildOptions& options) {
  return detail::resolve_shared_spec(request, options, ranks());
}

void Cluster::build(const Spec& spec, const std::filesystem::path& path,
                    const BuildOptions& options) {
  detail::shared_build(spec, path, with_own_share(options), ranks(), path.extension() == ".zst");
}

void Cluster::solve_batch(const Engine& engine, const Batch& batch, std::stop_source stop) {
  detail::solve_shared_batch(engine, batch, joined_.get(), threads_, std::move(stop));
}

Cluster::Usage Cluster::usage() {
  Usage usage{.bytes_sent = sum_over(ranks(), ranks().bytes_sent())};
  rusage own{};
  ::getrusage(RUSAGE_SELF, &own);
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-union-access): the C library's own declaration.
  for (const detail::Message& kibibytes : pool(ranks(), detail::to_message(own.ru_maxrss)))
    usage.peak_bytes =
        std::max(usage.peak_bytes, 1024 * detail::from_message<std::uint64_t>(kibibytes));
  return usage;
}

void Cluster::abort(int code) const { ranks().abort(code); }

}  // namespace tilepdb
