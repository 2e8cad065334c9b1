#include "batch/expander.hpp"

namespace tilepdb::detail {

Expander::Expander(const BatchPlan& plan, int bound)
    : plan_(plan),
      bound_(bound),
      reads_(std::make_unique<Reads>()),
      pruner_((plan.has_unit_steps ? make_unit_step_pruner : make_pathmax_pruner)(plan, *reads_)) {}

/// `is_wanted` takes a child's number from the top of the stack down, and the child.
template <typename Predicate>
void Expander::keep_children(NodeStack& stack, Predicate is_wanted) {
  std::array<bool, most_children> is_kept;  // NOLINT(*-member-init): written first.
  const std::size_t top = stack.size() - 1;
  kept_survivors_.resize(most_children);
  std::size_t kept = 0;
  for (std::size_t child = 0; child < survivors_.size(); ++child) {
    is_kept[child] = is_wanted(child, *stack.nodes()[top - child]);
    kept_survivors_[kept] = survivors_[child];
    kept += is_kept[child] ? 1 : 0;
  }
  stack.keep_if(stack.size() - survivors_.size(),
                [&](std::size_t place) { return is_kept[top - place]; });
  survivors_ = std::span(kept_survivors_).first(kept);
}

Expander::Result Expander::expand(Pruner::Nodes parents, NodeStack& stack,
                                  std::optional<Run> only) {
  const Pruner::Result kept = pruner_->prune(parents, only);
  survivors_ = kept.survivors;
  const int deepest = pruner_->make_children(parents, stack.push(survivors_.size()));
  if (plan_.root.walks) look_up_walks(stack);
  if (plan_.kit->duals) look_up_duals(stack);
  if (deepest == bound_ && !plan_.knows_goal) {
    keep_children(stack, [&](std::size_t /*number*/, const NodeHead& child) {
      return child.depth < bound_ || plan_.is_goal(child);
    });
  }
  return {kept.children, deepest};
}

// A move changes the census and the escapes of one axis only.
void Expander::look_up_walks(NodeStack& stack) {
  const WalkingLookup& walks = *plan_.root.walks;
  const std::size_t views = plan_.tables.views.size();
  walk_reads_.resize(most_children);
  for (std::size_t number = 0; number < survivors_.size(); ++number) {
    const NodeHead& child = *stack.nodes().rbegin()[static_cast<std::ptrdiff_t>(number)];
    const auto move = static_cast<Move>(Pruner::Survivor{survivors_[number]}.move());
    const std::uint8_t axis = is_horizontal(move) ? WalkingLookup::columns : WalkingLookup::rows;
    const AxisReader::Reading reading = walks.readers[axis].read(child.homes(views), child.blank);
    walk_reads_[number] = {walks.tables[axis]->entry(reading.census), reading.escapes, axis};
    __builtin_prefetch(walk_reads_[number].entry);
  }
  keep_children(stack, [&](std::size_t number, NodeHead& child) {
    const WalkRead& read = walk_reads_[number];
    std::uint8_t* const walked = plan_.walked(child);
    walked[read.axis] = WalkingTable::distance(*read.entry, read.escapes);
    return child.depth + walked[0] + walked[1] <= bound_;
  });
}

void Expander::push_subtree(const Moves& subtree, NodeStack& stack) {
  const std::size_t place = stack.size();
  NodeHead& start = *stack.push(1)[0];
  plan_.set_to_start(start, bound_);
  if (bound_ == 0 && !plan_.knows_goal && !plan_.is_goal(start)) stack.remove(place, 1);
  for (const Run run : plan_.kit->puzzle.runs_of(subtree)) {
    if (stack.size() == place) return;
    const std::array parent{stack.nodes().back()};
    expand(parent, stack, run);
    stack.remove(place, 1);
  }
}

// The dual estimate is inconsistent. A child that it puts more than two moves over the bound puts
// the parent over it too, and with that the child's siblings.
void Expander::look_up_duals(NodeStack& stack) {
  const std::size_t views = plan_.tables.views.size();
  queries_.clear();
  for (const NodeHead* child : stack.nodes().last(survivors_.size()))
    queries_.push_back({child->homes(views), child->blank, bound_ - child->depth});
  plan_.kit->duals->raise(queries_, *reads_);

  const auto query_of = [&](std::size_t child) -> const DualLookups::Query& {
    return queries_[queries_.size() - 1 - child];
  };
  std::array<bool, most_parents> is_ruled_out{};
  for (std::size_t child = 0; child < queries_.size(); ++child)
    is_ruled_out[parent_of(child)] |= query_of(child).estimate > query_of(child).enough + 2;
  keep_children(stack, [&](std::size_t child, const NodeHead& /*node*/) {
    return query_of(child).estimate <= query_of(child).enough && !is_ruled_out[parent_of(child)];
  });
}

}  // namespace tilepdb::detail
