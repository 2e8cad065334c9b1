// A table read that waits for the one before costs many times more than one that does not. So this
// explorer takes a batch of nodes through each stage together: it works out and prefetches every
// address before it reads any.
//
// Every move changes every sum by exactly one, so only a sum with no slack can prune. One of those
// is read first, then the others for the children that survive it, and the rest last.

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/src/ida/batch_nodes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/src/ida/batch_explorer_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tilepdb::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using SumSet = BatchPlan::SumSet;

constexpr std::size_t batch_nodes = 32;
constexpr std::size_t most_children = batch_nodes * all_moves.size();
constexpr std::size_t most_probes = (most_children + 1) * BatchPlan::most_sums;

/// With no more sums than this, a round of reads costs more than the reads that it saves.
constexpr std::size_t few_sums = 2;

/// Picks views by the sums that they belong to.
struct ViewChoice {
  SumSet in_any;
  SumSet in_none;
};

template <typename Set>
class BatchExplorer final : public SamplingExplorer {
 public:
  BatchExplorer(const BatchPlan& plan, int bound)
      : plan_(plan), bound_(bound), pool_(plan.views.size()) {}

  void begin(const Moves& subtree) override {
    pool_.reserve(1);
    stack_.push_back(pool_.take());
    set_to_start(pool_[stack_.back()], plan_.course, bound_);
    for (const Move move : subtree) {
      if (stack_.empty()) return;
      expand(1, 1U << static_cast<int>(move));
    }
  }

  bool has_work() const noexcept override { return !stack_.empty(); }

  void explore(std::uint64_t nodes, Findings& findings) override {
    const std::uint64_t end = findings.expanded + nodes;
    while (!stack_.empty() && findings.expanded < end) {
      const std::size_t count = std::min(batch_nodes, stack_.size());
      const int depth = pool_[stack_.back()].depth;
      if (set_aside_finished(count, findings)) break;
      findings.expanded += count;
      findings.generated += expand(count, every_move);
      findings.peak_nodes = std::max<std::uint64_t>(findings.peak_nodes, stack_.size());
      findings.deepest = std::max(findings.deepest, depth + 1);
    }
    findings.peak_bytes = pool_.bytes() + sizeof(*this);
  }

  std::optional<Moves> give_away() override {
    if (stack_.empty()) return std::nullopt;
    const Handle node = stack_.front();
    stack_.erase(stack_.begin());
    pool_.release({&node, 1});
    return pool_[node].moves();
  }

  Moves sample() override {
    const std::size_t place = samples_taken_++ * 7 % std::min(batch_nodes, stack_.size());
    return pool_[stack_[stack_.size() - 1 - place]].moves();
  }

 private:
  using Node = BatchNode<Set>;
  using Handle = typename NodePool<Set>::Handle;
  static constexpr unsigned every_move = 0b1111;

  struct Child {
    Node* parent;
    Node* node;
    MoveAutomaton::State automaton;
    /// The parent's sums that have no slack, and those that the move is known to raise.
    std::uint16_t tight;
    std::uint16_t risen;
    /// The tile that belongs on `home` slides from `from` to `to`.
    Cell home;
    Cell from;
    Cell to;
    std::uint8_t move;
  };

  /// One view of one child, on its way to a table read.
  struct Probe {
    ViewState<Set> state;
    /// First the set's index record, then the table's byte.
    const std::byte* address;
    /// First the blank's cell in the table, then the bit in the byte.
    std::uint32_t detail;
  };
  /// A probe's subject: the child's number above the view's.
  static constexpr int view_bits = 16;
  const BatchPlan::ViewPlan& view_of(std::uint32_t subject) const {
    return plan_.views[subject % (1U << view_bits)];
  }

  // A node as deep as the bound is the goal, unless a table is damaged.
  bool set_aside_finished(std::size_t count, Findings& findings) {
    const auto is_finished = [&](Handle node) { return pool_[node].depth == bound_; };
    const auto found = std::find_if(stack_.rbegin(), stack_.rbegin() + count, is_finished);
    if (found == stack_.rbegin() + count) return false;
    const Handle node = *found;
    findings.solutions.push_back(pool_[node].moves());
    stack_.erase(std::next(found).base());
    pool_.release({&node, 1});
    return true;
  }

