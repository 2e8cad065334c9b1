#include <cstring>

#include "batch/pruner.hpp"

namespace tilepdb::detail {
namespace {

/// A move from one cell, laid out so that all take the same loop.
struct PlannedRun {
  std::uint8_t move;
  std::uint8_t length;
  /// The blank's cell afterwards, and its column or row, whichever has changed.
  Cell blank;
  std::uint8_t line;
  /// The cells of the tiles that slide, and after them the blank's own, whose changes are nothing.
  std::array<Cell, 16> sources;
};

/// `Longest` is the most tiles that one move slides.
template <int Longest, bool HasRuns>
class PathmaxPruner final : public Pruner {
 public:
  PathmaxPruner(const BatchPlan& plan, Reads& reads)
      : plan_(plan),
        reads_(reads),
        views_(plan.tables.views.size()),
        sums_(plan.root.lookups.sums().size()),
        cells_(plan.root.lookups.grid().size().cells()) {
    const Size size = plan.root.lookups.grid().size();
    for (int cell = 0; cell < size.cells(); ++cell) {
      first_run_[cell] = static_cast<std::uint16_t>(runs_.size());
      for (const Run run : plan.kit->puzzle.successors(cell)) {
        const int step = cell_step(size, run.move);
        const int to = cell + run.length * step;
        PlannedRun& planned = runs_.emplace_back(PlannedRun{
            static_cast<std::uint8_t>(run.move),
            static_cast<std::uint8_t>(run.length),
            static_cast<Cell>(to),
            static_cast<std::uint8_t>(is_horizontal(run.move) ? to % size.width : to / size.width),
            {}});
        for (int tile = 0; tile < Longest; ++tile)
          planned.sources[tile] =
              static_cast<Cell>(tile < run.length ? cell + (tile + 1) * step : cell);
      }
    }
    first_run_[cells_] = static_cast<std::uint16_t>(runs_.size());
  }

  Result prune(Nodes parents, std::optional<Run> only) override {
    is_ruled_out_ = {};
    std::size_t count = list_children(parents);
    if (only) count = keep_only(*only, count);
    if (plan_.has_loose_tiles) measure_loose_tiles(count);
    for (std::size_t child = 0; child < count; ++child) open_[child] = &children_[child];
    for (std::size_t open = keep_open(count); open > 0; open = keep_open(open)) read_round(open);

    survivor_count_ = 0;
    for (std::uint32_t number = 0; number < count; ++number) {
      const Child& child = children_[number];
      survivors_[survivor_count_] = child.parent_number << Survivor::parent_shift | number;
      survivor_count_ += static_cast<std::size_t>(lives(child));
    }
    return {count, std::span{survivors_}.first(survivor_count_)};
  }

  int make_children(Nodes /*parents*/, Nodes nodes) override {
    const MoveAutomaton automaton = plan_.kit->automaton;
    unsigned deepest = 0;
    auto next_node = nodes.rbegin();
    for (const std::uint32_t word : std::span{survivors_}.first(survivor_count_)) {
      const Child& child = children_[word % (1U << Survivor::slide_shift)];
      NodeHead& node = **next_node++;
      copy_changed(child, node);
      deepest = std::max(deepest, node.depth + 1U);
      if constexpr (!HasRuns) {
        record_move(plan_, automaton, views_, child.run->move, child.slides[0] / all_moves.size(),
                    node);
      } else {
        record_run(automaton, child, node);
      }
    }
    return static_cast<int>(deepest);
  }

 private:
  static constexpr int sum_bits = BatchPlan::most_sums;
  static constexpr std::uint32_t both_halves = 1U << sum_bits | 1;
  static constexpr int moves_per_slack = HasRuns ? 1 : 2;

  struct Child {
    const NodeHead* parent;
    const PlannedRun* run;
    /// The sums to read: those with no slack, and above them the others.
    std::uint32_t unread;
    std::uint16_t parent_number;
    bool is_pruned;
    std::array<std::uint8_t, Longest> slides;
    /// For each sum that has been read: how much of its slack the move takes.
    std::array<std::int8_t, BatchPlan::most_sums> spent;
  };

  bool lives(const Child& child) const noexcept {
    return (static_cast<int>(child.is_pruned) | is_ruled_out_[child.parent_number]) == 0;
  }
  static unsigned next_sum(const Child& child) noexcept {
    return static_cast<unsigned>(std::countr_zero(child.unread)) % sum_bits;
  }

