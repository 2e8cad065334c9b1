#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "batch/tally.hpp"

namespace tilepdb::detail {

/// One thread's depth-first search for the solutions of one iteration.
class Explorer {
 public:
  virtual ~Explorer() = default;

  /// How many subtrees it would take on at once.
  virtual std::size_t capacity() const noexcept { return 1; }
  /// Takes on a subtree, when it has no work from before. The moves are legal and no more than the
  /// bound.
  virtual void begin(const Moves& subtree) = 0;
  virtual bool has_work() const noexcept = 0;
  /// Expands about `nodes` nodes, or fewer if the work runs out or a solution turns up.
  virtual void explore(std::uint64_t nodes, Tally& tally) = 0;
  /// Gives up the subtree that it would come to last, which tends to be its largest.
  virtual std::optional<Moves> give_away() = 0;
};

/// Makes an explorer for each thread of one iteration.
using ExplorerFactory = std::function<std::unique_ptr<Explorer>()>;

}  // namespace tilepdb::detail
