#include "solver/src/ida/scout.hpp"

#include <algorithm>

#include "solver/src/ida/expander.hpp"

namespace tilepdb::detail {
namespace {

/// Estimates err most far from the goal, so a solution needs slack while it is still far. The least
/// slack counts as much as the mean.
std::uint32_t promise_of(const NodeHead& node, std::size_t sums) {
  std::uint32_t total = 0;
  std::uint32_t least = node.slack[0];
  for (std::size_t sum = 0; sum < sums; ++sum) {
    total += node.slack[sum];
    least = std::min<std::uint32_t>(least, node.slack[sum]);
  }
  return total + least * static_cast<std::uint32_t>(sums);
}

void keep_most_promising(NodeStack& stack, std::size_t width, std::size_t sums) {
  if (stack.size() <= width) return;
  // Ties are many. Multiplying by an odd number spreads them over the tree, and leaves none.
  constexpr std::uint32_t scatter = 2654435761;
  std::vector<std::uint64_t> ranks(stack.size());
  for (std::uint32_t place = 0; place < ranks.size(); ++place)
    ranks[place] = std::uint64_t{promise_of(*stack.nodes()[place], sums)} << 32 | place * scatter;
  std::vector<std::uint64_t> ordered = ranks;
  const auto last_kept = ordered.end() - static_cast<std::ptrdiff_t>(width);
  std::ranges::nth_element(ordered, last_kept);
  stack.keep_if([&](std::size_t place) { return ranks[place] >= *last_kept; });
}

}  // namespace

Findings scout(const BatchPlan& plan, int bound, std::size_t width,
               const std::function<void()>& tick) {
  Expander expander(plan);
  NodeStack stack(plan.body_lines);
  plan.set_to_start(*stack.push(1)[0], bound);
  Findings findings;
  for (int depth = 0; depth < bound && !stack.empty(); ++depth) {
    tick();
    const std::size_t parents = stack.size();
    for (std::size_t first = 0; first < parents; first += most_parents) {
      findings.generated +=
          expander.expand(stack, first, std::min(most_parents, parents - first)).generated;
    }
    findings.expanded += parents;
    findings.deepest = depth + 1;
    findings.peak_nodes = std::max<std::uint64_t>(findings.peak_nodes, stack.size());
    stack.remove(0, parents);
    keep_most_promising(stack, width, plan.course.lookups.sums().size());
  }
  if (!stack.empty()) findings.solutions.push_back(stack.nodes().front()->moves());
  findings.peak_bytes = stack.bytes();
  return findings;
}

// A parent and its three children, with a line each for their pointers and ranks.
std::uint64_t scout_bytes_per_width(const BatchPlan& plan) noexcept {
  return all_moves.size() * (plan.body_lines + 2) * sizeof(Line);
}

}  // namespace tilepdb::detail
