#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>

#include "anytime/anytime_search.hpp"
#include "machine/resources.hpp"

namespace tilepdb::detail {

/// How many nodes one kind of work expands in a second: a guess, until measurements outweigh it.
class Pace {
 public:
  explicit Pace(double guess) noexcept : seconds_(nodes_ / guess) {}

  double nodes_in(double seconds) const noexcept {
    return seconds > 0 ? seconds * nodes_ / seconds_ : 0;
  }
  /// What came before counts for less each time.
  void add(double nodes, double seconds) noexcept {
    constexpr double memory = 0.95;
    nodes_ = nodes_ * memory + nodes;
    seconds_ = seconds_ * memory + seconds;
  }

 private:
  double nodes_ = 1000;
  double seconds_;
};

/// What is left of the limits on one anytime search, and its reports of progress. The search's
/// threads share it. It alone reads the clock, and all times are seconds from the search's start.
class Budget {
 public:
  /// Both must outlive this.
  Budget(const SearchControl& control, const Clock& clock);

  int threads() const noexcept { return threads_; }
  /// The bytes that each thread may take just now.
  std::uint64_t thread_memory() const;

  double now() const;
  /// Infinite without a timeout.
  double end() const noexcept;
  /// 0 after a stop request.
  double seconds_left() const { return is_stopped() ? 0 : std::max(end() - now(), 0.0); }
  /// The time at which `share` of what is left will have passed.
  double after(double share) const { return now() + share * seconds_left(); }
  bool is_stopped() const noexcept { return control_.stop.stop_requested(); }

  /// Counts expanded nodes and their children, and reports progress. Returns whether time is left.
  bool spend(std::uint64_t nodes, std::uint64_t children);
  std::uint64_t spent() const noexcept { return spent_; }
  /// Notes how much one piece of work holds at once.
  void hold(std::uint64_t nodes, std::uint64_t bytes);
  /// Sets the bounds that progress reports.
  void show(int lower_bound, int upper_bound);

  /// Calls `work(item, pace)` for each item below `count`, on all threads. `pace` is that of one
  /// thread. Each item gets a copy of it, and it is brought up to date at the end.
  void side_by_side(std::size_t count, Pace& pace,
                    const std::function<void(std::size_t, Pace&)>& work);

  /// Gives `solution` the counts and the time.
  void account_for(Solution& solution) const;

 private:
  const SearchControl& control_;
  const Clock& clock_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int threads_;
  MemoryShare memory_{threads_};
  /// How many pieces of work are under way.
  std::uint64_t at_once_ = 1;
  std::atomic<std::uint64_t> spent_ = 0;
  std::atomic<std::uint64_t> generated_ = 0;

  std::mutex mutex_;
  std::uint64_t peak_nodes_ = 0;
  std::uint64_t peak_bytes_ = 0;
  SearchProgress progress_;
};

}  // namespace tilepdb::detail
