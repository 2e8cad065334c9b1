#include "optimal/board_search.hpp"

#include <cmath>

#include "batch/batch_explorer.hpp"
#include "batch/tuning.hpp"
#include "file/database_file.hpp"
#include "file/file_errors.hpp"
#include "machine/resources.hpp"
#include "optimal/plain_explorer.hpp"
#include "optimal/scout.hpp"
#include "optimal/selector.hpp"

namespace tilepdb::detail {
namespace {

/// How much of the memory that it wants a scout may have, given the search's `limit`.
std::uint64_t scout_bytes(std::uint64_t wanted, std::uint64_t limit) {
  constexpr std::uint64_t always_free = 4 << 20;
  if (limit != 0) wanted = std::min(wanted, limit / 2);
  if (wanted <= always_free) return wanted;
  // Each core may be solving a board of its own.
  return std::min({wanted, tuning::most_scout_bytes, memory_for_nodes() / 4 / thread_count(0)});
}

std::array<AxisReader, 2> readers_for(const SearchRoot& root) {
  const Size size = root.lookups.grid().size();
  const int blank_home = root.lookups.blank_home();
  return {AxisReader(size, blank_home, true), AxisReader(size, blank_home, false)};
}

MoveAutomaton choose_automaton(const PatternHeuristic& heuristic, const SolverOptions& options) {
  MoveAutomaton deepest = MoveAutomaton::no_undoing(heuristic.puzzle().metric());
  if (!options.automaton || heuristic.puzzle().has_runs()) return deepest;
  for (const Database& database : heuristic.databases()) {
    const DatabaseFile& file = DatabaseFile::of(database);
    const MoveAutomaton& offered =
        options.all_solutions ? file.strict_automaton() : file.automaton();
    if (offered.depth() > deepest.depth()) deepest = offered;
  }
  return deepest;
}

}  // namespace

SearchKit::SearchKit(std::shared_ptr<const PatternHeuristic> heuristic,
                     const SolverOptions& options)
    : whole(std::move(heuristic)),
      leading(whole->leading()),
      all_solutions(options.all_solutions),
      automaton(choose_automaton(*whole, options)) {
  if (BatchKit::can_serve(*whole)) batched.emplace(*whole, automaton, tuning::opening_sums);
}

BoardSearch::BoardSearch(const SearchKit& kit, const Board& board, int threads)
    : kit_(kit),
      board_(board),
      threads_(threads),
      start_(kit.whole->positions(board.tiles())),
      next_choice_(std::max(tuning::fewest_nodes_to_choose,
                            tuning::nodes_to_choose_per_view * kit.whole->state_size())) {
  if (!kit.batched) return;
  const LookupSet& lookups = kit.whole->direct();
  plan_.emplace(SearchRoot(roots_.emplace_back(lookups, start_, false),
                           lookups.leading_sums(tuning::opening_sums)),
                *kit.batched);
}

int BoardSearch::estimate() const {
  if (!roots_.empty() && !kit_.whole->lookups().dual) return roots_.front().estimate();
  std::vector<Distance> distances(kit_.whole->state_size());
  return kit_.whole->start(board_.tiles(), distances.data());
}

// Placing one tile at a time takes fewer moves than this limit.
bool BoardSearch::is_plausible(int bound) const noexcept {
  const Size size = board_.size();
  return bound <= 10 * size.cells() * (size.width + size.height);
}

void BoardSearch::add_reverse_root() {
  const PatternHeuristic& whole = *kit_.whole;
  // Dual lookups already see the board from both ends.
  if (roots_.back().is_reversed || whole.lookups().dual) return;
  // To search from the other end, the tables must serve the board as a goal.
  const Size size = board_.size();
  const bool is_served = whole.databases().front().serves(board_);
  if (!is_served && !whole.lookups().symmetry) return;
  LookupSet from_goal =
      is_served
          ? LookupSet(whole.databases(), size, board_.blank(), whole.lookups())
          : LookupSet::from_covers(whole.databases(), size, board_.blank(), tuning::few_covers);
  if (!from_goal.sums().empty())
    roots_.emplace_back(std::move(from_goal), inverse(start_, size), true);
}

// Earlier sums keep their numbers, which a checkpoint may hold.
void BoardSearch::add_all_covers() {
  if (std::exchange(has_all_covers_, true) || !kit_.whole->lookups().symmetry) return;
  add_reverse_root();
  for (SearchRoot& root : roots_) {
    LookupSet all = root.lookups.joined_with(LookupSet::from_covers(
        kit_.whole->databases(), board_.size(), root.lookups.blank_home(), tuning::most_covers));
    if (all.sums().size() > root.lookups.sums().size()) root.widen(std::move(all));
  }
}

bool BoardSearch::add_walks(SearchRoot& root, const WalkingSource::Offer& offer) const {
  if (root.walks) return true;
  WalkingLookup walks{readers_for(root)};
  for (const int axis : {WalkingLookup::rows, WalkingLookup::columns}) {
    walks.tables[axis] = kit_.walking.table(walks.readers[axis].shape(), offer);
    if (!walks.tables[axis]) return false;
  }
  root.walks = std::make_shared<const WalkingLookup>(std::move(walks));
  return true;
}

bool BoardSearch::admits_walks() const noexcept {
  return plan_ && plan_->has_unit_steps && !kit_.batched->duals &&
         CensusShape::serves(board_.size());
}

int BoardSearch::widen(const WalkingSource::Offer& offer) {
  if (!plan_ || plan_->probes.empty()) return 0;
  if (offer.nodes >= tuning::nodes_for_all_covers && !has_all_covers_) {
    add_all_covers();
    next_choice_ = 0;
  }
  SearchRoot& forward = roots_.front();
  if (admits_walks() && !forward.walks &&
      offer.nodes >= (board_.size().cells() <= 16 ? tuning::nodes_for_small_guess
                                                  : tuning::nodes_for_large_guess)) {
    if (!walking_lead_) {
      walking_lead_ =
          guess_walking_distance(readers_for(forward), inverse(start_, board_.size()).data(),
                                 forward.blank()) -
          forward.estimate();
    }
    // The tables alone would have to search their way up to that distance.
    WalkingSource::Offer raised = offer;
    raised.nodes *=
        std::pow(kit_.whole->puzzle().iteration_growth(), std::clamp(*walking_lead_ / 4, 0, 2));
    if (*walking_lead_ >= tuning::least_walking_lead && add_walks(forward, raised)) {
      add_reverse_root();
      // The other end may need other tables, which are not worth a long wait.
      raised.may_wait = false;
      add_walks(roots_.back(), raised);
      next_choice_ = 0;
    }
  }
  return std::max(roots_.front().estimate(), roots_.back().estimate());
}

std::uint64_t BoardSearch::predict(int bound, std::uint64_t forecast,
                                   const std::function<void()>& tick) const {
  const std::size_t width =
      std::min<std::size_t>(forecast / tuning::nodes_per_sample_width, tuning::widest_sample);
  if (!plan_ || width < tuning::narrowest_sample) return forecast;
  return static_cast<std::uint64_t>(
      std::min(sample_tree(*plan_, bound, {width}, tick).nodes, 1e19));
}

void BoardSearch::prepare(int bound, std::uint64_t forecast, const std::function<void()>& tick) {
  if (!is_plausible(bound)) {
    throw unusable_file(kit_.whole->databases().front().path().native(),
                        "or a database used with it is damaged: the search misses the goal");
  }
  if (plan_ && bound > kit_.batched->most_moves) plan_.reset();
  if (!plan_) return;
  if (forecast >= next_choice_ && !plan_->probes.empty()) choose_root(bound, forecast, tick);
  kit_.copies.apply(plan_->tables, forecast, threads_);
}

void BoardSearch::choose_root(int bound, std::uint64_t forecast,
                              const std::function<void()>& tick) {
  next_choice_ = forecast * tuning::growth_to_choose_again;
  best_first_.reset();
  add_reverse_root();
  // An end that is over the bound has no tree to search, and the next iteration knows that.
  const std::size_t ends = roots_.back().estimate() > bound ? 1 : roots_.size();
  const Selector selector(*kit_.batched, bound, forecast, tick);
  plan_.emplace(selector.choose(std::span(roots_).first(ends), threads_), *kit_.batched);
}

HeuristicChoice BoardSearch::choice() const {
  if (!plan_) return {.next_choice = next_choice_};
  return {is_reversed(), plan_->root.sum_numbers, next_choice_, plan_->root.walks != nullptr};
}

bool BoardSearch::follow(const HeuristicChoice& choice, int bound,
                         const WalkingSource::Offer& offer) {
  if (!is_plausible(bound - 2)) return false;
  next_choice_ = choice.next_choice;
  if (kit_.batched && bound > kit_.batched->most_moves) {
    plan_.reset();
    return true;
  }
  if (choice.sums.empty()) return !choice.is_reversed;
  if (!plan_ || choice.sums.size() > BatchPlan::most_sums) return false;
  if (choice.is_reversed) add_reverse_root();
  const auto end = [&]() -> SearchRoot& {
    return choice.is_reversed ? roots_.back() : roots_.front();
  };
  if (std::ranges::max(choice.sums) >= end().lookups.sums().size()) add_all_covers();
  if (choice.has_walks && admits_walks()) add_walks(end(), offer);
  const SearchRoot& whole = end();
  if (whole.is_reversed != choice.is_reversed ||
      std::ranges::max(choice.sums) >= whole.lookups.sums().size())
    return false;
  SearchRoot chosen(whole, choice.sums);
  if (chosen.estimate() > bound) return false;
  plan_.emplace(std::move(chosen), *kit_.batched);
  kit_.copies.apply(plan_->tables, next_choice_ / tuning::growth_to_choose_again, threads_);
  return true;
}

Tally BoardSearch::scout(int bound, std::uint64_t forecast, int workers,
                         SearchMonitor& monitor) const {
  if (!plan_ || bound > kit_.batched->most_moves || kit_.all_solutions) return {};
  const std::uint64_t bytes_per_width = scout_bytes_per_width(*plan_);
  const int threads = std::min({thread_count(threads_), workers, tuning::most_scout_threads});
  const std::uint64_t wanted =
      forecast * threads / workers / tuning::nodes_per_scout_width * bytes_per_width;
  const std::uint64_t width = scout_bytes(wanted, monitor.control().memory) / bytes_per_width;
  Tally tally;
  // A narrow beam is often enough.
  for (const std::uint64_t share : {64, 8, 1}) {
    if (width / share < tuning::narrowest_scout || !tally.solutions.empty()) continue;
    Tally more = detail::scout(*plan_, bound, width / share, threads, [&] { monitor.check(); });
    tally.absorb(more);
  }
  return tally;
}

bool BoardSearch::suits_best_first(int bound, std::uint64_t forecast) const noexcept {
  return plan_ && bound <= kit_.batched->most_moves && !kit_.all_solutions &&
         forecast <= tuning::most_best_first_nodes;
}

void BoardSearch::search_best_first(int bound, std::uint64_t memory,
                                    const std::function<void(Tally&)>& tick) {
  std::unique_ptr<BestFirstIterations> search = std::move(best_first_);
  if (!search) {
    search = std::make_unique<BestFirstIterations>(
        *plan_,
        memory == 0 ? tuning::best_first_bytes : std::min(tuning::best_first_bytes, memory / 4));
  }
  search->search(bound, subtrees(bound, 1), tick);
  best_first_ = std::move(search);
}

Subtrees BoardSearch::subtrees(int bound, std::size_t wanted) const {
  const Size size = board_.size();
  const Board& origin = is_reversed() ? kit_.whole->goal() : board_;
  const Board& target = is_reversed() ? board_ : kit_.whole->goal();
  const Moves distinct =
      distinct_first_moves(plan_ ? plan_->root.start : start_, size, target.blank());
  const auto legal =
      std::ranges::count_if(all_moves, [&](Move move) { return origin.can_move(move); });

  Subtrees result{Moves{}};
  if (bound > 0 && !kit_.all_solutions && std::ssize(distinct) < legal) {
    result.clear();
    for (const Run run : kit_.whole->puzzle().successors(origin.blank())) {
      if (std::ranges::count(distinct, run.move) > 0) append(result.emplace_back(), run);
    }
  }
  split_subtrees(result, wanted, kit_.whole->puzzle(), origin.blank(), kit_.automaton, bound);
  return result;
}

std::unique_ptr<Explorer> BoardSearch::make_explorer(int bound, int shortest) const {
  if (plan_) return std::make_unique<BatchExplorer>(*plan_, bound, shortest);
  return make_plain_explorer(kit_.leading, board_, kit_.automaton, bound);
}

Moves BoardSearch::from_board(Moves solution) const {
  return is_reversed() ? reversed(std::move(solution)) : std::move(solution);
}

}  // namespace tilepdb::detail
