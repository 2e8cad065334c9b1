#pragma once

#include "batch/expander.hpp"
#include "batch/explorer.hpp"

namespace tilepdb::detail {

/// An explorer that expands the top of its stack many nodes at a time.
class BatchExplorer final : public Explorer {
 public:
  /// `plan` must outlive this. The bound is at least its root's estimate, and at most
  /// its kit's `most_moves`.
  BatchExplorer(const BatchPlan& plan, int bound) : BatchExplorer(plan, bound, bound) {}
  /// It also finds the solutions that are shorter than the bound, down to `shortest`.
  BatchExplorer(const BatchPlan& plan, int bound, int shortest)
      : plan_(plan),
        bound_(bound),
        shortest_(shortest),
        expander_(plan, bound),
        stack_(plan.body_lines) {}

  void begin(const Moves& subtree) override;
  bool has_work() const noexcept override { return !stack_.empty(); }
  void explore(std::uint64_t nodes, Tally& tally) override;
  std::optional<Moves> give_away() override;

 private:
  std::size_t next_batch() const noexcept;
  bool set_aside_goal(Tally& tally);

  const BatchPlan& plan_;
  int bound_;
  int shortest_;
  Expander expander_;
  NodeStack stack_;
  bool may_hold_goal_ = false;
  std::uint64_t expanded_ = 0;
};

}  // namespace tilepdb::detail
