#include "anytime/shortener.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "anytime/board_hash.hpp"
#include "anytime/learned_beam.hpp"
#include "anytime/tuning.hpp"
#include "quick/region.hpp"
#include "textbook/search_monitor.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::detail {
namespace {

Board board_after(Board board, std::span<const Move> moves) {
  for (const Move move : moves) board.move(move);
  return board;
}

/// The boards at the two ends of a stretch.
struct Ends {
  Board from;
  Board to;
};

/// Returns nothing if a cropped path keeps to one line.
std::optional<Ends> ends_of(const Board& start, std::span<const Move> moves, bool is_cropped) {
  Board end = start;
  std::vector<int> path{start.blank()};
  for (const Move move : moves) {
    end.move(move);
    path.push_back(end.blank());
  }
  if (!is_cropped) return Ends{start, end};
  const Region region = Region::around(end, path);
  if (region.rows.count < Size::min_side || region.columns.count < Size::min_side) return {};
  return Ends{region.crop(start, end), region.crop(end, end)};
}

BeamMemory memory_of(Score score, const Puzzle& puzzle, int length) noexcept {
  return score == Score::learned ? LearnedBeam::memory(puzzle.size(), length)
                                 : line_beam_memory(puzzle);
}

int threads_of(Score score, const Budget& budget) noexcept {
  return score == Score::learned ? budget.threads() : 1;
}

/// The part of a beam's remaining nodes to keep at `depth`.
double share_of_depth(Score score, int depth, int most_moves) noexcept {
  if (score == Score::line) return 1.0 / std::max(most_moves - depth, 1);
  constexpr double at_the_ends = tuning::width_at_the_ends;
  constexpr double in_reserve = 0.02;
  const auto up_to = [&](int end) {
    const double part = std::min(1.0, static_cast<double>(end) / std::max(most_moves, 1));
    return at_the_ends * part + (1 - at_the_ends) * part * part * (3 - 2 * part);
  };
  return (up_to(depth + 1) - up_to(depth)) / (1 + in_reserve - up_to(depth));
}

/// Runs `beam` to its end, as wide as the time to the deadline allows. Returns false if it is cut
/// short.
bool run_beam(ScoredBeam& beam, int most_moves, const BeamPlan& plan, const BeamMemory& memory,
              Pace& pace, Budget& budget) {
  // Looking at the clock takes as long as a node does.
  constexpr std::uint64_t nodes_per_look = 256;
  constexpr unsigned ticks_per_look = 8;
  const double narrowest =
      plan.score == Score::learned ? tuning::narrowest_learned_beam : tuning::narrowest_line_beam;
  const auto look = [&] {
    budget.spend(0, 0);
    if (budget.is_stopped() || budget.now() > plan.cutoff) throw Interruption{Status::timeout};
  };
  unsigned ticks = 0;
  const std::function<void()> tick = [&] {
    if (++ticks % ticks_per_look == 0) look();
  };
  std::size_t widest = 0;
  std::size_t most_held = 0;
  bool is_whole = true;
  try {
    while (!beam.is_over()) {
      const double started = budget.now();
      const double nodes_left = pace.nodes_in(plan.deadline - started);
      std::uint64_t nodes = 0;
      std::uint64_t children = 0;
      while (nodes < nodes_per_look && !beam.is_over()) {
        const double share = nodes_left * share_of_depth(plan.score, beam.depth(), most_moves);
        const std::size_t parents = beam.width();
        const std::size_t scored = beam.advance(
            static_cast<std::size_t>(std::min(std::max(share, narrowest), plan.width)), tick);
        nodes += parents;
        children += scored;
        widest = std::max(widest, parents);
        most_held = std::max(most_held, parents + scored);
      }
      budget.spend(nodes, children);
      pace.add(static_cast<double>(nodes), budget.now() - started);
    }
  } catch (const Interruption&) {
    is_whole = false;
  }
  budget.hold(most_held, memory.bytes_for(widest));
  return is_whole;
}

/// At most `most_moves` from `from` to the puzzle's goal, unless the quick solver had to finish
/// them.
std::optional<Moves> search_between(const Board& from, const Puzzle& puzzle, int most_moves,
                                    BeamPlan plan, Pace& pace, Budget& budget) {
  if (puzzle.is_goal(from)) return Moves{};
  plan.width = std::min(plan.width, widest_beam(plan.score, puzzle, most_moves, budget));
  if (plan.width < 1 || most_moves < 1) return std::nullopt;
  const ScoredBeam::Limits limits{most_moves, static_cast<std::size_t>(plan.width),
                                  threads_of(plan.score, budget)};
  const std::unique_ptr<ScoredBeam> beam =
      plan.score == Score::learned
          ? std::make_unique<LearnedBeam>(ScoreTables::trained(), from, puzzle.goal(), limits)
          : make_line_beam(from, puzzle, limits, plan.style);
  if (run_beam(*beam, most_moves, plan, memory_of(plan.score, puzzle, most_moves), pace, budget))
    return beam->solution();
  if (budget.is_stopped() || budget.now() >= plan.finish_by) return std::nullopt;
  Moves moves = beam->best_path();
  const Moves rest = solve_quickly(board_after(from, moves), puzzle.goal()).moves;
  moves.insert(moves.end(), rest.begin(), rest.end());
  return moves;
}

}  // namespace

