#pragma once

#include <array>
#include <functional>

#include "batch/expander.hpp"
#include "batch/tally.hpp"

namespace tilepdb::detail {

/// Searches iterations of IDA* for one solution, the most promising nodes first. If there is none,
/// it visits the nodes that a depth-first search would; if there is, it meets one much sooner.
///
/// Its waiting nodes are too many to hand over or to save, so it is for an iteration that one
/// thread finishes in one go.
class BestFirstIterations {
 public:
  /// `plan` must outlive this. While the waiting nodes take over `bytes`, it goes depth first.
  BestFirstIterations(const BatchPlan& plan, std::uint64_t bytes);

  /// `tick` is often given what was found since its last call, which it takes. After a solution, or
  /// if `tick` throws, this is of no further use.
  void search(int bound, const Subtrees& subtrees, const std::function<void(Tally&)>& tick);

 private:
  void take_best(std::size_t count);
  void queue_children(int bound, Tally& tally);

  const BatchPlan& plan_;
  std::size_t most_waiting_;
  Expander expander_;
  NodeStack children_;
  std::vector<NodeHead*> parents_;
  /// The nodes of each rank, from the best. Only a search that is full uses the first.
  std::array<std::vector<NodeHead*>, 128> ranks_;
  std::size_t best_ = 0;
  std::size_t waiting_ = 0;
};

}  // namespace tilepdb::detail
