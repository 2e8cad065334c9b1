#pragma once

#include "tilepdb/compare.hpp"

namespace tilepdb::detail {

/// The figures of a search whose heuristic has tables of `table_bytes`.
Comparison::Run measure_run(const Solution& solution, std::uint64_t table_bytes);

/// Judges each run by its board's distance, and fills in the summaries.
void summarise(Comparison& comparison, bool drops_on_failure);

}  // namespace tilepdb::detail
