#include "anytime/line_beam.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "anytime/board_hash.hpp"
#include "anytime/line_score.hpp"
#include "anytime/trails.hpp"
#include "anytime/tuning.hpp"
#include "beam/beam.hpp"
#include "heuristic/evaluator.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::size_t seen_per_width = 8;
constexpr std::size_t likenesses_per_width = 2;

/// It is the space of its own `Beam`. A child is scored from its parent, and gets a state and a
/// board, at its own place in their arrays, only if the beam keeps it.
template <bool HasRuns>
class LineBeam final : public ScoredBeam {
 public:
  struct Node {
    /// The score, and all that is added to it for the choice of survivors.
    std::int32_t cost;
    int score;
    /// Nodes are alike if they have the blank and the line's tiles on the same cells.
    std::uint32_t likeness;
    std::uint32_t parent : 24;
    /// Among the steps from the parent's blank, and how many tiles slide.
    std::uint32_t step : 2;
    std::uint32_t length : 6;
  };

  struct State {
    typename Trails<HasRuns>::End trail;
    std::uint64_t hash;
    /// The part of the hash that the line's tiles make.
    std::uint64_t line_hash;
    std::uint16_t manhattan;
    /// The cells of the line that lack their tile, as bits.
    std::uint16_t unplaced;
    std::uint8_t blank;
    std::uint8_t last_blank;
  };

  LineBeam(const Board& from, const Puzzle& puzzle, const Limits& limits, LineStyle style,
           const LineWeights& weights)
      : limits_(limits),
        cells_(puzzle.size().cells()),
        width_of_board_(puzzle.size().width),
        longest_run_(puzzle.longest_run()),
        region_(puzzle.goal()),
        score_(weights, puzzle.goal(), style.variant / 2),
        by_lines_(style.by_lines),
        boards_(std::make_unique_for_overwrite<Tile[]>(limits.most_width * cells_)),
        next_boards_(std::make_unique_for_overwrite<Tile[]>(limits.most_width * cells_)),
        // The root has up to twice as many children.
        made_(puzzle.most_children() * (std::min(limits.most_width, Beam<LineBeam>::batch) + 1)),
        seen_(std::bit_ceil(seen_per_width * limits.most_width + 1024)),
        best_alike_(std::bit_ceil(likenesses_per_width * limits.most_width + 64)) {
    states_.reserve(limits.most_width);
    next_states_.reserve(limits.most_width);
    region_.rows_first = style.variant % 2 == 0;
    const std::vector<int> homes = cells_of_tiles(puzzle.goal());
    State& root = states_.emplace_back();
    root.blank = root.last_blank = from.blank();
    for (int cell = 0; cell < cells_; ++cell) {
      boards_[cell] = homes[from[cell]];
      if (cell != from.blank()) root.manhattan += score_.distance(cell, boards_[cell]);
    }
  }

  std::size_t advance(std::size_t width, const std::function<void()>& tick) override {
    if (is_over()) return 0;
    width_ = std::clamp<std::size_t>(width, 1, limits_.most_width);
    if (depth() == 0) focus(by_lines_ && needs_lines(), tick);
    steer(tick);
    const std::size_t children = beam_.advance(width_, tick);
    if (children > 0) keep_new_nodes(tick);
    return children;
  }

  int depth() const noexcept override { return trails_.depth(); }
  std::size_t width() const noexcept override { return beam_.nodes().size(); }
  bool is_solved() const noexcept override { return states_[leader_].manhattan == 0; }
  Moves best_path() const override { return trails_.moves(states_[leader_].trail); }

  void begin_depth() { std::ranges::fill(best_alike_, std::numeric_limits<int>::max()); }

