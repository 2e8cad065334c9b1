#include "anytime/anytime_search.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>

#include "anytime/prover.hpp"
#include "anytime/score_tables.hpp"
#include "anytime/shortener.hpp"
#include "anytime/tuning.hpp"
#include "file/database_file.hpp"
#include "file/file_errors.hpp"
#include "heuristic/evaluator.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/quick.hpp"

namespace tilepdb::detail {
namespace {

/// How a puzzle's budget is spent. The shares are of all of it, and the proof has what they leave.
struct Schedule {
  Score score;
  /// When the beams over the whole board end, and when those over stretches do.
  double beams_until = 1;
  double stretches_until = 1;
  /// The part of each beam's turn in which the learned score solves its ending anew.
  double ending_share = 0;
};

Schedule schedule_for(const Puzzle& puzzle, bool has_tables) {
  if (puzzle.has_runs())
    return {Score::line,
            has_tables ? tuning::line_beams_share_with_tables : tuning::line_beams_share_with_runs,
            0};
  const Size size = puzzle.size();
  if (size.cells() <= max_cells &&
      std::max(size.width, size.height) <= tuning::longest_learned_side)
    return {Score::learned};
  const double cells =
      std::min(size.width, tuning::ending_side) * std::min(size.height, tuning::ending_side);
  return {Score::line, has_tables ? tuning::line_beams_share_with_tables : tuning::line_beams_share,
          has_tables ? tuning::stretches_share_with_tables : 1,
          tuning::ending_share * std::pow(cells / size.cells(), tuning::ending_exponent)};
}

/// One solvable board's search. Beams of growing width lower the upper bound, the last of them as
/// wide as the budget allows, and then beams over stretches of the solution. IDA* raises the lower
/// bound in between.
class AnytimeDriver {
 public:
  /// `kit` may be null.
  AnytimeDriver(const Board& board, const Puzzle& puzzle, const SearchKit* kit,
                const SearchControl& control, const Clock& clock)
      : board_(board),
        puzzle_(puzzle),
        schedule_(schedule_for(puzzle, kit != nullptr)),
        budget_(control, clock),
        prover_(kit != nullptr ? make_pattern_prover(*kit, board, control)
                               : make_table_free_prover(board, puzzle)) {
    if (kit != nullptr) databases_ = kit->whole->databases();
  }

  Solution run(const std::optional<Moves>& known) {
    if (!databases_.empty()) prove_first();
    if (!is_proven()) start_from_quick_or(known);
    while (is_open()) {
      const std::uint64_t before = budget_.spent();
      const bool has_searched = take_beam_turn() || take_stretch_turn();
      if (!has_searched || budget_.spent() == before) break;
      if (is_open()) take_proof_turn();
    }
    const int next_bound = prover_->bound() + puzzle_.bound_step();
    if (is_open() && prover_->nodes_to_reach(next_bound) <= proof_nodes_left())
      prove(length(), unlimited, 0.9);
    return finish();
  }

 private:
  static constexpr double unlimited = std::numeric_limits<double>::infinity();

  int length() const noexcept { return solution_.length(); }
  bool is_proven() const noexcept { return has_moves_ && length() <= solution_.lower_bound; }
  bool is_open() const {
    // Setting up a turn cannot be cut short.
    constexpr double fewest_seconds = 0.001;
    return !is_proven() && budget_.seconds_left() > fewest_seconds;
  }
  bool is_learned() const noexcept { return schedule_.score == Score::learned; }

  void offer(Moves moves) {
    if (!std::exchange(has_moves_, true) || puzzle_.length_of(moves) < length())
      solution_.moves = std::move(moves);
    budget_.show(solution_.lower_bound, length());
  }

  void raise_bound(int bound) {
    if (bound <= solution_.lower_bound) return;
    require_unchanged(databases_);
    solution_.lower_bound = bound;
    budget_.show(bound, length());
  }

  void prove_first() {
    constexpr int any_length = std::numeric_limits<int>::max();
    const int cells = puzzle_.size().cells();
    if (cells <= tuning::most_cells_to_prove_first) {
      prove(any_length, puzzle_.has_runs() ? unlimited : tuning::first_proof_nodes,
            tuning::first_proof_share);
    } else if (prover_->bound() < tuning::near_steps_per_cell * cells) {
      prove(any_length, tuning::easy_proof_nodes, tuning::easy_proof_share);
    }
  }

