#pragma once

#include "tilepdb/spec.hpp"

namespace tilepdb::detail {

/// Divides all of the goal's tiles into `count` compact patterns whose sizes differ by at most one.
Partition compact_partition(const Board& goal, int count);

}  // namespace tilepdb::detail
