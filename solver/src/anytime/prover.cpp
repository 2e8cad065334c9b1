#include "anytime/prover.hpp"

#include <cmath>
#include <utility>

#include "heuristic/table_free.hpp"
#include "machine/resources.hpp"
#include "optimal/iterations.hpp"

namespace tilepdb::detail {
namespace {

/// Of the iterations from `bound` up to `target`, if the first takes `first` nodes.
double nodes_of_iterations(double first, int bound, int target, const Puzzle& puzzle) noexcept {
  const auto growth = static_cast<double>(puzzle.iteration_growth());
  constexpr int most_that_matter = 50;
  const int count = std::clamp((target - bound) / puzzle.bound_step(), 0, most_that_matter);
  return std::max(first, 1.0) * (std::pow(growth, count) - 1) / (growth - 1);
}

class PatternProver final : public Prover {
 public:
  PatternProver(const SearchKit& kit, const Board& board, const SearchControl& control)
      : kit_(kit),
        board_(board),
        control_{.threads = thread_count(control.threads), .memory = control.memory} {
    const EvaluatorPointer manhattan = make_evaluator(Heuristic::manhattan, kit.whole->puzzle());
    proven_.lower_bound = static_cast<int>(manhattan->start(board.tiles(), nullptr));
  }

  int estimate() const override { return static_cast<int>(proven_.estimate); }
  int bound() const noexcept override { return proven_.lower_bound; }

  double nodes_to_reach(int target) const noexcept override {
    if (target <= bound()) return 0;
    const auto done = static_cast<double>(iterations_ ? iterations_->iteration_expanded() : 0);
    const auto forecast = static_cast<double>(iterations_ ? iterations_->forecast() : 0);
    // An iteration that has passed its forecast is taken to be two thirds done.
    return nodes_of_iterations(std::max(forecast, 1.5 * done), bound(), target, task_.puzzle) -
           done;
  }

  std::optional<Moves> work_towards(int target, const Meter& meter) override {
    if (!iterations_ && !begin_search(meter)) return std::nullopt;
    const auto may_go_on = [&] {
      return meter(proven_.expanded - std::exchange(paid_.expanded, proven_.expanded),
                   proven_.generated - std::exchange(paid_.generated, proven_.generated)) &&
             bound() < target;
    };
    if (!may_go_on()) return std::nullopt;
    monitor_.set_meter(may_go_on);
    try {
      iterations_->run();
    } catch (const Interruption&) {
      return std::nullopt;
    }
    may_go_on();
    return proven_.moves;
  }

 private:
  // Looking the board up cannot be cut short, so the pages that it needs are read first. A
  // board that is close to its goal needs hardly any.
  bool begin_search(const Meter& meter) {
    const std::vector<View>& views = kit_.whole->direct().views();
    const TilePositions where = kit_.whole->positions(board_.tiles());
    const bool is_close = bound() <= board_.size().cells();
    for (; !is_close && views_read_ < views.size(); ++views_read_) {
      if (!meter(0, 0)) return false;
      Distance distance = 0;
      kit_.whole->direct().look_up(where, &distance, views_read_, 1);
    }
    iterations_.emplace(task_, kit_, "", sharing_);
    return true;
  }

  const SearchKit& kit_;
  const Board& board_;
  SearchControl control_;
  Solution proven_;
  SearchMonitor monitor_{control_, proven_};
  SolverOptions options_{.metric = kit_.whole->puzzle().metric()};
  Task task_{board_, kit_.whole->puzzle(), options_, monitor_, proven_};
  Sharing sharing_;
  std::size_t views_read_ = 0;
  std::optional<Iterations> iterations_;
  /// What the meters have been told.
  Tally paid_;
};

/// It is the search's evaluator too, since that is where a search can be ended after any node.
class TableFreeProver final : public Prover, private Evaluator {
 public:
  TableFreeProver(const Board& board, const Puzzle& puzzle)
      : board_(board),
        puzzle_(puzzle),
        guide_(make_evaluator(table_free_heuristic(puzzle), puzzle)) {
    bound_ = estimate();
  }

  int estimate() const override { return static_cast<int>(start(board_.tiles(), nullptr)); }
  int bound() const noexcept override { return bound_; }
  double nodes_to_reach(int target) const noexcept override {
    return nodes_of_iterations(forecast_, bound_, target, puzzle_);
  }

  std::optional<Moves> work_towards(int target, const Meter& meter) override {
    Solution attempt{.lower_bound = bound_};
    std::uint64_t paid = 0;
    std::uint64_t nodes_to_bound = 0;
    may_go_on_ = [&] {
      if (std::exchange(bound_, attempt.lower_bound) < attempt.lower_bound) nodes_to_bound = paid;
      forecast_ =
          static_cast<double>(std::max(nodes_to_bound * puzzle_.iteration_growth(), 3 * paid));
      return meter(attempt.expanded - std::exchange(paid, attempt.expanded),
                   std::exchange(attempt.generated, 0)) &&
             bound_ < target;
    };
    const SolverOptions options{.heuristic = table_free_heuristic(puzzle_),
                                .metric = puzzle_.metric()};
    const SearchControl unlimited;
    SearchMonitor monitor(unlimited, attempt);
    try {
      deepen({board_, puzzle_, options, monitor, attempt}, *this);
    } catch (const Interruption&) {
      return std::nullopt;
    }
    attempt.lower_bound = puzzle_.length_of(attempt.moves);
    may_go_on_();
    return attempt.moves;
  }

 private:
  double start(std::span<const Tile> tiles, Distance* state) const override {
    return guide_->start(tiles, state);
  }
  double step(std::span<const Tile> tiles, Slide slide, double before,
              Distance* state) const override {
    constexpr int steps_per_question = 256;
    if (++steps_ % steps_per_question == 0 && !may_go_on_()) throw Interruption{Status::timeout};
    return guide_->step(tiles, slide, before, state);
  }

  const Board& board_;
  const Puzzle& puzzle_;
  EvaluatorPointer guide_;
  int bound_ = 0;
  double forecast_ = 0;
  std::function<bool()> may_go_on_;
  mutable std::uint64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Prover> make_pattern_prover(const SearchKit& kit, const Board& board,
                                            const SearchControl& control) {
  return std::make_unique<PatternProver>(kit, board, control);
}

std::unique_ptr<Prover> make_table_free_prover(const Board& board, const Puzzle& puzzle) {
  return std::make_unique<TableFreeProver>(board, puzzle);
}

}  // namespace tilepdb::detail