Moves without_loops(const Board& board, const Moves& moves) {
  // The boards along `kept` are in chains by their hash, newest first, so undoing a move unlinks
  // one.
  struct Visit {
    std::uint64_t hash;
    std::size_t older;
  };
  constexpr auto none = static_cast<std::size_t>(-1);
  std::vector<std::size_t> newest(std::bit_ceil(std::min<std::size_t>(moves.size(), 1 << 20) + 2),
                                  none);
  const auto chain = [&](std::uint64_t hash) -> std::size_t& {
    return newest[hash >> (64 - std::countr_zero(newest.size()))];
  };
  std::vector<Visit> visits{{0, none}};
  chain(0) = 0;
  Moves kept;
  Board current = board;
  for (const Move move : moves) {
    const int hole = current.blank();
    const Tile tile = current.move(move);
    const std::uint64_t hash =
        visits.back().hash + BoardHash::shared().of_slide(tile, current.blank(), hole);
    std::size_t before = chain(hash);
    while (before != none && visits[before].hash != hash) before = visits[before].older;
    if (before == none) {
      visits.push_back({hash, chain(hash)});
      chain(hash) = visits.size() - 1;
      kept.push_back(move);
      continue;
    }
    for (; visits.size() > before + 1; visits.pop_back())
      chain(visits.back().hash) = visits.back().older;
    kept.resize(before);
  }
  // Two boards may share a hash.
  return board.is_solved_by(kept, current) ? kept : moves;
}

double widest_beam(Score score, const Puzzle& puzzle, int length, const Budget& budget) {
  return static_cast<double>(memory_of(score, puzzle, length)
                                 .width_within(budget.thread_memory() * threads_of(score, budget)));
}

std::optional<Moves> find_shortcut(const Board& start, std::span<const Move> moves, Metric metric,
                                   const BeamPlan& plan, Pace& pace, Budget& budget) {
  std::optional<Ends> ends = ends_of(start, moves, plan.is_cropped);
  if (!ends) return std::nullopt;
  if (plan.is_reversed) std::swap(ends->from, ends->to);
  const Puzzle puzzle(ends->to, metric);
  const int length = puzzle.length_of({moves.begin(), moves.end()});
  std::optional<Moves> found =
      search_between(ends->from, puzzle, length - puzzle.bound_step(), plan, pace, budget);
  if (!found || puzzle.length_of(*found) >= length) return std::nullopt;
  return plan.is_reversed ? reversed(std::move(*found)) : std::move(*found);
}

Moves shorten_stretch(Board board, Moves moves, Stretch stretch, const BeamPlan& plan, Pace& pace,
                      Budget& budget) {
  const Board start = board_after(std::move(board), Stretch{0, stretch.begin}.of(moves));
  if (const auto found =
          find_shortcut(start, stretch.of(moves), Metric::single, plan, pace, budget)) {
    const auto at = [&](std::size_t place) {
      return moves.begin() + static_cast<std::ptrdiff_t>(place);
    };
    moves.insert(moves.erase(at(stretch.begin), at(stretch.end)), found->begin(), found->end());
  }
  return moves;
}

Moves shorten_all_stretches(Board board, const Moves& moves, std::uint32_t pass, double width,
                            Pace& pace, Budget& budget) {
  constexpr double golden_ratio = 0.618034;
  const std::size_t length = tuning::stretch_lengths[pass % tuning::stretch_lengths.size()];
  const auto offset = static_cast<std::size_t>(std::fmod(pass * golden_ratio, 1) * length);
  std::vector<Board> starts;
  std::vector<Moves> parts;
  Stretch stretch{0, moves.size() <= length ? length : length - offset};
  for (; stretch.begin < moves.size(); stretch = {stretch.end, stretch.end + length}) {
    stretch.end = std::min(stretch.end, moves.size());
    parts.emplace_back(stretch.of(moves).begin(), stretch.of(moves).end());
    starts.push_back(board);
    board = board_after(std::move(board), parts.back());
  }
  const BeamPlan plan{.score = Score::line,
                      .width = width,
                      .cutoff = budget.end(),
                      .is_cropped = true,
                      .style = {.by_lines = false, .variant = pass}};
  budget.side_by_side(parts.size(), pace, [&](std::size_t index, Pace& own) {
    if (auto found = find_shortcut(starts[index], parts[index], Metric::single, plan, own, budget))
      parts[index] = std::move(*found);
  });
  Moves joined;
  for (const Moves& part : parts) joined.insert(joined.end(), part.begin(), part.end());
  return joined;
}

Stretch ending_of(Board board, const Moves& moves, int side) {
  const Size size = board.size();
  int cell = board_after(std::move(board), moves).blank();
  // The first and last row and column of the blank's path, from the end backwards.
  std::array low{cell / size.width, cell % size.width};
  std::array high = low;
  std::size_t begin = moves.size();
  for (; begin > 0; --begin) {
    cell = neighbour(size, cell, opposite(moves[begin - 1]));
    low = {std::min(low[0], cell / size.width), std::min(low[1], cell % size.width)};
    high = {std::max(high[0], cell / size.width), std::max(high[1], cell % size.width)};
    if (std::max(high[0] - low[0], high[1] - low[1]) >= side) break;
  }
  return {begin, moves.size()};
}

}  // namespace tilepdb::detail