  std::size_t list_children(Nodes parents) {
    const MoveAutomaton automaton = plan_.kit->automaton;
    const std::uint32_t every_sum = (1U << sums_) - 1;
    const std::size_t views = views_;
    const PlannedRun* const runs = runs_.data();
    Child* child = children_.data();
    for (std::size_t number = 0; number < parents.size(); ++number) {
      const NodeHead& parent = *parents[parents.size() - 1 - number];
      const MoveAutomaton::Row next = automaton.next(parent.automaton);
      const std::uint32_t unread = parent.tight | (every_sum & ~parent.tight) << sum_bits;
      const PlannedRun* const end = runs + first_run_[parent.blank + 1];
      for (const PlannedRun* run = runs + first_run_[parent.blank]; run < end; ++run) {
        child->run = run;
        child->parent = &parent;
        child->unread = unread;
        child->parent_number = static_cast<std::uint16_t>(number);
        child += next[run->move] != MoveAutomaton::redundant ? 1 : 0;
      }
    }
    const std::span listed(children_.data(), child);
    for (Child& made : listed) {
      const Cell* const homes = made.parent->homes(views);
      const PlannedRun& run = *made.run;
      made.is_pruned = false;
      for (int tile = 0; tile < Longest; ++tile)
        made.slides[tile] =
            static_cast<std::uint8_t>(BatchPlan::slide(homes[run.sources[tile]], run.move));
    }
    return listed.size();
  }

  std::size_t keep_only(Run wanted, std::size_t count) noexcept {
    const auto is_other = [&](const Child& child) {
      return Run{static_cast<Move>(child.run->move), child.run->length} != wanted;
    };
    return std::remove_if(children_.data(), children_.data() + count, is_other) - children_.data();
  }

  // A child that is two units of slack over the bound rules out its siblings. In the single-tile
  // metric they are two moves from it, which is one unit. In the multi-tile one they are one move
  // from it along the same line, but for some of the root's.
  void spend(Child& child, unsigned sum, int slack) noexcept {
    const int left = child.parent->slack[sum] - slack;
    child.spent[sum] = static_cast<std::int8_t>(slack);
    child.unread &= ~(both_halves << sum);
    child.is_pruned |= left < 0;
    is_ruled_out_[child.parent_number] |=
        static_cast<int>(left < -1) & static_cast<int>(!HasRuns || child.parent->depth > 0);
  }

  void measure_loose_tiles(std::size_t count) {
    const Grid& grid = plan_.root.lookups.grid();
    for (Child& child : std::span{children_}.first(count)) {
      const auto home = static_cast<Cell>(child.slides[0] / all_moves.size());
      const bool is_farther = grid.steps_between(child.parent->blank, home) >
                              grid.steps_between(child.run->blank, home);
      for (BatchPlan::SumSet left = plan_.loose[home]; left != 0; left &= left - 1)
        spend(child, std::countr_zero(left), is_farther ? 1 : 0);
    }
  }

  /// Of the first `count` open children, keeps those that live and have a sum to read.
  std::size_t keep_open(std::size_t count) noexcept {
    std::size_t kept = 0;
    for (Child* child : std::span{open_}.first(count)) {
      open_[kept] = child;
      kept +=
          static_cast<std::size_t>(lives(*child)) & static_cast<std::size_t>(child->unread != 0);
    }
    return kept;
  }

  void read_round(std::size_t count) {
    const std::size_t sums = sums_;
    const std::size_t distances = views_ * sizeof(std::uint64_t) + cells_;
    const BatchPlan::Probe* const all_probes = plan_.probes.data();
    Reads& reads = reads_;
    reads.count = count;
    for (std::size_t index = 0; index < count; ++index) {
      const Child& child = *open_[index];
      const BatchPlan::Probe* const probes = all_probes + next_sum(child);
      const ViewKeys keys = probes[child.slides[0] * sums].keys;
      std::uint64_t state = child.parent->states()[keys.view];
      for (const std::uint8_t slide : child.slides) state += probes[slide * sums].change;
      reads.states[index] = state;
      reads.keys[index] = keys;
    }
    carry_out(reads, plan_.tables);
    for (std::size_t index = 0; index < count; ++index) {
      Child& child = *open_[index];
      const int before = child.parent->homes(0)[distances + reads.keys[index].view];
      const int rise = reads.distance(index, plan_.tables, before) - before + 1;
      spend(child, next_sum(child), rise >> (moves_per_slack - 1));
    }
  }

