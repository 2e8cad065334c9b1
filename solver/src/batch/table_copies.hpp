#pragma once

#include <map>
#include <mutex>

#include "batch/read_plan.hpp"
#include "machine/huge_pages.hpp"

namespace tilepdb::detail {

/// Copies of the busiest tables in huge pages. A mapped file gets those only by luck, and without
/// them most reads also miss the address cache. Any number of threads may share one.
class TableCopies {
 public:
  /// Nothing is copied where `can_gain` says that the system gives no huge pages.
  explicit TableCopies(bool (*can_gain)() = [] { return has_huge_pages(); })
      : can_gain_(can_gain) {}

  /// Counts an iteration of about `nodes` nodes against the tables of `plan`, copies those that
  /// have now earned it and need it, while memory is plentiful, and points `plan` to the copies.
  void apply(ReadPlan& plan, std::uint64_t nodes, int threads);
  /// From now on only one iteration's own nodes earn a copy, so that it never makes a short search
  /// late. Call it before sharing this.
  void count_iterations_singly() noexcept { is_cumulative_ = false; }

 private:
  struct Entry {
    std::uint64_t nodes = 0;
    bool is_settled = false;
    HugeBuffer copy;
  };

  bool (*can_gain_)();
  bool is_cumulative_ = true;
  std::mutex mutex_;
  std::map<const Table*, Entry> entries_;
  std::uint64_t copied_bytes_ = 0;
};

}  // namespace tilepdb::detail
