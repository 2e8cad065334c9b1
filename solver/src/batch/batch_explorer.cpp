#include "batch/batch_explorer.hpp"

#include <algorithm>

#include "batch/tuning.hpp"

namespace tilepdb::detail {

void BatchExplorer::begin(const Moves& subtree) {
  expander_.push_subtree(subtree, stack_);
  may_hold_goal_ = true;
}

void BatchExplorer::explore(std::uint64_t nodes, Tally& tally) {
  const std::uint64_t end = tally.expanded + nodes;
  while (!stack_.empty() && tally.expanded < end) {
    if (may_hold_goal_ && set_aside_goal(tally)) break;
    const std::size_t count = next_batch();
    const std::size_t first = stack_.size() - count;
    stack_.reserve_pushes(most_children);
    const Expander::Result result = expander_.expand(stack_.nodes().last(count), stack_);
    stack_.remove(first, count);
    may_hold_goal_ |= result.deepest >= shortest_;
    expanded_ += count;
    tally.count_batch(count, result.generated, result.deepest, stack_.size());
  }
  tally.peak_bytes = stack_.bytes();
}

std::optional<Moves> BatchExplorer::give_away() {
  if (stack_.empty()) return std::nullopt;
  Moves subtree = plan_.moves_to(*stack_.nodes().front());
  stack_.remove(0, 1);
  return subtree;
}

std::size_t BatchExplorer::next_batch() const noexcept {
  return std::min<std::size_t>(
      {stack_.size(), expander_.capacity(),
       std::max<std::uint64_t>(expanded_ / tuning::depth_first_nodes_per_parent,
                               tuning::depth_first_fewest_parents)});
}

// A node as deep as the bound is the goal, unless a table is damaged.
bool BatchExplorer::set_aside_goal(Tally& tally) {
  for (std::size_t place = stack_.size(); place-- > 0;) {
    const NodeHead& node = *stack_.nodes()[place];
    if (node.depth < shortest_ || (node.depth < bound_ && !plan_.is_goal(node))) continue;
    tally.solutions.push_back(plan_.moves_to(node));
    stack_.remove(place, 1);
    return true;
  }
  may_hold_goal_ = false;
  return false;
}

}  // namespace tilepdb::detail
