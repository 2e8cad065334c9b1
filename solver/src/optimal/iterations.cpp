#include "optimal/iterations.hpp"

#include <cmath>

#include "batch/tuning.hpp"
#include "file/database_file.hpp"
#include "machine/resources.hpp"
#include "optimal/remote_explorer.hpp"

namespace tilepdb::detail {

Iterations::Iterations(const Task& task, const SearchKit& kit, const std::string& databases,
                       const Sharing& sharing)
    : task_(task),
      monitor_(task.monitor),
      sharing_(sharing),
      search_(kit, task.start, monitor_.control().threads) {
  Solution& solution = task_.solution;
  solution.estimate = search_.estimate();
  task_.prove(solution.estimate);
  state_ = {.databases = databases,
            .bound = solution.lower_bound,
            .choice = search_.choice(),
            .tally = {.generated = solution.generated, .peak_nodes = solution.peak_nodes}};
  if (sharing.resume) resume(*sharing.resume);
  monitor_.defer_timeout(static_cast<bool>(sharing.keep));
}

void Iterations::run() {
  try {
    deepen_from(state_.bound, task_, [this](int /*bound*/) { return iterate(); });
  } catch (const Interruption&) {
    keep();
    throw;
  }
  std::vector<Moves>& solutions = state_.tally.solutions;
  std::ranges::sort(solutions);
  task_.solution.moves = solutions.front();
  if (task_.options.all_solutions) task_.solution.all = std::move(solutions);
}

std::uint64_t Iterations::forecast() const noexcept {
  std::span<const std::uint64_t> starts = state_.iteration_starts;
  std::uint64_t end = state_.tally.expanded;
  if (state_.subtrees) {
    end = starts.back();
    starts = starts.first(starts.size() - 1);
  }
  return starts.empty() ? 0 : (end - starts.back()) * task_.puzzle.iteration_growth();
}

std::uint64_t Iterations::forecast_for(int leap) const noexcept {
  const double growth = std::pow(task_.puzzle.iteration_growth(), leap / task_.puzzle.bound_step());
  return static_cast<std::uint64_t>(std::min(static_cast<double>(forecast()) * growth, 1e19));
}

// The monitor forecasts from the iterations that it has seen begin. The driver shows it the
// current one.
void Iterations::resume(const SearchState& saved) {
  state_ = saved;
  // Better databases may have taken over.
  if (!state_.subtrees) state_.bound = std::max(state_.bound, task_.solution.lower_bound);
  WalkingSource::Offer at_hand = offer(HUGE_VAL);
  at_hand.may_wait = false;
  at_hand.tick = [] {};
  search_.follow(state_.choice, bound(), at_hand);
  monitor_.add_earlier(state_.seconds);
  const std::vector<std::uint64_t>& starts = state_.iteration_starts;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    task_.solution.expanded = starts[index];
    if (index + 1 == starts.size() && state_.subtrees) return;
    monitor_.begin_iteration();
  }
  task_.solution.expanded = state_.tally.expanded;
}

bool Iterations::has_answer() const noexcept {
  return !state_.tally.solutions.empty() && !task_.options.all_solutions;
}

int Iterations::workers() const {
  if (forecast() < tuning::nodes_per_subtree) return 1;
  return sharing_.workers ? sharing_.workers() : thread_count(monitor_.control().threads);
}

int Iterations::length_to_prove() const {
  return sharing_.upper_bound != nullptr ? sharing_.upper_bound->length_to_prove() : 0;
}

/// Whether a leap has become pointless, since a solution within its bound is now in hand.
bool Iterations::is_overtaken() const {
  return state_.leap > 0 && length_to_prove() > 0 && length_to_prove() <= bound();
}

WalkingSource::Offer Iterations::offer(double nodes) const {
  return {nodes, thread_count(monitor_.control().threads), sharing_.cache,
          monitor_.seconds_left() >= tuning::fewest_seconds_to_build, [this] { monitor_.check(); }};
}

