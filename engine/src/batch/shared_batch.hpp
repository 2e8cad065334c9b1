#pragma once

#include <stop_token>

#include "cluster/ranks.hpp"
#include "tilepdb/batch.hpp"

namespace tilepdb::detail {

/// `Cluster::solve_batch`. `ranks` is null for this process alone, and `threads` applies where the
/// control names no number.
void solve_shared_batch(const Engine& engine, const Batch& batch, Ranks* ranks, int threads,
                        std::stop_source stop);

}  // namespace tilepdb::detail