  void start_from_quick_or(const std::optional<Moves>& known) {
    const double started = budget_.now();
    const Solution quick = solve_quickly(board_, puzzle_.goal(), puzzle_.metric());
    quick_seconds_ = budget_.now() - started;
    solution_.estimate = std::max(solution_.estimate, quick.estimate);
    raise_bound(quick.lower_bound);
    if (known) offer(without_loops(board_, *known));
    offer(without_loops(board_, quick.moves));
    draft_ = solution_.moves;
    beams_end_ = budget_.after(schedule_.beams_until);
    if (schedule_.stretches_until > 0) stretches_end_ = budget_.after(schedule_.stretches_until);
    if (is_learned()) return;
    const double steps = make_evaluator(Heuristic::linear_conflict, Puzzle(puzzle_.goal()))
                             ->start(board_.tiles(), nullptr);
    ways_ = steps < tuning::near_steps_per_cell * puzzle_.size().cells() ? 2 : 1;
  }

  /// The width of one beam over the whole board that would take all the time left for such beams.
  double affordable_width() const {
    const Pace& pace = is_learned() ? learned_pace_ : line_pace_;
    return pace.nodes_in(beams_end_ - budget_.now()) * (1 - schedule_.ending_share) / ways_ /
           puzzle_.length_of(draft_);
  }

  /// Returns false if no more beams over the whole board are worth running.
  bool take_beam_turn() {
    using tuning::beam_growth;
    const double first =
        is_learned() ? 2 * tuning::narrowest_learned_beam : tuning::narrowest_line_beam;
    const double widest = widest_beam(schedule_.score, puzzle_, length(), budget_);
    const double affordable = affordable_width();
    double width = std::min(affordable, widest);
    // The learned beam finds the same again unless it is wider. The line beam takes another way.
    const double least = width_ == 0    ? 1
                         : is_learned() ? 1.5 * width_
                                        : std::max(first, width_ / 2);
    if (width < least) return false;

    while (width / beam_growth >= std::max(first, 3 * width_)) width /= beam_growth;
    const bool is_last = width == affordable && (width_ > 0 || width <= first);
    width_ = width_ == 0 ? std::min(first, widest) : width;
    is_learned() ? search_by_learned_score(is_last) : search_by_lines(is_last);
    return true;
  }

  /// A learned beam that ends by `deadline`, if that is the time for which its `width` was planned.
  BeamPlan learned_plan(double width, bool is_last, double deadline) const {
    // It was planned at the pace of narrower beams, which could use fewer threads.
    constexpr double width_per_thread = 1024;
    const double threads = budget_.threads();
    const double used = std::clamp(width / tuning::beam_growth / width_per_thread, 1.0, threads);
    return {.width = is_last ? width * tuning::room_to_grow * threads / used : width,
            .deadline = deadline,
            .cutoff = budget_.end() * (1 + tuning::grace)};
  }

  void search_by_learned_score(bool is_last) {
    draft_ = shorten_stretch(board_, draft_, {0, draft_.size()},
                             learned_plan(width_, is_last, beams_end_), learned_pace_, budget_);
    offer(draft_);
  }

  /// One line beam for each way on each thread, and then the best one's ending anew.
  void search_by_lines(bool is_last) {
    const double now = budget_.now();
    const double deadline = now + (beams_end_ - now) * (1 - schedule_.ending_share);
    std::vector<std::optional<Moves>> found(ways_ * budget_.threads());
    budget_.side_by_side(found.size(), line_pace_, [&](std::size_t index, Pace& pace) {
      const bool by_lines = index % ways_ == ways_ - 1;
      // Nothing interrupts the quick solver, so threads that share a core must not all run it.
      const bool may_finish = by_lines && index < ways_;
      const BeamPlan plan{
          .score = Score::line,
          .width = width_,
          .deadline = deadline,
          .cutoff = budget_.end() - 1.5 * quick_seconds_,
          .finish_by = may_finish ? budget_.end() - quick_seconds_ : 0,
          .style = {by_lines, static_cast<std::uint32_t>(variants_ + index / ways_)}};
      found[index] = find_shortcut(board_, draft_, puzzle_.metric(), plan, pace, budget_);
    });
    variants_ += budget_.threads();
    for (std::optional<Moves>& moves : found) {
      if (moves && puzzle_.length_of(*moves) < puzzle_.length_of(draft_))
        draft_ = std::move(*moves);
    }
    offer(draft_);
    if (schedule_.ending_share == 0 || !is_open() || budget_.now() >= beams_end_) return;

    const Stretch ending = ending_of(board_, draft_, tuning::ending_side);
    const double seconds =
        (budget_.now() - now) * schedule_.ending_share / (1 - schedule_.ending_share);
    const double nodes = learned_pace_.nodes_in(is_last ? beams_end_ - budget_.now() : seconds);
    BeamPlan plan =
        learned_plan(nodes / static_cast<double>(ending.end - ending.begin), is_last, beams_end_);
    plan.is_cropped = true;
    offer(shorten_stretch(board_, draft_, ending, plan, learned_pace_, budget_));
  }

