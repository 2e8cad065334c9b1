#pragma once

#include <cstddef>
#include <functional>

namespace tilepdb::detail {

/// Calls `work(item, worker)` for each item below `count`, handing them out in order to workers
/// numbered below `threads`. Worker 0 is the calling thread. An exception stops the handing out and
/// is thrown again here.
void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t, int)>& work);

}  // namespace tilepdb::detail