  void expand(std::size_t /*part*/, std::span<const Node> beam, std::size_t first,
              std::size_t count, std::vector<Node>& children) {
    const int steps_left = (limits_.most_moves - 1 - depth()) * longest_run_;
    const int shift = 64 - std::countr_zero(best_alike_.size());
    Node* next = made_.data();
    for (auto index = static_cast<std::uint32_t>(first); index < first + count; ++index) {
      const auto steps = score_.steps(states_[index].blank);
      for (std::uint32_t number = 0; number < steps.size(); ++number) {
        if (may_take(states_[index], steps[number]))
          add_children(index, beam[index].score, number, steps_left, shift, next);
      }
    }
    children.insert(children.end(), made_.data(), next);
  }

  /// Sets back each child that is behind the best of its likeness, which keeps the beam varied.
  void reprice(std::span<Node> children) const {
    const int handicap = score_.of_likeness();
    for (Node& child : children)
      child.cost += child.cost > best_alike_[child.likeness] ? handicap : 0;
  }

 private:
  static constexpr int goal_cost = -1;

  bool fits(int side) const { return region_.rows.count <= side && region_.columns.count <= side; }
  bool needs_lines() const {
    return !fits(width_ >= tuning::width_for_5x5 ? 5 : width_ >= tuning::width_for_4x4 ? 4 : 3);
  }
  Tile* board(std::size_t node) const { return &boards_[node * cells_]; }
  static void tick_now_and_then(std::size_t index, const std::function<void()>& tick) {
    if ((index + 1) % Beam<LineBeam>::batch == 0) tick();
  }

  /// Scores every node anew, for the region's next line or for all its tiles alike.
  void focus(bool by_lines, const std::function<void()>& tick) {
    by_lines_ = by_lines;
    score_.focus(region_, by_lines, width_);
    nearest_ = std::numeric_limits<int>::max();
    const std::vector<int> cells = region_.cells();
    first_cell_ = cells.front();
    cell_span_ = cells.back() - cells.front() + 1;
    for (std::size_t index = 0; index < states_.size(); ++index) {
      tick_now_and_then(index, tick);
      State& state = states_[index];
      const Tile* tiles = board(index);
      beam_.nodes()[index].score = score_.of(tiles);
      state.line_hash = state.unplaced = 0;
      for (const int home : score_.line()) {
        const int cell = cell_of(home, tiles);
        state.line_hash += hash_.of_tile(home, cell);
        if (cell != home) state.unplaced |= score_.line_bit(home);
      }
    }
  }

  int cell_of(int tile, const Tile* tiles) const {
    return static_cast<int>(
        static_cast<const Tile*>(std::memchr(tiles + first_cell_, tile, cell_span_)) - tiles);
  }

