#pragma once

#include <map>
#include <mutex>

#include "heuristic/walking_lookup.hpp"
#include "tilepdb/progress.hpp"

namespace tilepdb::detail {

/// A guess at the walking distance with escapes, by a narrow beam that needs no table. It is
/// seldom too low, and takes a few milliseconds.
int guess_walking_distance(const std::array<AxisReader, 2>& readers, const Cell* homes, Cell blank);

/// The tables of walking distance that one goal's searches have taken up. Small ones are built in
/// memory, and large ones are kept in the cache. Any number of threads may share it.
class WalkingSource {
 public:
  /// What a search would pay for a table.
  struct Offer {
    /// The nodes that it expects to expand without it.
    double nodes = 0;
    int threads = 1;
    /// Null if it must leave the cache alone. Its callbacks are told of a build.
    const JobControl* cache = nullptr;
    /// Whether it has the time for a large table to be built.
    bool may_wait = true;
    /// Called often, from the calling thread. It may throw.
    std::function<void()> tick = [] {};
  };

  /// The table, if it is at hand or takes less time to get than `offer.nodes` do, and there is
  /// room.
  std::shared_ptr<const WalkingTable> table(CensusShape shape, const Offer& offer);

 private:
  std::timed_mutex mutex_;
  std::map<CensusShape, std::shared_ptr<const WalkingTable>> tables_;
};

}  // namespace tilepdb::detail