  void copy_changed(const Child& child, NodeHead& node) const noexcept {
    const NodeHead& parent = *child.parent;
    node = parent;
    const std::size_t lines = plan_.body_lines;
    const BatchPlan::LineChange* const changes = plan_.changes.data();
    for (std::size_t line = 0; line < lines; ++line) {
      Line words;  // NOLINT(*-member-init): a hot loop.
      std::memcpy(&words, parent.states() + line * Line::word_count, sizeof(Line));
      for (const std::uint8_t slide : child.slides) {
        for (std::size_t word = 0; word < Line::word_count; ++word)
          words.words[word] += changes[slide * lines + line].added.words[word];
      }
      std::memcpy(node.states() + line * Line::word_count, &words, sizeof(Line));
    }
    const BatchPlan::SumSet loose = plan_.loose[child.slides[0] / all_moves.size()];
    const Cell* const before = parent.homes(views_) + cells_;
    Cell* const after = node.homes(views_) + cells_;
    const BatchPlan::Probe* const probes = plan_.probes.data() + child.slides[0] * sums_;
    unsigned tight = 0;
    for (std::size_t sum = 0, sums = sums_; sum < sums; ++sum) {
      const int slack = parent.slack[sum] - child.spent[sum];
      node.slack[sum] = static_cast<std::uint8_t>(slack);
      tight |= static_cast<unsigned>(slack == 0) << sum;
      if ((loose >> sum & 1) != 0) continue;
      const std::size_t view = probes[sum].keys.view;
      after[view] = static_cast<Cell>(before[view] + moves_per_slack * child.spent[sum] - 1);
    }
    node.tight = static_cast<std::uint16_t>(tight);
  }

  // Each tile goes where the one before it was. The places beyond the run's length all name the
  // blank's cell, so they are written first.
  void record_run(const MoveAutomaton& automaton, const Child& child,
                  NodeHead& node) const noexcept {
    const PlannedRun& run = *child.run;
    Cell* const homes = node.homes(views_);
    for (int tile = Longest - 1; tile > 0; --tile)
      homes[run.sources[tile - 1]] = static_cast<Cell>(child.slides[tile] / all_moves.size());
    homes[child.parent->blank] = static_cast<Cell>(child.slides[0] / all_moves.size());
    homes[run.blank] = plan_.root.lookups.blank_home();
    const unsigned depth = child.parent->depth;
    node.automaton = automaton.next(child.parent->automaton, static_cast<Move>(run.move));
    node.blank = run.blank;
    node.path[depth / 2] |= run.line << depth % 2 * 4;
    node.depth = static_cast<std::uint8_t>(depth + 1);
  }

  const BatchPlan& plan_;
  Reads& reads_;
  std::size_t views_;
  std::size_t sums_;
  std::size_t cells_;
  /// The moves from each cell, and where they begin.
  std::vector<PlannedRun> runs_;
  std::array<std::uint16_t, max_cells + 1> first_run_{};

  std::array<Child, most_children + 1> children_{};
  /// Those that have a sum to read.
  std::array<Child*, most_children> open_{};
  std::array<int, most_parents> is_ruled_out_{};
  /// Each word has its child's number at the bottom.
  std::array<std::uint32_t, most_children + 1> survivors_{};
  std::size_t survivor_count_ = 0;
};

}  // namespace

std::unique_ptr<Pruner> make_pathmax_pruner(const BatchPlan& plan, Reads& reads) {
  if (!plan.kit->puzzle.has_runs()) return std::make_unique<PathmaxPruner<1, false>>(plan, reads);
  const std::size_t longest = plan.kit->puzzle.most_children();
  if (longest <= 3) return std::make_unique<PathmaxPruner<3, true>>(plan, reads);
  if (longest <= 5) return std::make_unique<PathmaxPruner<5, true>>(plan, reads);
  return std::make_unique<PathmaxPruner<15, true>>(plan, reads);
}

}  // namespace tilepdb::detail
