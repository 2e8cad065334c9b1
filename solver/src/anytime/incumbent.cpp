#include "anytime/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "anytime/tuning.hpp"

namespace tilepdb::detail {
namespace {

/// What is left of the iteration, at the pace so far.
double seconds_ahead(const SearchProgress& progress) {
  if (progress.iteration_forecast <= progress.iteration_expanded) return 0;
  return progress.seconds *
         static_cast<double>(progress.iteration_forecast - progress.iteration_expanded) /
         static_cast<double>(std::max<std::uint64_t>(progress.expanded, 1));
}

}  // namespace

void Incumbent::offer(const Moves& moves) {
  if (!best_ || puzzle_.length_of(moves) < best_length()) best_ = moves;
}

double Incumbent::attempt(double seconds, SearchControl control) {
  control.timeout = std::chrono::duration<double>(std::max(seconds, tuning::shortest_attempt));
  control.memory = control_.memory;
  const Solution found = search_(best_, control);
  offer(found.moves);
  return found.seconds;
}

double Incumbent::seconds_due(const SearchProgress& progress, double seconds) {
  seconds_ = seconds;
  if (aim_ != Aim::optimal) {
    constexpr double only_attempt_seconds = 4 * tuning::first_attempt_seconds;
    return !best_ && seconds >= only_attempt_seconds ? only_attempt_seconds * tuning::attempt_share
                                                     : 0;
  }
  double due = std::min({tuning::attempt_share * std::max(seconds, seconds_ahead(progress)),
                         seconds * tuning::most_attempt_share, tuning::longest_attempt});
  if (control_.timeout) due = std::min(due, (control_.timeout->count() - seconds) / 2);
  const bool is_open = !best_ || best_length() > progress.lower_bound;
  return is_open && seconds >= tuning::first_attempt_seconds &&
                 due >= tuning::attempt_growth * last_turn_
             ? due
             : 0;
}

void Incumbent::improve(const SearchProgress& progress, double seconds, bool has_all_threads) {
  last_turn_ = seconds;
  // The anytime search has a lower bound of its own, and does not know that this one is higher.
  std::stop_source finish;
  const std::stop_callback forward_stop(control_.stop, [&] { finish.request_stop(); });
  const auto on_progress = [&](const SearchProgress& attempted) {
    SearchProgress shown = progress;
    shown.seconds += attempted.seconds;
    if (annotate(shown, attempted.upper_bound)) finish.request_stop();
    if (control_.on_progress) control_.on_progress(shown);
  };
  seconds_taken_ += attempt(seconds, {.threads = has_all_threads ? control_.threads : 1,
                                      .on_progress = on_progress,
                                      .stop = finish.get_token()});
}

bool Incumbent::settles(SearchProgress& progress) const {
  return annotate(progress, best_length());
}

bool Incumbent::annotate(SearchProgress& progress, int upper_bound) const {
  constexpr double first_judgement_seconds = 1.6;
  if (upper_bound == 0) return false;
  progress.upper_bound = upper_bound;
  progress.is_hopeless = progress.seconds > first_judgement_seconds &&
                         is_hopeless(progress.lower_bound, upper_bound, progress.seconds);
  return aim_ == Aim::optimal && upper_bound == progress.lower_bound;
}

// A brief anytime search is about a tenth over the optimum, and every two moves take about six
// times as long to rule out. With runs those are a fifth and nine.
bool Incumbent::is_hopeless(int lower_bound, int upper_bound, double seconds_so_far) const {
  constexpr double seconds_per_day = 86'400;
  const double moves = (puzzle_.has_runs() ? 0.8 : 0.9) * upper_bound - lower_bound;
  return aim_ != Aim::any_solution &&
         seconds_so_far * std::pow(puzzle_.has_runs() ? 9 : 6, moves / 2) > seconds_per_day;
}

void Incumbent::judge(const Solution& tried, double speed_up) {
  if (!control_.on_progress || aim_ == Aim::any_solution) return;
  attempt(tuning::first_attempt_seconds, {.stop = control_.stop});
  if (!is_hopeless(tried.lower_bound, best_length(), tried.seconds / speed_up)) return;
  control_.on_progress({.lower_bound = tried.lower_bound,
                        .expanded = tried.expanded,
                        .seconds = tried.seconds,
                        .upper_bound = best_length(),
                        .is_hopeless = true});
}

void Incumbent::complete(Solution& solution) {
  // A named search's time is to be set beside its nodes.
  if (aim_ != Aim::optimal) solution.seconds = std::max(solution.seconds - seconds_taken_, 0.0);
  if (solution.status == Status::solved || solution.status == Status::unsolvable) return;
  const auto is_proven = [&] { return best_ && best_length() == solution.lower_bound; };
  // Whoever asks for a stop waits for the answer.
  constexpr double longest_after_stop = 0.1;
  constexpr double longest_after_timeout = 5;
  const bool is_stopped = solution.status == Status::stopped;
  if (!is_proven()) {
    attempt(std::min(seconds_ * tuning::attempt_share,
                     is_stopped ? longest_after_stop : longest_after_timeout),
            {});
  }
  if (aim_ == Aim::optimal && is_proven()) {
    solution.status = Status::solved;
    solution.optimal = true;
    solution.moves = *best_;
  } else {
    solution.best = best_;
  }
}

}  // namespace tilepdb::detail
