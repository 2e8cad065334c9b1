#pragma once

#include "batch/pruner.hpp"

namespace tilepdb::detail {

/// Makes the children of a batch of nodes that are within a bound, by all the lookups.
class Expander {
 public:
  struct Result {
    /// The children that were tried, pruned or not.
    std::size_t generated = 0;
    /// The depth of the deepest that the pruner let through, or 0.
    int deepest = 0;
  };

  /// `plan` must outlive this.
  Expander(const BatchPlan& plan, int bound);
  void set_bound(int bound) noexcept { bound_ = bound; }

  std::size_t capacity() const noexcept {
    // The root may be among them, and has up to twice as many.
    return std::min(most_parents, most_children / plan_.kit->puzzle.most_children() - 1);
  }

  /// Pushes the children of up to `capacity` nodes, none of which is as deep as the bound. The
  /// one to search first ends on top, and any that is as deep as the bound is the goal, unless a
  /// table is damaged. With `only`, it tries no other move. If `parents` is a span of `stack`,
  /// the pushes must be reserved.
  Result expand(Pruner::Nodes parents, NodeStack& stack, std::optional<Run> only = {});
  /// Of the children of the last call, from the top of the stack down: the place of its parent,
  /// counted from the last.
  unsigned parent_of(std::size_t child) const noexcept {
    return Pruner::Survivor{survivors_[child]}.parent();
  }
  /// Pushes the node that the moves of `subtree` lead to from the root, if it is within the bound.
  void push_subtree(const Moves& subtree, NodeStack& stack);

 private:
  template <typename Predicate>
  void keep_children(NodeStack& stack, Predicate is_wanted);
  void look_up_duals(NodeStack& stack);
  void look_up_walks(NodeStack& stack);

  const BatchPlan& plan_;
  int bound_;
  std::unique_ptr<Reads> reads_;
  std::unique_ptr<Pruner> pruner_;
  std::vector<DualLookups::Query> queries_;
  /// One for each child on the stack, from the top down. The pruner's, or else `kept_survivors_`.
  std::span<const std::uint32_t> survivors_;
  std::vector<std::uint32_t> kept_survivors_;
  struct WalkRead {
    const WalkingTable::Entry* entry;
    WalkingTable::Escapes escapes;
    std::uint8_t axis;
  };
  std::vector<WalkRead> walk_reads_;
};

}  // namespace tilepdb::detail
