#pragma once

#include <chrono>

#include "batch/explorer.hpp"
#include "optimal/shared_search.hpp"

namespace tilepdb::detail {

/// Stands in for a thread of another process. Each turn sends all its subtrees there as one work
/// unit, and takes back what is left of them.
class RemoteExplorer final : public Explorer {
 public:
  /// `unit` has no subtrees. `sharing` must outlive this.
  RemoteExplorer(WorkUnit unit, const Sharing& sharing)
      : unit_(std::move(unit)), sharing_(sharing) {}

  std::size_t capacity() const noexcept override { return capacity_; }
  void begin(const Moves& subtree) override { unit_.subtrees.push_back(subtree); }
  bool has_work() const noexcept override { return !unit_.subtrees.empty(); }

  // Small subtrees go in ever larger bundles, until a unit takes far longer than its message.
  void explore(std::uint64_t /*nodes*/, Tally& tally) override {
    const auto start = std::chrono::steady_clock::now();
    WorkResult result = sharing_.send(unit_);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    const bool was_quick = result.left.empty() && taken.count() < unit_.seconds / 4;
    capacity_ = std::clamp<std::size_t>(was_quick ? 2 * capacity_ : capacity_ / 2, 1, 4096);
    unit_.subtrees = std::move(result.left);
    tally.absorb(result.tally);
  }

  std::optional<Moves> give_away() override {
    if (!has_work()) return std::nullopt;
    Moves subtree = std::move(unit_.subtrees.back());
    unit_.subtrees.pop_back();
    return subtree;
  }

 private:
  WorkUnit unit_;
  const Sharing& sharing_;
  std::size_t capacity_ = 1;
};

}  // namespace tilepdb::detail