  /// When no wider beam fits, others still find what it missed, between two boards of the solution.
  /// Returns false if none is worth running.
  bool take_stretch_turn() {
    const double seconds = stretches_end_ - budget_.now();
    const double widest = widest_beam(schedule_.score, puzzle_, length(), budget_);
    if (seconds <= 0 || widest < 1) return false;
    if (is_learned()) return search_a_long_stretch(learned_pace_.nodes_in(seconds), widest);

    const double wanted = std::min(tuning::narrowest_line_beam, widest) *
                          std::pow(tuning::stretch_growth, stretch_turns_);
    const double affordable = line_pace_.nodes_in(seconds) * budget_.threads() / length();
    if (wanted > widest || affordable < tuning::narrowest_line_beam / 4) return false;
    offer(shorten_all_stretches(board_, solution_.moves, stretch_turns_++,
                                std::min(wanted, affordable), line_pace_, budget_));
    return true;
  }

  bool search_a_long_stretch(double nodes, double widest) {
    if (width_ == 0) return false;
    // A beam this much narrower than the last seldom gains on more moves than these.
    const double share = std::min(1.0, std::sqrt(nodes / (std::min(width_, widest) * length())));
    if (share < tuning::shortest_stretch_share) stretches_end_ = 0;
    const std::size_t all = solution_.moves.size();
    const bool is_whole = stretch_turns_++ == 0 && share == 1;
    const std::size_t longest =
        std::max(static_cast<std::size_t>(length() * share), std::min<std::size_t>(all, 30));
    const std::size_t moves = is_whole ? all : longest - random_() % (longest / 2 + 1);
    // Most of the waste is near the goal, where the beam paid for its earlier greed.
    const std::size_t end = stretch_turns_ % 2 == 1 ? all : moves + random_() % (all - moves + 1);
    BeamPlan plan =
        learned_plan(std::max(2 * nodes / static_cast<double>(moves), 1.0), false, budget_.end());
    plan.is_reversed = is_whole || random_() % 2 == 0;
    draft_ = shorten_stretch(board_, draft_, {end - moves, end}, plan, learned_pace_, budget_);
    offer(draft_);
    return true;
  }

  double proof_nodes_left() const { return proof_pace_.nodes_in(budget_.seconds_left()); }

  void take_proof_turn() {
    const double beam_nodes = static_cast<double>(budget_.spent()) - proof_nodes_;
    const bool is_last_beam_next = affordable_width() < 3 * tuning::beam_growth * width_;
    const double whole = prover_->nodes_to_reach(length());
    if (whole <= tuning::proof_share * proof_nodes_left() &&
        (is_last_beam_next || whole <= tuning::proof_nodes_per_beam_node * beam_nodes))
      return prove(length(), std::max(4 * whole, beam_nodes), tuning::proof_share);

    const double share = length() - solution_.lower_bound <= tuning::close_gap
                             ? tuning::bound_share_when_close
                             : tuning::bound_share;
    const double next_beam =
        std::min(tuning::beam_growth * beam_nodes, affordable_width() * length());
    while (is_open()) {
      const int next = prover_->bound() + puzzle_.bound_step();
      const double allowed = share * (beam_nodes + next_beam) - proof_nodes_;
      if (prover_->nodes_to_reach(next) > allowed) return;
      prove(next, allowed, 2 * share);
      if (prover_->bound() < next) return;
    }
  }

