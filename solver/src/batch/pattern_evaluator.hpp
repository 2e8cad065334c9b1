#pragma once

#include "heuristic/evaluator.hpp"

namespace tilepdb::detail {

/// Pattern databases as a heuristic for the textbook searches. Preparing for batches takes time, so
/// it is done only if asked for.
EvaluatorPointer make_pattern_evaluator(std::shared_ptr<const PatternHeuristic> heuristic,
                                        bool makes_batches = false);

}  // namespace tilepdb::detail
