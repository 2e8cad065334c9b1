#include "textbook/search_monitor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "file/database_file.hpp"
#include "machine/resources.hpp"

namespace tilepdb::detail {

double SearchMonitor::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double SearchMonitor::seconds_left() const {
  return control_.timeout ? control_.timeout->count() - seconds() : HUGE_VAL;
}

void SearchMonitor::check() {
  constexpr double seconds_per_report = 0.1;
  ticks_left_ = ticks_per_check;
  if (control_.stop.stop_requested()) throw Interruption{Status::stopped};
  if (may_go_on_ && !may_go_on_()) throw Interruption{Status::timeout};
  // Wrong tables can make a search endless.
  poll_unchanged(databases_);
  const double now = seconds();
  if (control_.timeout && !is_timeout_deferred_ && now >= control_.timeout->count())
    throw Interruption{Status::timeout};
  const bool is_watched = control_.on_progress || upper_bound_ != nullptr;
  if (!is_watched || now - last_report_ < seconds_per_report) return;
  last_report_ = now;
  if (upper_bound_ != nullptr) {
    // Halting the threads breaks their subtrees off, which costs tens of milliseconds.
    constexpr double shortest_long_turn = 1;
    const double due = upper_bound_->seconds_due(progress(), now);
    long_turn_ = due < shortest_long_turn ? 0 : due;
    if (due > 0 && !is_long_turn_due()) upper_bound_->improve(progress(), due, false);
  }
  report();
}

void SearchMonitor::give_long_turn() {
  upper_bound_->improve(progress(), std::exchange(long_turn_, 0), true);
  report();
}

SearchProgress SearchMonitor::progress() const {
  require_unchanged(databases_);
  return {.lower_bound = solution_.lower_bound,
          .expanded = solution_.expanded,
          .seconds = total_seconds(),
          .iteration_expanded = iterating_ ? solution_.expanded - iteration_start_ : 0,
          .iteration_forecast = forecast_};
}

void SearchMonitor::report() {
  SearchProgress shown = progress();
  const bool is_settled = upper_bound_ != nullptr && upper_bound_->settles(shown);
  if (control_.on_progress) control_.on_progress(shown);
  if (is_settled) throw Interruption{Status::stopped};
}

// Other searches and processes take memory too, so what is free is asked again and again, and each
// claim leaves room for a like one made elsewhere at the same moment.
void SearchMonitor::claim(std::uint64_t bytes) {
  constexpr std::uint64_t bytes_per_check = 16 << 20;
  constexpr std::uint64_t reserve = 4 * bytes_per_check;
  if (control_.memory != 0 && bytes_ + bytes > control_.memory) {
    throw Interruption{Status::out_of_memory};
  }
  unchecked_bytes_ += bytes;
  if (unchecked_bytes_ >= bytes_per_check) {
    unchecked_bytes_ = 0;
    if (memory_for_nodes() < 2 * bytes + reserve + bytes_ / 32) {
      throw Interruption{Status::out_of_memory};
    }
  }
  bytes_ += bytes;
  solution_.peak_bytes = std::max(solution_.peak_bytes, bytes_);
}

// The first bound, from Manhattan distance, has the parity of every solution, so steps keep it.
void SearchMonitor::prove(double length, int step) {
  constexpr double rounding_error = 1e-9;
  const double gain = length - rounding_error - solution_.lower_bound;
  if (gain > 0) solution_.lower_bound += step * static_cast<int>(std::ceil(gain / step));
}

void SearchMonitor::begin_iteration() {
  const std::uint64_t finished = solution_.expanded - iteration_start_;
  if (last_iteration_ > 0) {
    const double growth = static_cast<double>(finished) / static_cast<double>(last_iteration_);
    forecast_ = static_cast<std::uint64_t>(std::min(static_cast<double>(finished) * growth, 1e19));
  }
  iterating_ = true;
  last_iteration_ = finished;
  iteration_start_ = solution_.expanded;
}

}  // namespace tilepdb::detail
