#pragma once

#include <vector>

#include "solver/src/ida/batch_plan.hpp"

namespace tilepdb::detail {

/// Where one view's pattern stands, in its table's terms.
template <typename Set>
struct ViewState {
  Set occupied;
  /// The arrangement, above the low byte of the distance.
  std::uint32_t arrangement_and_distance;
};

/// A node of the batch explorer, for boards whose cells fit a `Set`. Its views' states follow it.
template <typename Set>
struct BatchNode {
  static constexpr int moves_per_byte = 4;

  /// For each sum: how many more moves may raise it before it passes the bound.
  std::array<std::uint8_t, BatchPlan::most_sums> slack;
  /// The home of the tile on each cell.
  std::array<Cell, 8 * sizeof(Set)> homes;
  std::array<std::uint8_t, BatchPlan::most_moves / moves_per_byte> path;
  MoveAutomaton::State automaton;
  /// The sums with no slack. Only they can prune a child.
  std::uint16_t tight;
  Cell blank;
  std::uint8_t depth;

  ViewState<Set>* views() noexcept { return reinterpret_cast<ViewState<Set>*>(this + 1); }

  Moves moves() const {
    Moves result;
    for (int index = 0; index < depth; ++index) {
      result.push_back(
          static_cast<Move>(path[index / moves_per_byte] >> index % moves_per_byte * 2 & 3));
    }
    return result;
  }
};

/// Room for nodes with a given number of views, each on whole cache lines. A node that was just
/// released is the next to be used, so the nodes in use stay in the cache.
template <typename Set>
class NodePool {
 public:
  struct alignas(64) Line {
    std::array<std::uint8_t, 64> bytes;
  };
  /// Stays valid as the pool grows.
  using Handle = std::uint32_t;
  /// Takes the writes that are meant for a pruned child, which saves a branch.
  static constexpr Handle discard = 0;

  explicit NodePool(std::size_t views)
      : lines_per_node_(
            (sizeof(BatchNode<Set>) + views * sizeof(ViewState<Set>) + sizeof(Line) - 1) /
            sizeof(Line)),
        lines_(lines_per_node_) {}

  std::size_t lines_per_node() const noexcept { return lines_per_node_; }
  std::size_t bytes() const noexcept { return lines_.size() * sizeof(Line); }
  Line* lines(Handle node) noexcept { return &lines_[node]; }
  BatchNode<Set>& operator[](Handle node) noexcept {
    return *reinterpret_cast<BatchNode<Set>*>(lines(node));
  }

  /// Makes sure that `count` nodes can be taken.
  void reserve(std::size_t count) {
    while (free_.size() < count) {
      free_.push_back(static_cast<Handle>(lines_.size()));
      lines_.resize(lines_.size() + lines_per_node_);
    }
  }
  Handle take() noexcept {
    const Handle node = free_.back();
    free_.pop_back();
    return node;
  }
  void release(std::span<const Handle> nodes) {
    free_.insert(free_.end(), nodes.begin(), nodes.end());
  }

 private:
  std::size_t lines_per_node_;
  std::vector<Line> lines_;
  std::vector<Handle> free_;
};

/// Fills in the node for a course's start.
template <typename Set>
void set_to_start(BatchNode<Set>& node, const Course& course, int bound) {
  const LookupSet& lookups = course.lookups;
  node = {.automaton = MoveAutomaton::start, .blank = static_cast<Cell>(course.blank())};
  node.slack.fill(0xff);
  for (std::size_t sum = 0; sum < lookups.sums().size(); ++sum) {
    node.slack[sum] = static_cast<std::uint8_t>((bound - course.total(sum)) / 2);
    if (node.slack[sum] == 0) node.tight |= 1U << sum;
  }
  for (int home = 0; home < lookups.grid().size().cells(); ++home)
    node.homes[course.start[home]] = static_cast<Cell>(home);
  for (std::size_t view = 0; view < lookups.views().size(); ++view) {
    const Placement placement = lookups.views()[view].placement(course.start, node.blank);
    node.views()[view] = {static_cast<Set>(placement.occupied()),
                          static_cast<std::uint32_t>(arrangement_of(placement.tile_cells()) << 8 |
                                                     course.distances[view])};
  }
}

}  // namespace tilepdb::detail