  /// Follows the leader: on to the next line once it has placed this one. If it stalls, the beam
  /// turns from the whole region to a line, or goes harder after the line's tiles.
  void steer(const std::function<void()>& tick) {
    std::vector<Node>& nodes = beam_.nodes();
    if (!by_lines_ && !fits(3) && is_stalled(nodes[leader_].score)) focus(true, tick);
    while (by_lines_ && states_[leader_].unplaced == 0) {
      drop_unfinished();
      region_.drop_line();
      focus(needs_lines(), tick);
    }
    wanted_.clear();
    wanted_cells_.clear();
    blank_prices_.fill(-1);
    int remaining = 0;
    for (const int home : score_.line()) {
      if ((states_[leader_].unplaced & score_.line_bit(home)) == 0) continue;
      wanted_.push_back(home);
      wanted_cells_.push_back(cell_of(home, board(leader_)));
      remaining += score_.of_tile(home, wanted_cells_.back());
    }
    if (!by_lines_ || !is_stalled(remaining)) return;
    nearest_ = std::numeric_limits<int>::max();
    const int added = score_.insist(wanted_);
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      tick_now_and_then(index, tick);
      for (const Tile tile : wanted_)
        nodes[index].score += added * score_.distance(tile, cell_of(tile, board(index)));
    }
  }

  bool is_stalled(int remaining) {
    stalled_ = remaining < nearest_ ? 0 : stalled_ + 1;
    nearest_ = std::min(nearest_, remaining);
    return stalled_ > tuning::patience;
  }

  void drop_unfinished() {
    std::vector<Node>& nodes = beam_.nodes();
    std::size_t kept = 0;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      if (states_[index].unplaced != 0) continue;
      if (index == leader_) leader_ = kept;
      std::memmove(board(kept), board(index), cells_);
      states_[kept] = states_[index];
      nodes[kept++] = nodes[index];
    }
    states_.resize(kept);
    nodes.resize(kept);
  }

  int blank_price(int blank) {
    int& price = blank_prices_[blank];
    if (price < 0) {
      int steps = wanted_cells_.empty() ? 0 : cells_;
      for (const int cell : wanted_cells_) steps = std::min(steps, score_.distance(blank, cell));
      price = score_.of_blank(steps);
    }
    return price;
  }

  /// `state` after the blank has gone to `to`, where `tile` was; all but its trail.
  State after(State state, Tile tile, int to) const {
    const int from = state.blank;
    const std::uint64_t change = hash_.of_slide(tile, to, from);
    const std::uint32_t bit = score_.line_bit(tile);
    state.hash += change;
    state.line_hash += change & -static_cast<std::uint64_t>(bit != 0);
    state.unplaced ^= bit & -static_cast<std::uint32_t>((tile == from) | (tile == to));
    state.manhattan += score_.distance(tile, from) - score_.distance(tile, to);
    state.last_blank = from;
    state.blank = to;
    return state;
  }

  /// The step within the region that goes on from `step` in its direction; null if there is none.
  const LineScore::Step* onward(const LineScore::Step& step) const {
    for (const LineScore::Step& next : score_.steps(step.to)) {
      if (next.move == step.move) return &next;
    }
    return nullptr;
  }

  bool may_take(const State& parent, const LineScore::Step& step) const {
    if (!HasRuns || parent.last_blank == parent.blank) return step.to != parent.last_blank;
    return is_horizontal(step.move) !=
           (std::abs(parent.blank - parent.last_blank) < width_of_board_);
  }

  /// Adds the children that begin with one step of a node.
  [[gnu::always_inline]] void add_children(std::uint32_t index, int score, std::uint32_t number,
                                           int steps_left, int shift, Node*& next) {
    State state = states_[index];
    const Tile* tiles = board(index);
    const LineScore::Step* step = &score_.steps(state.blank)[number];
    if (HasRuns) {
      std::memcpy(slid_.data() + first_cell_, tiles + first_cell_, cell_span_);
      tiles = slid_.data();
    }
    for (std::uint32_t length = 1; step != nullptr;
         ++length, step = HasRuns ? onward(*step) : nullptr) {
      const int blank = state.blank;
      state = after(state, tiles[step->to], step->to);
      if (!HasRuns && state.manhattan > steps_left) break;
      score += score_.change(tiles, blank, *step);
      const int cost = state.manhattan == 0 ? goal_cost
                                            : score + score_.of_gaps(state.unplaced, step->to) +
                                                  blank_price(step->to);
      const auto likeness =
          static_cast<std::uint32_t>((state.line_hash + hash_.of_cell(step->to)) >> shift);
      if (HasRuns) std::swap(slid_[blank], slid_[step->to]);
      if (state.manhattan > steps_left) continue;
      best_alike_[likeness] = std::min(best_alike_[likeness], cost);
      *next++ = {cost, score, likeness, index, number, length};
    }
  }

  /// Drops the nodes whose boards have been kept before, and gives the others states and boards.
  void keep_new_nodes(const std::function<void()>& tick) {
    std::vector<Node>& nodes = beam_.nodes();
    const int shift = 64 - std::countr_zero(seen_.size());
    int least_cost = std::numeric_limits<int>::max();
    std::size_t leader = 0;
    std::size_t kept = 0;
    next_states_.clear();
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      tick_now_and_then(index, tick);
      const Node node = nodes[index];
      const State& parent = states_[node.parent];
      const LineScore::Step& step = score_.steps(parent.blank)[node.step];
      const Tile* from = board(node.parent);
      const int stride = step.to - parent.blank;
      const int length = HasRuns ? static_cast<int>(node.length) : 1;
      State state = parent;
      for (int tile = 0; tile < length; ++tile)
        state = after(state, from[state.blank + stride], state.blank + stride);
      const auto mark = static_cast<std::uint32_t>(state.hash >> 8) | 1;
      // The last node stays if it must, for a narrow beam can run into its own tracks.
      const bool is_needed = kept == 0 && index + 1 == nodes.size();
      if (std::exchange(seen_[state.hash >> shift], mark) == mark && !is_needed) continue;
      state.trail.add({step.move, length});
      Tile* tiles = &next_boards_[kept * cells_];
      std::memcpy(tiles + first_cell_, from + first_cell_, cell_span_);
      for (int cell = parent.blank; cell != state.blank; cell += stride)
        tiles[cell] = from[cell + stride];
      tiles[state.blank] = from[parent.blank];
      if (node.cost < least_cost) {
        least_cost = node.cost;
        leader = kept;
      }
      next_states_.push_back(state);
      nodes[kept++] = node;
    }
    nodes.resize(kept);
    states_.swap(next_states_);
    boards_.swap(next_boards_);
    leader_ = leader;
    trails_.advance(states_, &State::trail);
  }

  Limits limits_;
  const BoardHash& hash_ = BoardHash::shared();
  int cells_;
  int width_of_board_;
  int longest_run_;
  Region region_;
  /// The stretch of a board's array that holds the region. The rest is not kept up.
  int first_cell_ = 0;
  int cell_span_ = 0;
  LineScore score_;
  std::size_t width_ = 1;
  bool by_lines_;

  Beam<LineBeam> beam_{*this, {}, 1};
  std::vector<State> states_;
  std::vector<State> next_states_;
  std::unique_ptr<Tile[]> boards_;
  std::unique_ptr<Tile[]> next_boards_;
  /// The children of one batch.
  std::vector<Node> made_;
  /// A parent's board, part of the way through a run.
  std::array<Tile, LineScore::most_cells> slid_{};
  Trails<HasRuns> trails_;
  /// Marks of recent boards, of any depth. A newer one overwrites an older.
  std::vector<std::uint32_t> seen_;
  std::vector<int> best_alike_;

  /// The best node, the line's tiles that it has yet to place, and where it has them.
  std::size_t leader_ = 0;
  std::vector<Tile> wanted_;
  std::vector<int> wanted_cells_;
  std::array<int, LineScore::most_cells> blank_prices_{};
  /// The least that those tiles have scored, and the depths since.
  int nearest_ = 0;
  int stalled_ = 0;
};

