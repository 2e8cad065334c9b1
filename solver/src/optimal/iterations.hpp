#pragma once

#include "batch/tuning.hpp"
#include "file/database_file.hpp"
#include "machine/resources.hpp"
#include "optimal/board_search.hpp"
#include "optimal/remote_explorer.hpp"
#include "textbook/searches.hpp"

namespace tilepdb::detail {

/// One board's IDA* with pattern databases. All the arguments but `databases`, their content ids,
/// must outlive it.
class Iterations {
 public:
  Iterations(const Task& task, const SearchKit& kit, const std::string& databases,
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

  /// Solves the task or throws Interruption. Another call then goes on from there.
  void run() {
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

  /// The nodes that the current iteration is expected to take.
  std::uint64_t forecast() const noexcept {
    std::span<const std::uint64_t> starts = state_.iteration_starts;
    std::uint64_t end = state_.tally.expanded;
    if (state_.subtrees) {
      end = starts.back();
      starts = starts.first(starts.size() - 1);
    }
    return starts.empty() ? 0 : (end - starts.back()) * task_.puzzle.iteration_growth();
  }

  /// Those that it has taken so far.
  std::uint64_t iteration_expanded() const noexcept {
    return state_.subtrees ? state_.tally.expanded - state_.iteration_starts.back() : 0;
  }

 private:
  // The monitor forecasts from the iterations that it has seen begin. The driver shows it the
  // current one.
  void resume(const SearchState& saved) {
    state_ = saved;
    search_.follow(state_.choice, state_.bound);
    monitor_.add_earlier(state_.seconds);
    const std::vector<std::uint64_t>& starts = state_.iteration_starts;
    for (std::size_t index = 0; index < starts.size(); ++index) {
      task_.solution.expanded = starts[index];
      if (index + 1 == starts.size() && state_.subtrees) return;
      monitor_.begin_iteration();
    }
    task_.solution.expanded = state_.tally.expanded;
  }

  bool has_answer() const noexcept {
    return !state_.tally.solutions.empty() && !task_.options.all_solutions;
  }

  int workers() const {
    if (forecast() < tuning::nodes_per_subtree) return 1;
    return sharing_.workers ? sharing_.workers() : thread_count(monitor_.control().threads);
  }

  std::optional<int> iterate() {
    Tally nothing;
    record(nothing, 1);
    if (!state_.subtrees) begin_iteration();
    while (!has_answer() && !state_.subtrees->empty()) explore_a_round();
    if (!state_.tally.solutions.empty()) return std::nullopt;
    state_.subtrees.reset();
    return state_.bound += task_.puzzle.bound_step();
  }

  void begin_iteration() {
    const std::uint64_t start = state_.tally.expanded;
    const std::uint64_t nodes = forecast();
    const int count = workers();
    // Such an iteration is begun again if it is cut short, so none that may be resumed is one.
    const bool is_in_one_go = count == 1 && !sharing_.keep && !monitor_.is_metered() &&
                              search_.suits_best_first(state_.bound, nodes);
    if (!is_in_one_go) {
      Tally scouted = search_.scout(state_.bound, nodes, count, monitor_);
      record(scouted, 1);
      if (has_answer()) return;
    }
    monitor_.check();
    search_.prepare(state_.bound, nodes, [&] { monitor_.check(); });
    state_.choice = search_.choice();
    if (is_in_one_go) {
      search_.search_best_first(state_.bound, monitor_.control().memory, [&](Tally& news) {
        record(news, 1);
        if (!has_answer()) monitor_.check();
      });
      state_.subtrees.emplace();
    } else {
      state_.subtrees = search_.subtrees(
          state_.bound,
          count == 1 ? 1 : std::min(nodes / tuning::nodes_per_subtree, tuning::most_subtrees));
    }
    state_.iteration_starts.push_back(start);
  }

  // A round ends early to keep the state, to change the number of workers, or to give the upper
  // bound a long turn. Whatever ends it, `state_` is whole afterwards.
  void explore_a_round() {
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
      return !is_keep_due() && !monitor_.is_long_turn_due() &&
             (!sharing_.workers || workers() == count);
    };
    const std::optional<WorkUnit> unit = work_unit(count);
    const auto make_explorer = [&]() -> std::unique_ptr<Explorer> {
      if (unit) return std::make_unique<RemoteExplorer>(*unit, sharing_);
      return search_.make_explorer(state_.bound);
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
  std::optional<WorkUnit> work_unit(int count) const {
    if (!sharing_.send || forecast() < tuning::nodes_per_subtree) return std::nullopt;
    constexpr double nodes_per_second = 1e7;
    constexpr double units_per_worker = 50;
    const double share = static_cast<double>(forecast()) / count / nodes_per_second;
    double seconds = std::clamp(share / units_per_worker, 0.02, std::max(1.0, count / 128.0));
    if (const auto timeout = monitor_.control().timeout)
      seconds = std::min(seconds, timeout->count() / units_per_worker);
    return WorkUnit{state_.databases, state_.bound, state_.choice, {}, seconds};
  }

  /// Returns the bytes that the new solutions take.
  std::uint64_t record(Tally& news, int count) {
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
  bool is_keep_due() const {
    const double interval = std::max(sharing_.seconds_per_keep, std::min(last_keep_, 0.5));
    return sharing_.keep && monitor_.seconds() >= last_keep_ + interval;
  }

  void keep() {
    if (!sharing_.keep) return;
    require_unchanged(task_.options.databases);
    state_.seconds = monitor_.total_seconds();
    sharing_.keep(state_);
    last_keep_ = monitor_.seconds();
  }

  const Task& task_;
  SearchMonitor& monitor_;
  const Sharing& sharing_;
  BoardSearch search_;
  SearchState state_;
  double last_keep_ = 0;
};

}  // namespace tilepdb::detail