  /// Replaces the top `count` nodes by their children within the bound. Returns how many were
  /// tried.
  std::size_t expand(std::size_t count, unsigned moves) {
    pool_.reserve(count * all_moves.size());
    const std::span<const Handle> parents = std::span(stack_).last(count);
    const std::size_t children = list_children(parents, moves);
    if (plan_.has_loose_tiles) measure_loose_tiles(children);

    std::iota(survivors_.begin(), survivors_.begin() + children, 0);
    std::size_t survivors = children;
    std::size_t probes = 0;
    const auto prune_by = [&](auto choose) HWY_ATTR {
      const std::size_t first = std::exchange(probes, start_probes(survivors, probes, choose));
      read_entries(first, probes);
      survivors = drop_pruned(survivors);
    };
    if (plan_.course.lookups.sums().size() > few_sums) {
      prune_by([](SumSet tight) { return ViewChoice{tight & -tight, 0}; });
      prune_by([](SumSet tight) { return ViewChoice{tight, tight & -tight}; });
    } else {
      prune_by([](SumSet tight) { return ViewChoice{tight, 0}; });
    }
    const std::size_t end = start_probes(survivors, probes, [](SumSet tight) {
      return ViewChoice{~SumSet{0}, tight};
    });
    copy_parents(survivors);
    read_entries(probes, end);
    finish_children(survivors, end);

    pool_.release(parents);
    stack_.resize(stack_.size() - count);
    stack_.insert(stack_.end(), new_nodes_.begin(), new_nodes_.begin() + survivors);
    return children;
  }

  // The last child is searched first, and it should be the one that the automaton prefers.
  HWY_NOINLINE std::size_t list_children(std::span<const Handle> parents, unsigned moves) {
    Child* child = children_.data();
    Node* const discard = &pool_[NodePool<Set>::discard];
    const MoveAutomaton automaton = plan_.automaton;
    for (const Handle handle : parents) {
      Node& parent = pool_[handle];
      const Cell blank = parent.blank;
      const std::uint16_t tight = parent.tight;
      const MoveAutomaton::State state = parent.automaton;
      const auto targets = plan_.targets[blank];
      for (int move = all_moves.size() - 1; move >= 0; --move) {
        const MoveAutomaton::State next = automaton.next(state, static_cast<Move>(move));
        const auto from = static_cast<Cell>(targets[move] & (8 * sizeof(Set) - 1));
        *child = {&parent, discard, next,
                  tight,   0,       parent.homes[from],
                  from,    blank,   static_cast<std::uint8_t>(move)};
        child += unsigned{next != MoveAutomaton::redundant} & unsigned{targets[move] >= 0} &
                 moves >> move;
      }
    }
    return child - children_.data();
  }

  void measure_loose_tiles(std::size_t children) {
    const Grid& grid = plan_.course.lookups.grid();
    for (Child& child : std::span(children_).first(children)) {
      const bool farther =
          grid.steps_between(child.to, child.home) > grid.steps_between(child.from, child.home);
      child.risen = farther ? plan_.tiles[child.home].loose : 0;
    }
  }

