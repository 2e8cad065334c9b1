#include "batch/best_first_iterations.hpp"

#include <cstring>

#include "batch/tuning.hpp"

namespace tilepdb::detail {

BestFirstIterations::BestFirstIterations(const BatchPlan& plan, std::uint64_t bytes)
    : plan_(plan),
      most_waiting_(bytes / sizeof(Line) / (1 + plan.body_lines)),
      expander_(plan, 0),
      children_(plan.body_lines) {}

void BestFirstIterations::search(int bound, const Subtrees& subtrees,
                                 const std::function<void(Tally&)>& tick) {
  Tally tally;
  const auto report = [&] {
    tally.peak_bytes = children_.bytes() + tally.peak_nodes * sizeof(void*);
    tick(tally);
  };
  expander_.set_bound(bound);
  parents_.clear();
  for (const Moves& subtree : subtrees) expander_.push_subtree(subtree, children_);
  queue_children(bound, tally);
  for (std::uint64_t expanded = 0; waiting_ > 0 && tally.solutions.empty();) {
    if (tally.expanded >= tuning::nodes_per_turn) report();
    take_best(std::min(expander_.capacity(),
                       std::max<std::size_t>(expanded / tuning::best_first_nodes_per_parent,
                                             tuning::best_first_fewest_parents)));
    const Expander::Result result = expander_.expand(parents_, children_);
    expanded += parents_.size();
    tally.count_batch(parents_.size(), result.generated, result.deepest,
                      waiting_ + children_.size());
    queue_children(bound, tally);
  }
  report();
}

void BestFirstIterations::take_best(std::size_t count) {
  count = std::min(count, waiting_);
  waiting_ -= count;
  for (parents_.clear(); parents_.size() < count;) {
    while (ranks_[best_].empty()) ++best_;
    std::vector<NodeHead*>& rank = ranks_[best_];
    const auto first =
        rank.end() - static_cast<std::ptrdiff_t>(std::min(rank.size(), count - parents_.size()));
    parents_.insert(parents_.end(), first, rank.end());
    rank.erase(first, rank.end());
  }
  for (const NodeHead* parent : parents_) {
    __builtin_prefetch(parent);
    __builtin_prefetch(parent + 1);
  }
}

// Estimates err more the farther the goal is, so a node is promising if it is deep for the slack
// that it has left.
void BestFirstIterations::queue_children(int bound, Tally& tally) {
  constexpr int scale = 16;
  constexpr int rank_of_no_lag = 40;
  const int moves_per_slack =
      plan_.kit->puzzle.has_runs() ? tuning::runs_per_slack : tuning::steps_per_slack;
  constexpr std::size_t sums_counted = sizeof(std::uint64_t);
  const std::size_t sums =
      std::clamp<std::size_t>(plan_.root.lookups.sums().size(), 1, sums_counted);
  const int worth = scale * moves_per_slack / static_cast<int>(sums);
  const int worst = waiting_ > most_waiting_ ? 0 : static_cast<int>(ranks_.size()) - 1;
  std::size_t best = best_;
  for (NodeHead* child : children_.nodes()) {
    if (child->depth == bound) [[unlikely]] {
      tally.solutions.push_back(plan_.moves_to(*child));
      return;
    }
    std::uint64_t slack = 0;
    std::memcpy(&slack, child->slack.data(), sums_counted);
    const auto total = static_cast<int>(slack * 0x0101010101010101 >> 56);
    const int lag = bound - child->depth - total * worth / scale;
    const std::size_t number = std::min(std::max(lag + rank_of_no_lag, 1), worst);
    std::vector<NodeHead*>& rank = ranks_[number];
    if (rank.capacity() == 0) [[unlikely]] {
      rank.reserve(most_parents);
    }
    rank.push_back(child);
    best = std::min(best, number);
  }
  best_ = best;
  waiting_ += children_.size();
  children_.trade(parents_);
}

}  // namespace tilepdb::detail