// It returns the proven bound, which a leap leaves as it is until its iteration is whole.
std::optional<int> Iterations::iterate() {
  Tally nothing;
  record(nothing, 1);
  if (!state_.subtrees) {
    if (length_to_prove() == state_.bound && state_.bound > 0) throw Interruption{Status::stopped};
    const int estimate = search_.widen(offer(static_cast<double>(forecast())));
    if (estimate > state_.bound) return state_.bound = estimate;
    begin_iteration();
  }
  while (!has_answer() && !is_overtaken() && !state_.subtrees->empty()) explore_a_round();

  std::vector<Moves>& solutions = state_.tally.solutions;
  if (state_.leap > 0) {
    for (const Moves& moves : solutions) {
      if (sharing_.upper_bound != nullptr) sharing_.upper_bound->offer(moves);
    }
    const bool is_ruled_out = solutions.empty() && !is_overtaken();
    std::erase_if(solutions,
                  [&](const Moves& moves) { return task_.puzzle.length_of(moves) > state_.bound; });
    if (solutions.empty() && !is_ruled_out) {
      abandon_leap();
      return state_.bound;
    }
  }
  if (!solutions.empty()) return std::nullopt;
  state_.subtrees.reset();
  return state_.bound += std::exchange(state_.leap, 0) + task_.puzzle.bound_step();
}

// The iterations on the way would only add to the time. But a leap proves nothing until it ends, so
// it must be sure to end before the timeout.
int Iterations::choose_leap() const {
  const int step = task_.puzzle.bound_step();
  const int leap = length_to_prove() - step - state_.bound;
  if (leap <= 0 || leap > tuning::longest_leap * step || !search_.can_leap_to(state_.bound + leap))
    return 0;
  const auto nodes = static_cast<double>(forecast_for(leap));
  const double seconds =
      monitor_.total_seconds() * nodes / static_cast<double>(state_.tally.expanded + 1);
  return nodes >= static_cast<double>(
                      sharing_.fewest_nodes_to_leap_to.value_or(tuning::fewest_nodes_to_leap_to)) &&
                 2 * seconds <= monitor_.seconds_left()
             ? leap
             : 0;
}

void Iterations::begin_iteration() {
  const std::uint64_t start = state_.tally.expanded;
  const int leap = choose_leap();
  const int target = state_.bound + leap;
  const std::uint64_t nodes = forecast_for(leap);
  if (sharing_.gives_way) {
    state_.seconds = monitor_.total_seconds();
    if (sharing_.gives_way(nodes, state_)) throw Interruption{Status::timeout};
  }
  const auto tick = [&] { monitor_.check(); };
  const int count = workers();
  // Such an iteration is begun again if it is cut short, so none that may be resumed is one.
  const bool is_in_one_go = count == 1 && !sharing_.keep && !monitor_.is_metered() && leap == 0 &&
                            search_.suits_best_first(target, nodes);
  if (!is_in_one_go) {
    Tally scouted = search_.scout(target, nodes, count, monitor_);
    record(scouted, 1);
  }
  if (has_answer()) {
    state_.subtrees.emplace();
  } else {
    tick();
    search_.prepare(target, nodes, tick);
    state_.choice = search_.choice();
    if (is_in_one_go) {
      search_.search_best_first(target, monitor_.control().memory, [&](Tally& news) {
        record(news, 1);
        if (!has_answer()) tick();
      });
      state_.subtrees.emplace();
    } else {
      const std::uint64_t predicted = search_.predict(target, nodes, tick);
      if (predicted != nodes) monitor_.set_forecast(predicted);
      state_.subtrees = search_.subtrees(
          target,
          count == 1 ? 1 : std::min(predicted / tuning::nodes_per_subtree, tuning::most_subtrees));
    }
  }
  state_.leap = leap;
  state_.iteration_starts.push_back(start);
}

