#include "optimal/plain_explorer.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "board/runs.hpp"

namespace tilepdb::detail {
namespace {

class PlainExplorer final : public Explorer {
 public:
  PlainExplorer(const PatternHeuristic& heuristic, const Board& start, MoveAutomaton automaton,
                int bound)
      : heuristic_(heuristic),
        automaton_(automaton),
        bound_(bound),
        board_(start),
        frames_(bound + 1),
        states_(frames_.size() * heuristic.state_size()) {
    frames_[0].estimate = heuristic.start(start.tiles(), state(0));
    for (int cell = 0; cell < start.size().cells(); ++cell)
      runs_.push_back(heuristic.puzzle().successors(cell));
  }

  void begin(const Moves& subtree) override {
    while (!path_.empty()) retreat();
    for (const Run run : heuristic_.puzzle().runs_of(subtree)) {
      if (!advance(run)) return;
    }
    is_fresh_ = true;
  }

  bool has_work() const noexcept override { return is_fresh_ || waiting_ > 0; }

  void explore(std::uint64_t nodes, Tally& tally) override {
    const std::uint64_t end = tally.expanded + nodes;
    while (has_work() && tally.expanded < end && tally.solutions.empty()) {
      if (is_fresh_) {
        open_node(tally);
      } else if (frames_[depth()].untried == 0 || is_beyond_bound()) {
        retreat();
      } else {
        ++tally.generated;
        tally.deepest = std::max(tally.deepest, depth() + 1);
        is_fresh_ = advance(take_move(depth(), std::countr_zero(frames_[depth()].untried)));
      }
    }
    tally.peak_nodes = std::max<std::uint64_t>(tally.peak_nodes, tally.deepest + 1);
    tally.peak_bytes = frames_.size() * sizeof(Frame) + states_.size() * sizeof(Distance);
  }

  std::optional<Moves> give_away() override {
    for (int level = 0; level <= depth(); ++level) {
      if (frames_[level].untried == 0) continue;
      Moves subtree = moves_to(level);
      append(subtree,
             take_move(level, static_cast<int>(std::bit_width(frames_[level].untried)) - 1));
      return subtree;
    }
    return std::exchange(is_fresh_, false) ? std::optional(moves_to(depth())) : std::nullopt;
  }

 private:
  struct Frame {
    MoveAutomaton::State automaton = MoveAutomaton::start;
    int estimate = 0;
    int blank = 0;
    /// A bit for each of its runs that is yet to be tried.
    std::uint64_t untried = 0;
  };

  int depth() const noexcept { return static_cast<int>(path_.size()); }
  Distance* state(int level) noexcept { return states_.data() + level * heuristic_.state_size(); }
  bool is_beyond_bound() const noexcept { return depth() + frames_[depth()].estimate > bound_; }

  Moves moves_to(int level) const {
    Moves moves;
    for (const Run run : std::span(path_).first(level)) append(moves, run);
    return moves;
  }

  void open_node(Tally& tally) {
    is_fresh_ = false;
    if (depth() == bound_) {
      if (heuristic_.puzzle().is_goal(board_)) tally.solutions.push_back(moves_to(depth()));
      return;
    }
    ++tally.expanded;
    Frame& frame = frames_[depth()];
    frame.blank = board_.blank();
    const std::vector<Run>& runs = runs_[frame.blank];
    for (std::size_t number = 0; number < runs.size(); ++number) {
      if (automaton_.next(frame.automaton, runs[number].move) == MoveAutomaton::redundant) continue;
      frame.untried |= std::uint64_t{1} << number;
      ++waiting_;
    }
  }

  Run take_move(int level, int number) noexcept {
    frames_[level].untried ^= std::uint64_t{1} << number;
    --waiting_;
    return runs_[frames_[level].blank][number];
  }

  /// Makes the move, and returns whether the child is within the bound.
  bool advance(Run run) {
    const Frame& parent = frames_[depth()];
    const MoveAutomaton::State next = automaton_.next(parent.automaton, run.move);
    if (next == MoveAutomaton::redundant) return false;
    path_.push_back(run);
    std::copy(state(depth() - 1), state(depth()), state(depth()));
    int estimate = 0;
    for (int step = 0; step < run.length; ++step) {
      const Tile moved = board_.move(run.move);
      estimate = heuristic_.step(board_.tiles(), moved, state(depth()));
    }
    frames_[depth()] = {.automaton = next, .estimate = std::max(estimate, parent.estimate - 1)};
    return !is_beyond_bound();
  }

  void retreat() {
    const Frame child = frames_[depth()];
    waiting_ -= std::popcount(child.untried);
    frames_[depth()].untried = 0;
    if (path_.empty()) return;
    for (int step = 0; step < path_.back().length; ++step) board_.move(opposite(path_.back().move));
    path_.pop_back();
    frames_[depth()].estimate = std::max(frames_[depth()].estimate, child.estimate - 1);
  }

  const PatternHeuristic& heuristic_;
  MoveAutomaton automaton_;
  int bound_;
  Board board_;
  /// For each cell of the blank.
  std::vector<std::vector<Run>> runs_;
  std::vector<Run> path_;
  std::vector<Frame> frames_;
  std::vector<Distance> states_;
  /// Whether the node at the end of the path is yet to be expanded, and all the untried moves.
  bool is_fresh_ = false;
  int waiting_ = 0;
};

}  // namespace

std::unique_ptr<Explorer> make_plain_explorer(const PatternHeuristic& heuristic, const Board& start,
                                              MoveAutomaton automaton, int bound) {
  return std::make_unique<PlainExplorer>(heuristic, start, automaton, bound);
}

}  // namespace tilepdb::detail
