#include "batch/expander.hpp"

namespace tilepdb::detail {

Expander::Expander(const BatchPlan& plan, int bound)
    : plan_(plan),
      bound_(bound),
      reads_(std::make_unique<Reads>()),
      pruner_((plan.has_unit_steps ? make_unit_step_pruner : make_pathmax_pruner)(plan, *reads_)) {}

Expander::Result Expander::expand(Pruner::Nodes parents, NodeStack& stack,
                                  std::optional<Run> only) {
  const Pruner::Result kept = pruner_->prune(parents, only);
  const std::size_t first = stack.size();
  const int deepest = pruner_->make_children(parents, stack.push(kept.survivors.size()));
  if (plan_.kit->duals) look_up_duals(kept.survivors, stack);
  if (deepest == bound_ && !plan_.knows_goal) {
    stack.keep_if(first, [&](std::size_t place) {
      const NodeHead& child = *stack.nodes()[place];
      return child.depth < bound_ || plan_.is_goal(child);
    });
  }
  return {kept.children, deepest};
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
void Expander::look_up_duals(std::span<const std::uint32_t> survivors, NodeStack& stack) {
  const std::size_t first = stack.size() - survivors.size();
  const std::size_t views = plan_.tables.views.size();
  queries_.clear();
  for (const NodeHead* child : stack.nodes().subspan(first))
    queries_.push_back({child->homes(views), child->blank, bound_ - child->depth});
  plan_.kit->duals->raise(queries_, *reads_);

  const auto parent_of = [&](std::size_t child) {
    return Pruner::Survivor{survivors.rbegin()[static_cast<std::ptrdiff_t>(child)]}.parent();
  };
  std::array<bool, most_parents> is_ruled_out{};
  for (std::size_t child = 0; child < queries_.size(); ++child)
    is_ruled_out[parent_of(child)] |= queries_[child].estimate > queries_[child].enough + 2;
  stack.keep_if(first, [&](std::size_t place) {
    const DualLookups::Query& query = queries_[place - first];
    return query.estimate <= query.enough && !is_ruled_out[parent_of(place - first)];
  });
}

}  // namespace tilepdb::detail