// The vectors of nodes and of children may be twice as long as they need be, and so may the two
// hash tables.
template <bool HasRuns>
std::uint64_t line_bytes_per_width(const Puzzle& puzzle) noexcept {
  using Search = LineBeam<HasRuns>;
  return 2 * (sizeof(typename Search::State) + puzzle.size().cells()) +
         2 * (puzzle.most_children() + 1) * sizeof(typename Search::Node) +
         2 * sizeof(int) * (seen_per_width + likenesses_per_width) +
         Trails<HasRuns>::bytes_per_width;
}

}  // namespace

std::unique_ptr<ScoredBeam> make_line_beam(const Board& from, const Puzzle& puzzle,
                                           const ScoredBeam::Limits& limits, LineStyle style,
                                           const LineWeights& weights) {
  if (puzzle.has_runs())
    return std::make_unique<LineBeam<true>>(from, puzzle, limits, style, weights);
  return std::make_unique<LineBeam<false>>(from, puzzle, limits, style, weights);
}

BeamMemory line_beam_memory(const Puzzle& puzzle) noexcept {
  return {
      64 << 10,
      puzzle.has_runs() ? line_bytes_per_width<true>(puzzle) : line_bytes_per_width<false>(puzzle),
      tuning::widest_line_beam};
}

}  // namespace tilepdb::detail
