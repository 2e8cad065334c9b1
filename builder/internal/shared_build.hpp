#pragma once

#include <filesystem>
#include <optional>

#include "cluster/ranks.hpp"
#include "disk/atomic_file.hpp"
#include "tilepdb/preset.hpp"

// The builder's public functions as one rank of a job calls them. Every rank makes the same calls,
// with options of its own, and only the root touches the database and the checkpoint.

namespace tilepdb::detail {

/// `plan_build`, with the memory that each of `ranks` needs.
BuildPlan plan_shared_build(const Spec& spec, const BuildOptions& options, int ranks);

/// `resolve_spec`.
Spec resolve_shared_spec(const SpecRequest& request, const BuildOptions& options, Ranks& ranks);

/// `build`, or with `packs` `build_packed`.
void shared_build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options,
                  Ranks& ranks, bool packs);

/// `build` on this process alone, which leaves the commit to the caller.
void build_into(const Spec& spec, AtomicFile& file, const BuildOptions& options);

/// `spec` with the partitions that release 1.0 chose by default. Choice 0 is for plentiful memory,
/// and later ones are ever smaller. Nothing past the last.
std::optional<Spec> released_default(Spec spec, int choice);

}  // namespace tilepdb::detail
