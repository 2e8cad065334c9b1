#include "anytime/budget.hpp"

#include <limits>

#include "anytime/tuning.hpp"
#include "machine/parallel.hpp"

namespace tilepdb::detail {

Budget::Budget(const SearchControl& control, const Clock& clock)
    : control_(control), clock_(clock), threads_(thread_count(control.threads)) {}

std::uint64_t Budget::thread_memory() const {
  const std::uint64_t free = memory_.bytes() / threads_;
  return control_.memory == 0 ? std::min(free / 4, tuning::usual_bytes_per_thread)
                              : std::min(free / 2, control_.memory / threads_);
}

double Budget::now() const {
  if (clock_) return clock_(spent_);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double Budget::end() const noexcept {
  return control_.timeout ? control_.timeout->count() : std::numeric_limits<double>::infinity();
}

bool Budget::spend(std::uint64_t nodes, std::uint64_t children) {
  constexpr double seconds_per_report = 0.1;
  spent_ += nodes;
  generated_ += children;
  if (control_.on_progress) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock && now() >= progress_.seconds + seconds_per_report) {
      progress_.seconds = now();
      progress_.expanded = spent_;
      control_.on_progress(progress_);
    }
  }
  return seconds_left() > 0;
}

void Budget::hold(std::uint64_t nodes, std::uint64_t bytes) {
  const std::scoped_lock lock(mutex_);
  peak_nodes_ = std::max(peak_nodes_, nodes * at_once_);
  peak_bytes_ = std::max(peak_bytes_, bytes * at_once_);
}

void Budget::show(int lower_bound, int upper_bound) {
  const std::scoped_lock lock(mutex_);
  progress_.lower_bound = lower_bound;
  progress_.upper_bound = upper_bound;
}

void Budget::side_by_side(std::size_t count, Pace& pace,
                          const std::function<void(std::size_t, Pace&)>& work) {
  const double started = now();
  const std::uint64_t before = spent_;
  at_once_ = std::min<std::uint64_t>(count, threads_);
  parallel_for(count, threads_, [&](std::size_t item, int /*worker*/) {
    Pace own = pace;
    if (seconds_left() > 0) work(item, own);
  });
  at_once_ = 1;
  pace.add(static_cast<double>(spent_ - before) / threads_, now() - started);
}

void Budget::account_for(Solution& solution) const {
  solution.expanded = spent_;
  solution.generated = generated_;
  solution.peak_nodes = peak_nodes_;
  solution.peak_bytes = peak_bytes_;
  solution.seconds = now();
}

}  // namespace tilepdb::detail