  /// Queues a probe, from `first` on, for each view of each survivor's moved tile that
  /// `choose(tight sums)` picks, and asks for the entries. Returns the end of the queue.
  template <typename Choose>
  HWY_INLINE std::size_t start_probes(std::size_t survivors, std::size_t first, Choose choose) {
    const hn::CappedTag<std::uint32_t, BatchPlan::most_sums> tag;
    std::size_t end = first;
    for (const std::uint32_t child : std::span{survivors_}.first(survivors)) {
      const BatchPlan::TilePlan& tile = plan_.tiles[children_[child].home];
      const ViewChoice choice = choose(children_[child].tight);
      for (std::size_t lane = 0; lane < BatchPlan::most_sums; lane += hn::Lanes(tag)) {
        const auto sums = hn::Load(tag, &tile.sums[lane]);
        const auto wanted =
            hn::AndNot(hn::Eq(hn::And(sums, hn::Set(tag, choice.in_any)), hn::Zero(tag)),
                       hn::Eq(hn::And(sums, hn::Set(tag, choice.in_none)), hn::Zero(tag)));
        const auto subjects =
            hn::Or(hn::Load(tag, &tile.views[lane]), hn::Set(tag, child << view_bits));
        hn::StoreU(hn::Compress(subjects, wanted), tag, &subjects_[end]);
        end += hn::CountTrue(tag, wanted);
      }
    }
    look_up(first, end);
    return end;
  }