// Forecasts go by the last whole iteration, so the nodes of this one are moved out of their way.
void Iterations::abandon_leap() {
  const std::uint64_t wasted = iteration_expanded();
  state_.iteration_starts.pop_back();
  for (std::uint64_t& start : state_.iteration_starts) start += wasted;
  state_.subtrees.reset();
  state_.leap = 0;
}

// A round ends early to keep the state, to change the number of workers, or to give the upper
// bound a long turn. Whatever ends it, `state_` is whole afterwards.
void Iterations::explore_a_round() {
  const int count = workers();
  std::optional<Interruption> interruption;
  const auto supervise = [&](Tally& news) {
    try {
      monitor_.claim(record(news, count));
      if (has_answer() || interruption) return false;
      monitor_.defer_timeout(false);
      monitor_.check();
    } catch (const Interruption& caught) {
      interruption = caught;
      return false;
    }
    return !is_keep_due() && !is_overtaken() && !monitor_.is_long_turn_due() &&
           (!sharing_.workers || workers() == count);
  };
  const std::optional<WorkUnit> unit = work_unit(count);
  const auto make_explorer = [&]() -> std::unique_ptr<Explorer> {
    if (unit) return std::make_unique<RemoteExplorer>(*unit, sharing_);
    return search_.make_explorer(bound(), state_.bound);
  };
  explore_subtrees(*state_.subtrees, count, make_explorer, supervise, monitor_.is_metered());
  const bool is_done =
      has_answer() || (state_.subtrees->empty() && !state_.tally.solutions.empty());
  if (is_done) return;
  if (interruption) throw Interruption{interruption->status};
  // The state stands still during a long turn, so one that is kept before it stays current.
  if (is_keep_due() || monitor_.is_long_turn_due()) keep();
  if (monitor_.is_long_turn_due()) monitor_.give_long_turn();
}

// Breaking off a subtree costs milliseconds, so units are long, and longer with more workers. But
// an iteration's last work must come back soon, to be shared.
std::optional<WorkUnit> Iterations::work_unit(int count) const {
  if (!sharing_.send || forecast() < tuning::nodes_per_subtree) return std::nullopt;
  constexpr double nodes_per_second = 1e7;
  constexpr double units_per_worker = 50;
  const double share = static_cast<double>(forecast_for(state_.leap)) / count / nodes_per_second;
  double seconds = std::clamp(share / units_per_worker, 0.02, std::max(1.0, count / 128.0));
  if (const auto timeout = monitor_.control().timeout)
    seconds = std::min(seconds, timeout->count() / units_per_worker);
  return WorkUnit{state_.databases, bound(), state_.choice, {}, seconds, state_.leap};
}

// Returns the bytes that the new solutions take.
std::uint64_t Iterations::record(Tally& news, int count) {
  const std::uint64_t bytes = news.solutions.size() * (sizeof(Moves) + state_.bound);
  for (Moves& moves : news.solutions) moves = search_.from_board(std::move(moves));
  news.peak_nodes *= count;
  news.peak_bytes *= count;
  Tally& tally = state_.tally;
  tally.absorb(news);
  Solution& solution = task_.solution;
  solution.expanded = tally.expanded;
  solution.generated = tally.generated;
  solution.peak_nodes = tally.peak_nodes;
  solution.peak_bytes = std::max(solution.peak_bytes, tally.peak_bytes);
  solution.deepest = tally.deepest;
  return bytes;
}

// Taking up broken-off subtrees costs tens of milliseconds, so the shortest intervals stretch.
bool Iterations::is_keep_due() const {
  const double interval = std::max(sharing_.seconds_per_keep, std::min(last_keep_, 0.5));
  return sharing_.keep && monitor_.seconds() >= last_keep_ + interval;
}

void Iterations::keep() {
  if (!sharing_.keep) return;
  require_unchanged(task_.options.databases);
  state_.seconds = monitor_.total_seconds();
  sharing_.keep(state_);
  last_keep_ = monitor_.seconds();
}

}  // namespace tilepdb::detail