  /// Gives IDA* up to `nodes`, and up to `share` of what is left, to raise the bound to `target`.
  void prove(int target, double nodes, double share) {
    const double started = budget_.now();
    const double deadline = budget_.after(share);
    double spent = 0;
    const auto meter = [&](std::uint64_t more, std::uint64_t children) {
      poll_unchanged(databases_);
      raise_bound(prover_->bound());
      spent += static_cast<double>(more);
      return budget_.spend(more, children) && spent < nodes && budget_.now() < deadline;
    };
    std::optional<Moves> found = prover_->work_towards(target, meter);
    proof_nodes_ += spent;
    proof_pace_.add(spent, budget_.now() - started);
    solution_.estimate = std::max<double>(solution_.estimate, prover_->estimate());
    raise_bound(prover_->bound());
    if (found) offer(std::move(*found));
  }

  Solution finish() {
    if (!puzzle_.is_solution(board_, solution_.moves) || length() < solution_.lower_bound) {
      const std::string fault =
          fmt::format("the moves found for {} do not fit it or its bound", to_string(board_));
      if (databases_.empty()) throw std::logic_error(fault);
      throw unusable_file(databases_.front().path().native(),
                          "or a database used with it is damaged: " + fault);
    }
    solution_.optimal = is_proven();
    solution_.status = !is_proven() && budget_.is_stopped() ? Status::stopped : Status::solved;
    solution_.deepest = length();
    budget_.account_for(solution_);
    return std::move(solution_);
  }

  const Board& board_;
  const Puzzle& puzzle_;
  Schedule schedule_;
  Budget budget_;
  std::unique_ptr<Prover> prover_;
  std::span<const Database> databases_;
  Solution solution_{.metric = puzzle_.metric()};
  bool has_moves_ = false;
  double quick_seconds_ = 0;

  /// The best solution under the schedule's own score, which is the one for its beams to beat. One
  /// whose ending was solved anew would rule out line beams that end shorter after the same.
  Moves draft_;
  double beams_end_ = 0;
  /// Of the last beam over the whole board.
  double width_ = 0;
  /// The line beams of one thread's turn: by lines, and with two also as a whole.
  std::size_t ways_ = 1;
  std::size_t variants_ = 0;
  double stretches_end_ = 0;
  std::uint32_t stretch_turns_ = 0;
  std::minstd_rand random_;  // NOLINT(cert-msc*): a run must be repeatable.
  double proof_nodes_ = 0;

  /// The line beam's is for one thread, and the others' for all.
  Pace learned_pace_{1e6};
  Pace line_pace_{4e6};
  Pace proof_pace_{1e6};
};

}  // namespace

class AnytimeSearch::Implementation {
 public:
  Implementation(const Board& goal, const SolverOptions& options) : puzzle_(goal, options.metric) {
    if (!options.databases.empty()) {
      kit_.emplace(
          std::make_shared<const PatternHeuristic>(options.databases, puzzle_, options.lookups),
          SolverOptions{.automaton = options.automaton});
      kit_->copies.count_iterations_singly();
    }
    // This keeps the score's tables out of the first board's budget.
    if (!puzzle_.has_runs()) ScoreTables::trained();
  }

  Solution solve(const Board& board, const std::optional<Moves>& known,
                 const SearchControl& control, const Clock& clock) const {
    puzzle_.check_size(board);
    if (!puzzle_.is_solvable(board)) return {.metric = puzzle_.metric()};
    if (known && !puzzle_.is_solution(board, *known))
      throw InputError("the moves to start from do not lead from the board to the goal");
    const auto run = [&] {
      return AnytimeDriver(board, puzzle_, kit_ ? &*kit_ : nullptr, control, clock).run(known);
    };
    return kit_ ? while_unchanged(kit_->whole->databases(), run) : run();
  }

 private:
  Puzzle puzzle_;
  std::optional<SearchKit> kit_;
};

AnytimeSearch::AnytimeSearch(const Board& goal, const SolverOptions& options)
    : implementation_(std::make_shared<const Implementation>(goal, options)) {}

Solution AnytimeSearch::solve(const Board& board, const std::optional<Moves>& known,
                              const SearchControl& control, const Clock& clock) const {
  return implementation_->solve(board, known, control, clock);
}

}  // namespace tilepdb::detail
