#include "reduction/improver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "anytime/prover.hpp"
#include "heuristic/evaluator.hpp"
#include "reduction/line_beam.hpp"
#include "shorten/stretches.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::detail {
namespace {

/// The share of the work that goes to the last rows and columns, where the learned score takes
/// over.
double share_of_ending(Size size) {
  const double cells = std::min(size.width, learned_side) * std::min(size.height, learned_side);
  return 0.85 * std::pow(cells / size.cells(), 1.4);
}

}  // namespace

Improver::Improver(const Board& board, const Board& goal, Metric metric,
                   const std::optional<Moves>& known, Budget& budget)
    : board_(board),
      goal_(goal),
      metric_(metric),
      budget_(budget),
      solution_(solve_quickly(board, goal, metric)) {
  if (known && !board.is_solved_by(*known, goal)) {
    throw InputError("the moves to start from do not lead from the board to the goal");
  }
  offer(without_loops(board, solution_.moves));
  if (known) offer(without_loops(board, *known));
  by_lines_ = solution_.moves;
}

void Improver::offer(const Moves& moves) {
  if (length_of(moves, metric_) < length()) solution_.moves = moves;
  budget_.show(solution_.lower_bound, length());
}

void Improver::search(double share) {
  constexpr double narrowest = Pacer::narrowest;
  constexpr double growth = 8;
  constexpr int small_gap = 20;

  const double deadline = budget_.seconds() + share * budget_.seconds_left();
  const auto widest =
      static_cast<double>(widest_line_beam(goal_.size(), metric_, budget_.thread_memory()));
  // A board that is near its goal may be better solved as a whole, so both ways are tried.
  const double steps =
      make_evaluator(Heuristic::linear_conflict, goal_)->start(board_.tiles(), nullptr);
  const int ways = steps < 2 * goal_.size().cells() ? 2 : 1;
  const auto thread_nodes = [&] { return share * budget_.nodes_left() / budget_.threads(); };
  const double ending_share = metric_ == Metric::single ? share_of_ending(goal_.size()) : 0;

  double proof_nodes = std::min(1000.0, thread_nodes() / 8);
  raise_bound(proof_nodes);
  double width = 0;
  for (double wanted = narrowest; !is_proven(); wanted *= growth) {
    const double affordable = (1 - ending_share) * thread_nodes() / ways / length_by_lines();
    if (thread_nodes() < length() || budget_.seconds() >= deadline) break;
    // The first beam is worth starting even if it must be cut short.
    if (wanted > narrowest && affordable < std::max(narrowest, width / 2)) break;
    // A step that would leave too little for a much larger one takes it all.
    const bool is_last = wanted > narrowest && wanted * growth / 2 > affordable;
    width = std::min(is_last ? affordable : wanted, widest);
    const int before = length();
    const double reserve = std::isinf(deadline) ? 0 : ending_share * (deadline - budget_.seconds());
    if (width >= 1) run_beams(static_cast<std::size_t>(width), ways, deadline - reserve);
    // A node of the learned score takes the time of two or three others.
    const double ending_nodes =
        width * budget_.threads() * length_by_lines() * ending_share / (1 - ending_share) / 2;
    if (!is_proven() && ending_share > 0 && budget_.seconds() < deadline)
      offer(shorten_ending(board_, by_lines_, std::min(ending_nodes, budget_.nodes_allowed()),
                           deadline, budget_));

    // Once beams have stopped gaining and the gap is small, the proof is what is missing.
    const bool is_hopeful = length() == before && before - solution_.lower_bound <= small_gap;
    const double most = thread_nodes() * (is_hopeful ? 0.8 : 0.02);
    double nodes = wanted * length() * (is_hopeful ? 16 : 0.06);
    if (nodes * growth / 2 > most) nodes = most;
    // It starts afresh, so it needs more than last time to get further.
    if (nodes > 2 * proof_nodes) {
      proof_nodes = nodes;
      raise_bound(nodes);
    } else if (width < 1 && wanted > affordable) {
      break;
    }
  }
}

void Improver::run_beams(std::size_t width, int ways, double deadline) {
  std::vector<std::optional<Moves>> found(static_cast<std::size_t>(ways) * budget_.threads());
  // A beam that is cut short leaves time for the quick solver to finish its work.
  const double cutoff = budget_.seconds() + budget_.seconds_left() - 1.5 * quick_seconds_;
  const double most_nodes = 0.9 * budget_.nodes_allowed() / static_cast<double>(found.size());
  budget_.run(found.size(), [&](std::size_t index) {
    const BeamRun run{.width = width,
                      .bound = length_by_lines(),
                      .variant = static_cast<std::uint32_t>(variants_ + index / ways),
                      .by_lines = static_cast<int>(index % ways) == ways - 1,
                      .deadline = deadline,
                      .cutoff = cutoff,
                      .most_nodes = most_nodes,
                      .metric = metric_};
    auto [kind, moves] = place_lines(board_, goal_, run, budget_);
    // Nothing interrupts the quick solver, so threads that share a core must not all run it.
    const bool may_finish =
        run.by_lines && std::cmp_less(index, ways) && budget_.seconds_left() > quick_seconds_;
    if (kind == BeamResult::Kind::cut_short && may_finish) {
      Board reached = board_;
      for (const Move move : moves) reached.move(move);
      const Moves rest = solve_quickly(reached, goal_).moves;
      moves.insert(moves.end(), rest.begin(), rest.end());
    } else if (kind != BeamResult::Kind::solution) {
      return;
    }
    found[index] = std::move(moves);
  });
  variants_ += budget_.threads();
  for (const std::optional<Moves>& moves : found) {
    if (moves && length_of(*moves, metric_) < length_by_lines()) by_lines_ = *moves;
  }
  offer(by_lines_);
  budget_.hold(width * budget_.threads(),
               line_beam_bytes(goal_.size(), metric_, width) * budget_.threads());
}

void Improver::raise_bound(double nodes) {
  if (is_proven() || nodes < 1) return;
  const std::unique_ptr<Prover> prover = make_table_free_prover(board_, goal_, metric_);
  const auto note_bound = [&] {
    solution_.lower_bound = std::max(solution_.lower_bound, prover->bound());
    budget_.show(solution_.lower_bound, length());
  };
  const std::optional<Moves> found =
      prover->work_towards(length(), [&](std::uint64_t more, std::uint64_t children) {
        note_bound();
        nodes -= static_cast<double>(more);
        return budget_.spend(more, children) && nodes > 0;
      });
  if (found) offer(*found);
  note_bound();
}

void Improver::polish() {
  offer(shorten_stretches(board_, solution_.moves, solution_.lower_bound, budget_));
}

Solution Improver::finish() {
  if (!board_.is_solved_by(solution_.moves, goal_)) {
    throw std::logic_error("the moves found for " + to_string(board_) + " do not solve it");
  }
  solution_.optimal = length() == solution_.lower_bound;
  solution_.deepest = std::max(solution_.deepest, length());
  budget_.account_for(solution_);
  return solution_;
}

}  // namespace tilepdb::detail
