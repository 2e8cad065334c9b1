#pragma once

#include <cstdint>
#include <string>

namespace tilepdb::detail {

/// The bytes that this process can still take without being killed: the least of what the machine
/// has available, what its control groups allow, and its address-space limit.
std::uint64_t available_memory();

/// What a search may fill with its own nodes: `available_memory`, less the pages of the files that
/// this process has mapped. The system counts those as free, but they hold the search's tables.
/// Tests give another `root` for /proc and /sys.
std::uint64_t memory_for_nodes(const char* root = "/");

/// A search's part of the memory, for one that would use all that it is given. The searches of a
/// process that hold one at the same time divide the memory by their threads. Making one costs
/// next to nothing, so it can be made before it is known to be needed.
class MemoryShare {
 public:
  explicit MemoryShare(int threads);
  MemoryShare(const MemoryShare&) = delete;
  MemoryShare& operator=(const MemoryShare&) = delete;
  ~MemoryShare();

  /// From 0 to 1. It changes as other searches begin and end.
  double fraction() const noexcept;
  /// That fraction of `memory_for_nodes`, as it was at most a tenth of a second ago. Ask again
  /// before each large allocation.
  std::uint64_t bytes() const;

 private:
  int threads_;
};

/// Ends a message about `bytes` more memory that cannot be had: which limit is in the way, and what
/// it would have to be. `bytes` is 0 where the amount is not known.
std::string memory_shortage(std::uint64_t bytes = 0);

/// A whole message for a thread that the system would not start.
std::string thread_shortage();

/// `requested` if it is positive, otherwise the number of cores that this process may use.
int thread_count(int requested);

}  // namespace tilepdb::detail