  // A prefetch that misses the address cache holds up what follows it. Only in a loop of their own
  // do enough of them run at once.
  HWY_NOINLINE void look_up(std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index) locate(index);
    for (std::size_t index = first; index < end; ++index) find_entry(index);
    for (std::size_t index = first; index < end; ++index)
      __builtin_prefetch(probes_[index].address);
  }

  /// Applies a probe's move to its view's index, and asks for the new set's record.
  HWY_INLINE void locate(std::size_t index) {
    const std::uint32_t subject = subjects_[index];
    const Child& child = children_[subject >> view_bits];
    const BatchPlan::ViewPlan& view = view_of(subject);
    const ViewState<Set> before = child.parent->views()[subject % (1U << view_bits)];
    const unsigned from = view.table_cell[child.from];
    const unsigned to = view.table_cell[child.to];
    const Set occupied = before.occupied ^ Set { 1 } << from ^ Set { 1 } << to;
    const std::size_t shift = hwy::PopCount(before.occupied & ((Set{1} << from) - 1)) * view.tiles +
                              hwy::PopCount(occupied & ((Set{1} << to) - 1));
    const std::uint32_t arrangement = before.arrangement_and_distance >> 8;
    const BlockStep step = view.steps[shift * view.blocks + arrangement / word_bits];
    const std::uint32_t after =
        step.block() * word_bits + shuffles_[step.shuffle()][arrangement % word_bits];
    const std::byte* record =
        view.cohorts->record(sizeof(Set) == 4 ? (*view.ranks)(occupied) : set_rank(occupied));
    __builtin_prefetch(record);
    probes_[index] = {
        {occupied, after << 8 | (before.arrangement_and_distance & 0xff)}, record, from};
  }

  /// Reads a probe's record, and works out its entry's address.
  HWY_INLINE void find_entry(std::size_t index) {
    Probe& probe = probes_[index];
    const BatchPlan::ViewPlan& view = view_of(subjects_[index]);
    const Cohort cohort = view.cohorts->find(probe.address, probe.state.occupied, probe.detail);
    const std::uint64_t bit = view.first_bit + cohort * view.cohort_bits +
                              (probe.state.arrangement_and_distance >> 8) * view.arrangement_bits;
    probe.address = view.values + bit / 8;
    probe.detail = bit % 8;
  }

  HWY_NOINLINE void read_entries(std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index) {
      Probe& probe = probes_[index];
      const std::uint32_t subject = subjects_[index];
      const std::uint32_t before = probe.state.arrangement_and_distance;
      // As in neighbour_distance, but with no branch to mispredict.
      const std::uint32_t fell =
          (static_cast<std::uint32_t>(*probe.address) >> probe.detail ^ (before + 1) >> 1) & 1;
      probe.state.arrangement_and_distance = (before & ~0xffU) | ((before + 1 - 2 * fell) & 0xff);
      children_[subject >> view_bits].risen |= view_of(subject).sums & (fell - 1);
    }
  }

  HWY_INLINE std::size_t drop_pruned(std::size_t survivors) {
    std::size_t count = 0;
    for (const std::uint32_t child : std::span{survivors_}.first(survivors)) {
      survivors_[count] = child;
      count += (children_[child].risen & children_[child].tight) == 0 ? 1 : 0;
    }
    return count;
  }

  HWY_NOINLINE void copy_parents(std::size_t survivors) {
    const hn::CappedTag<std::uint8_t, 64> tag;
    const std::size_t bytes = pool_.lines_per_node() * sizeof(typename NodePool<Set>::Line);
    for (std::size_t index = 0; index < survivors; ++index) {
      Child& child = children_[survivors_[index]];
      __builtin_prefetch(plan_.automaton.row(child.automaton));
      child.node = &pool_[new_nodes_[index] = pool_.take()];
      const auto* source = reinterpret_cast<const std::uint8_t*>(child.parent);
      auto* target = reinterpret_cast<std::uint8_t*>(child.node);
      for (std::size_t byte = 0; byte < bytes; byte += hn::Lanes(tag))
        hn::Store(hn::Load(tag, source + byte), tag, target + byte);
    }
  }

  HWY_NOINLINE void finish_children(std::size_t survivors, std::size_t probes) {
    for (std::size_t index = 0; index < probes; ++index) {
      const std::uint32_t subject = subjects_[index];
      children_[subject >> view_bits].node->views()[subject % (1U << view_bits)] =
          probes_[index].state;
    }
    for (std::size_t index = 0; index < survivors; ++index) {
      const Child child = children_[survivors_[index]];
      Node& node = *child.node;
      const unsigned depth = node.depth;
      node.tight = spend_slack(node, child.risen);
      node.homes[child.to] = child.home;
      node.path[depth / Node::moves_per_byte] |= child.move << depth % Node::moves_per_byte * 2;
      node.automaton = child.automaton;
      node.blank = child.from;
      node.depth = static_cast<std::uint8_t>(depth + 1);
    }
  }

  /// Returns the sums that are left with none.
  static HWY_INLINE std::uint16_t spend_slack(Node& node, SumSet risen) {
    const hn::CappedTag<std::uint8_t, BatchPlan::most_sums> tag;
    std::uint64_t tight = 0;
    for (std::size_t lane = 0; lane < BatchPlan::most_sums; lane += hn::Lanes(tag)) {
      std::uint64_t bits = risen >> lane;
      const auto minus_one =
          hn::VecFromMask(tag, hn::LoadMaskBits(tag, reinterpret_cast<std::uint8_t*>(&bits)));
      const auto slack = hn::Add(hn::LoadU(tag, &node.slack[lane]), minus_one);
      hn::StoreU(slack, tag, &node.slack[lane]);
      bits = 0;
      hn::StoreMaskBits(tag, hn::Eq(slack, hn::Zero(tag)), reinterpret_cast<std::uint8_t*>(&bits));
      tight |= bits << lane;
    }
    return static_cast<std::uint16_t>(tight);
  }

  const BatchPlan& plan_;
  const OrderShuffles& shuffles_ = order_shuffles();
  int bound_;
  NodePool<Set> pool_;
  std::vector<Handle> stack_;
  std::size_t samples_taken_ = 0;

  // Scratch space for one batch. Each stage writes what the next one reads.
  std::array<Child, most_children + 1> children_;
  std::array<std::uint32_t, most_children + 1> survivors_;
  std::array<Handle, most_children> new_nodes_;
  std::array<std::uint32_t, most_probes> subjects_;
  std::array<Probe, most_probes> probes_;
};

std::unique_ptr<SamplingExplorer> make_explorer(const BatchPlan& plan, int bound) {
  if (plan.tiles.size() <= SplitSetRanks::most_cells)
    return std::make_unique<BatchExplorer<std::uint32_t>>(plan, bound);
  return std::make_unique<BatchExplorer<std::uint64_t>>(plan, bound);
}

}  // namespace
}  // namespace tilepdb::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tilepdb::detail {

HWY_EXPORT(make_explorer);

std::unique_ptr<SamplingExplorer> make_batch_explorer(const BatchPlan& plan, int bound) {
  return HWY_DYNAMIC_DISPATCH(make_explorer)(plan, bound);
}

}  // namespace tilepdb::detail
#endif
