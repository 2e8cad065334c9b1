#include "optimal/scout.hpp"

#include <algorithm>

#include "batch/expander.hpp"
#include "beam/beam.hpp"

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

/// The nodes of IDA* that are within its bound, made on the batched path.
class ScoutSpace {
 public:
  struct Node {
    std::int32_t cost;
    NodeHead* head;
  };

  ScoutSpace(const BatchPlan& plan, int bound, int threads) : plan_(plan) {
    parts_.reserve(threads);
    for (int thread = 0; thread < threads; ++thread) parts_.emplace_back(plan, bound);
  }

  /// The children of the depth before stay valid, since they are the beam.
  void begin_depth() {
    for (Part& part : parts_) {
      std::swap(part.children, part.elders);
      part.children.clear();
    }
  }

  void expand(std::size_t number, std::span<const Node> beam, std::size_t first, std::size_t count,
              std::vector<Node>& children) {
    Part& part = parts_[number];
    std::ranges::transform(beam.subspan(first, count), part.parents.begin(), &Node::head);
    const std::span<const Node> later = beam.subspan(first + count);
    for (const Node& node : later.first(std::min(count, later.size()))) {
      for (std::size_t line = 0; line <= plan_.body_lines; ++line)
        __builtin_prefetch(node.head + line);
    }
    for (std::span left = std::span(part.parents).first(count); !left.empty();) {
      const std::size_t taken = std::min(left.size(), part.expander.capacity());
      part.generated += part.expander.expand(left.first(taken), part.children).generated;
      left = left.subspan(taken);
    }
    const std::size_t sums = plan_.root.lookups.sums().size();
    for (NodeHead* child : part.children.nodes().subspan(children.size()))
      children.push_back({-static_cast<std::int32_t>(promise_of(*child, sums)), child});
  }

  void add_to(Tally& tally) const {
    for (const Part& part : parts_) {
      tally.generated += part.generated;
      tally.peak_bytes += part.children.bytes() + part.elders.bytes();
    }
  }

 private:
  struct Part {
    Part(const BatchPlan& plan, int bound)
        : expander(plan, bound), children(plan.body_lines), elders(plan.body_lines) {}

    Expander expander;
    NodeStack children;
    NodeStack elders;
    std::uint64_t generated = 0;
    std::array<NodeHead*, most_parents> parents{};
  };

  const BatchPlan& plan_;
  std::vector<Part> parts_;
};
static_assert(Beam<ScoutSpace>::batch <= most_parents);

}  // namespace

Tally scout(const BatchPlan& plan, int bound, std::size_t width, int threads,
            const std::function<void()>& tick) {
  NodeStack start(plan.body_lines);
  plan.set_to_start(*start.push(1)[0], bound);
  ScoutSpace space(plan, bound, threads);
  Beam beam(space, {0, start.nodes()[0]}, threads);

  Tally tally;
  for (; tally.deepest < bound && !beam.nodes().empty(); ++tally.deepest) {
    const std::uint64_t parents = beam.nodes().size();
    tally.expanded += parents;
    tally.peak_nodes = std::max(tally.peak_nodes, parents + beam.advance(width, tick));
  }
  if (bound > 0 && !beam.nodes().empty())
    tally.solutions.push_back(plan.moves_to(*beam.nodes().front().head));
  space.add_to(tally);
  return tally;
}

// Two generations of children, with a line each for their pointers and ranks.
std::uint64_t scout_bytes_per_width(const BatchPlan& plan) noexcept {
  return 2 * plan.kit->puzzle.most_children() * (plan.body_lines + 2) * sizeof(Line);
}

}  // namespace tilepdb::detail
