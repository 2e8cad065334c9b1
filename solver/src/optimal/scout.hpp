#pragma once

#include <functional>

#include "batch/batch_plan.hpp"
#include "batch/explorer.hpp"

namespace tilepdb::detail {

/// A beam search for one solution of exactly `bound` moves, which keeps the `width` most promising
/// nodes of each depth. Finding none proves nothing. But once all shorter lengths are ruled out,
/// any that it finds is optimal, and spares the largest iteration. What it finds does not depend on
/// `threads`. `tick` is called often, from the calling thread, and may throw.
Tally scout(const BatchPlan& plan, int bound, std::size_t width, int threads,
            const std::function<void()>& tick);

/// The most memory that `scout` takes for each unit of its width.
std::uint64_t scout_bytes_per_width(const BatchPlan& plan) noexcept;

}  // namespace tilepdb::detail
