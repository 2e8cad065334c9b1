#include "solver/src/ida/board_search.hpp"

#include "runtime/src/file/database_file.hpp"
#include "runtime/src/file/misfit.hpp"
#include "runtime/src/system/resources.hpp"
#include "solver/src/ida/batch_explorer.hpp"
#include "solver/src/ida/plain_explorer.hpp"
#include "solver/src/ida/scout.hpp"
#include "solver/src/ida/selection.hpp"

namespace tilepdb::detail {
namespace {

/// Until a search is large enough to choose for itself, it uses the first few sums.
constexpr std::size_t opening_sums = 6;
/// Choosing takes about as long as this many nodes for each view on offer.
constexpr std::uint64_t nodes_to_choose_per_view = 2000;
constexpr std::uint64_t fewest_nodes_to_choose = 200'000;
constexpr std::size_t most_covers = 256;
/// A larger iteration affords better experiments, so the choice is made again.
constexpr std::uint64_t growth_to_choose_again = 60;
/// A scout runs at full width for about 40 moves, so it adds half a percent to an iteration's
/// nodes.
constexpr std::uint64_t nodes_per_scout_width = 8000;
constexpr std::uint64_t narrowest_scout = 8;
/// A scout picks each depth's nodes on one thread, so more than this gain little.
constexpr int most_scout_threads = 8;

/// How much of the memory that it wants a scout may have, given the search's `limit`.
std::uint64_t scout_bytes(std::uint64_t wanted, std::uint64_t limit) {
  constexpr std::uint64_t always_free = 4 << 20;
  constexpr std::uint64_t most = 192 << 20;
  if (limit != 0) wanted = std::min(wanted, limit / 2);
  if (wanted <= always_free) return wanted;
  // Each core may be solving a board of its own.
  return std::min({wanted, most, available_memory() / 4 / thread_count(0)});
}

MoveAutomaton choose_automaton(const PatternHeuristic& heuristic, const SolverOptions& options) {
  MoveAutomaton deepest = MoveAutomaton::no_undoing();
  if (!options.automaton) return deepest;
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
  if (BatchPlan::can_serve(*whole)) finder.emplace(whole->databases());
}

BoardSearch::BoardSearch(const SearchKit& kit, const Board& board, int threads)
    : kit_(kit),
      board_(board),
      threads_(threads),
      start_(kit.whole->whereabouts(board.tiles())),
      next_choice_(
          std::max(fewest_nodes_to_choose, nodes_to_choose_per_view * kit.whole->state_size())) {
  if (!kit.finder) return;
  const LookupSet& lookups = kit.whole->direct();
  plan_.emplace(
      Course(courses_.emplace_back(lookups, start_, false), lookups.leading_sums(opening_sums)),
      *kit.finder, kit.automaton);
}

int BoardSearch::estimate() const {
  if (!courses_.empty()) return courses_.front().estimate();
  std::vector<Distance> distances(kit_.whole->state_size());
  return kit_.whole->start(board_.tiles(), distances.data());
}

// Placing one tile at a time takes fewer moves than this limit.
bool BoardSearch::is_plausible(int bound) const noexcept {
  const Size size = board_.size();
  return bound <= 10 * size.cells() * (size.width + size.height);
}

void BoardSearch::add_reverse_course() {
  const PatternHeuristic& whole = *kit_.whole;
  if (courses_.back().is_reversed) return;
  // To search from the other end, the tables must serve the board as a goal.
  const Size size = board_.size();
  const bool is_served = whole.databases().front().serves(board_);
  if (!is_served && !whole.lookups().symmetry) return;
  LookupSet from_goal =
      is_served ? LookupSet(whole.databases(), size, board_.blank(), whole.lookups())
                : LookupSet::from_covers(whole.databases(), size, board_.blank(), most_covers);
  if (!from_goal.sums().empty())
    courses_.emplace_back(std::move(from_goal), inverse(start_, size), true);
}

void BoardSearch::prepare(int bound, std::uint64_t forecast, const std::function<void()>& tick) {
  if (!is_plausible(bound)) {
    throw unusable_file(kit_.whole->databases().front().path().native(),
                        "or a database used with it is damaged: the search misses the goal");
  }
  if (bound > BatchPlan::most_moves) plan_.reset();
  if (!plan_) return;
  if (forecast >= next_choice_) choose_course(bound, forecast, tick);
  kit_.copies.apply(*plan_, forecast, threads_);
}

void BoardSearch::choose_course(int bound, std::uint64_t forecast,
                                const std::function<void()>& tick) {
  next_choice_ = forecast * growth_to_choose_again;
  add_reverse_course();
  const int finished_bound = std::max(bound - 2, estimate());
  const Selector selector(*kit_.finder, kit_.automaton, finished_bound, forecast, tick);
  plan_.emplace(selector.choose(courses_, threads_), *kit_.finder, kit_.automaton);
}

Route BoardSearch::route() const {
  if (!plan_) return {.next_choice = next_choice_};
  return {is_reversed(), plan_->course.sum_numbers, next_choice_};
}

bool BoardSearch::follow(const Route& route, int bound) {
  if (!is_plausible(bound - 2)) return false;
  next_choice_ = route.next_choice;
  if (bound > BatchPlan::most_moves) {
    plan_.reset();
    return true;
  }
  if (route.sums.empty()) return !route.is_reversed;
  if (!plan_ || route.sums.size() > BatchPlan::most_sums) return false;
  if (route.is_reversed) add_reverse_course();
  const Course& whole = route.is_reversed ? courses_.back() : courses_.front();
  if (whole.is_reversed != route.is_reversed ||
      std::ranges::max(route.sums) >= whole.lookups.sums().size())
    return false;
  Course chosen(whole, route.sums);
  if (chosen.estimate() > bound) return false;
  plan_.emplace(std::move(chosen), *kit_.finder, kit_.automaton);
  kit_.copies.apply(*plan_, next_choice_ / growth_to_choose_again, threads_);
  return true;
}

Findings BoardSearch::scout(int bound, std::uint64_t forecast, int workers, Watch& watch) const {
  if (!plan_ || bound > BatchPlan::most_moves || kit_.all_solutions) return {};
  const std::uint64_t bytes_per_width = scout_bytes_per_width(*plan_);
  const int threads = std::min({thread_count(threads_), workers, most_scout_threads});
  const std::uint64_t wanted =
      forecast * threads / workers / nodes_per_scout_width * bytes_per_width;
  const std::uint64_t width = scout_bytes(wanted, watch.control().memory) / bytes_per_width;
  Findings findings;
  // A narrow beam is often enough.
  for (const std::uint64_t share : {64, 8, 1}) {
    if (width / share < narrowest_scout || !findings.solutions.empty()) continue;
    Findings more = detail::scout(*plan_, bound, width / share, threads, [&] { watch.check(); });
    findings.absorb(more);
  }
  return findings;
}

Subtrees BoardSearch::subtrees(int bound, std::size_t wanted) const {
  const Size size = board_.size();
  const Board& origin = is_reversed() ? kit_.whole->goal() : board_;
  const Board& target = is_reversed() ? board_ : kit_.whole->goal();
  const Moves distinct =
      distinct_first_moves(plan_ ? plan_->course.start : start_, size, target.blank());
  const auto legal =
      std::ranges::count_if(all_moves, [&](Move move) { return origin.can_move(move); });

  Subtrees result{Moves{}};
  if (bound > 0 && !kit_.all_solutions && std::ssize(distinct) < legal) {
    result.clear();
    for (const Move move : distinct) result.push_back({move});
  }
  split_subtrees(result, wanted, size, origin.blank(), kit_.automaton, bound);
  return result;
}

std::unique_ptr<Explorer> BoardSearch::make_explorer(int bound) const {
  if (plan_) return std::make_unique<BatchExplorer>(*plan_, bound);
  return make_plain_explorer(kit_.leading, board_, kit_.automaton, bound);
}

Moves BoardSearch::from_board(Moves solution) const {
  if (!is_reversed()) return solution;
  std::ranges::reverse(solution);
  std::ranges::transform(solution, solution.begin(), opposite);
  return solution;
}

}  // namespace tilepdb::detail
