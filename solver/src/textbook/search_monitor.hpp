#pragma once

#include <chrono>
#include <cstdint>

#include "textbook/upper_bound.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// Thrown through a search to end it early. It never leaves the library.
struct Interruption {
  Status status;
};

/// Holds one search to its limits of time and memory, and reports its progress.
class SearchMonitor {
 public:
  /// Progress is read from `solution`, which the search keeps up to date. It is reported only while
  /// the files of `databases`, which must outlive this, are unchanged.
  SearchMonitor(const SearchControl& control, Solution& solution,
                std::span<const Database> databases = {})
      : control_(control), solution_(solution), databases_(databases) {}

  /// Call once for each small piece of work. Throws Interruption when the time is up.
  void tick() {
    if (--ticks_left_ == 0) check();
  }
  /// Looks at the clock and the stop token now.
  void check();
  /// From now on, each check asks `may_go_on` too, and a no counts as a timeout.
  void set_meter(std::function<bool()> may_go_on) { may_go_on_ = std::move(may_go_on); }
  bool is_metered() const noexcept { return static_cast<bool>(may_go_on_); }
  /// While deferred, the timeout ends nothing.
  void defer_timeout(bool is_deferred) noexcept { is_timeout_deferred_ = is_deferred; }
  /// From now on, checks give `upper_bound`, which may be null, the short turns that it is owed.
  void set_upper_bound(UpperBound* upper_bound) noexcept { upper_bound_ = upper_bound; }
  /// Whether it is owed a long turn, for which the search must halt its threads and save its state.
  bool is_long_turn_due() const noexcept { return long_turn_ > 0; }
  /// Throws Interruption as `check` does.
  void give_long_turn();
  double seconds() const;
  /// Counts the time of earlier sittings in the progress and the total, but not in the timeout.
  void add_earlier(double seconds) noexcept { earlier_seconds_ += seconds; }
  double total_seconds() const { return earlier_seconds_ + seconds(); }
  const SearchControl& control() const noexcept { return control_; }

  /// Call before allocating. Throws Interruption if the bytes are over the limit or not free.
  void claim(std::uint64_t bytes);
  void release(std::uint64_t bytes) { bytes_ -= bytes; }

  /// Records that no solution is shorter than `length`, and that all differ by multiples of `step`.
  void prove(double length, int step);
  /// Marks the start of an iteration, whose size is forecast from the two before it.
  void begin_iteration();
  /// Replaces that forecast by a better one.
  void set_forecast(std::uint64_t nodes) noexcept { forecast_ = nodes; }
  /// Infinite without a timeout.
  double seconds_left() const;

 private:
  static constexpr int ticks_per_check = 1024;

  SearchProgress progress() const;
  void report();

  const SearchControl& control_;
  Solution& solution_;
  std::span<const Database> databases_;
  std::function<bool()> may_go_on_;
  UpperBound* upper_bound_ = nullptr;
  double long_turn_ = 0;
  double earlier_seconds_ = 0;
  bool is_timeout_deferred_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int ticks_left_ = ticks_per_check;
  double last_report_ = 0;

  std::uint64_t bytes_ = 0;
  std::uint64_t unchecked_bytes_ = 0;

  bool iterating_ = false;
  std::uint64_t iteration_start_ = 0;
  std::uint64_t last_iteration_ = 0;
  std::uint64_t forecast_ = 0;
};

}  // namespace tilepdb::detail
