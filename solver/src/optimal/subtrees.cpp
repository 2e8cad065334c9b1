#include "optimal/subtrees.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>

#include "batch/tuning.hpp"
#include "machine/parallel.hpp"

namespace tilepdb::detail {
namespace {

/// Hands out subtrees in order. When they run out, busy workers give theirs to the idle ones.
class SubtreeScheduler {
 public:
  SubtreeScheduler(Subtrees& subtrees, int workers, const Supervisor& supervisor)
      : subtrees_(subtrees), workers_(workers), supervisor_(supervisor) {}

  void work(Explorer& explorer, bool supervises, bool starts_cautiously) {
    constexpr std::uint64_t cautious_turn = 24;
    std::uint64_t turn = starts_cautiously ? cautious_turn : tuning::nodes_per_turn;
    try {
      while (!halted_ && (explorer.has_work() || find_work(explorer, supervises))) {
        turn = std::min(tuning::nodes_per_turn, turn + turn / 8);
        explore_a_while(explorer, turn);
        if (supervises) supervise();
      }
      put_back(explorer);
    } catch (...) {
      halt();
      throw;
    }
  }

  void supervise() {
    Tally news;
    {
      const std::scoped_lock lock(mutex_);
      news.absorb(tally_);
    }
    if (!supervisor_(news)) halt();
  }

 private:
  void halt() {
    const std::scoped_lock lock(mutex_);
    halted_ = true;
    changed_.notify_all();
  }

  bool find_work(Explorer& explorer, bool supervises) {
    std::unique_lock lock(mutex_);
    ++idle_;
    while (subtrees_.empty() && busy_ > 0 && !halted_) {
      changed_.wait_for(lock, std::chrono::milliseconds(2));
      if (!supervises) continue;
      lock.unlock();
      supervise();
      lock.lock();
    }
    --idle_;
    if (subtrees_.empty() || halted_) return false;
    // Whoever takes several leaves the others their share.
    const auto count = static_cast<std::ptrdiff_t>(
        std::clamp<std::size_t>(subtrees_.size() / (2 * workers_), 1, explorer.capacity()));
    const std::vector<Moves> taken(std::move_iterator(subtrees_.begin()),
                                   std::move_iterator(subtrees_.begin() + count));
    subtrees_.erase(subtrees_.begin(), subtrees_.begin() + count);
    ++busy_;
    lock.unlock();
    for (const Moves& subtree : taken) explorer.begin(subtree);
    return true;
  }

  void explore_a_while(Explorer& explorer, std::uint64_t nodes) {
    Tally tally;
    explorer.explore(nodes, tally);
    const std::scoped_lock lock(mutex_);
    tally_.absorb(tally);
    while (idle_ > subtrees_.size()) {
      std::optional<Moves> spare = explorer.give_away();
      if (!spare) break;
      subtrees_.push_back(std::move(*spare));
      changed_.notify_one();
    }
    if (!explorer.has_work() && --busy_ == 0) changed_.notify_all();
  }

  void put_back(Explorer& explorer) {
    const std::scoped_lock lock(mutex_);
    while (const std::optional<Moves> subtree = explorer.give_away())
      subtrees_.push_front(*subtree);
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  Subtrees& subtrees_;
  std::size_t workers_;
  const Supervisor& supervisor_;
  Tally tally_;
  std::size_t idle_ = 0;
  std::size_t busy_ = 0;
  std::atomic<bool> halted_ = false;
};

}  // namespace

void split_subtrees(Subtrees& subtrees, std::size_t wanted, const Puzzle& puzzle, int blank,
                    const MoveAutomaton& automaton, int bound) {
  const auto can_grow = [&](const Moves& subtree) { return puzzle.length_of(subtree) < bound; };
  while (subtrees.size() < wanted && std::ranges::any_of(subtrees, can_grow)) {
    Subtrees children;
    for (const Moves& subtree : subtrees) {
      if (!can_grow(subtree)) {
        children.push_back(subtree);
        continue;
      }
      int cell = blank;
      MoveAutomaton::State state = MoveAutomaton::start;
      for (const Run run : puzzle.runs_of(subtree)) {
        cell += run.length * cell_step(puzzle.size(), run.move);
        if (state != MoveAutomaton::redundant) state = automaton.next(state, run.move);
      }
      if (state == MoveAutomaton::redundant) continue;
      for (const Run run : puzzle.successors(cell)) {
        if (automaton.next(state, run.move) != MoveAutomaton::redundant)
          append(children.emplace_back(subtree), run);
      }
    }
    subtrees = std::move(children);
  }
}

void explore_subtrees(Subtrees& subtrees, int threads, const ExplorerFactory& make_explorer,
                      const Supervisor& supervisor, bool starts_cautiously) {
  SubtreeScheduler scheduler(subtrees, threads, supervisor);
  on_each_thread(threads, [&](int worker) {
    scheduler.work(*make_explorer(), worker == 0, starts_cautiously);
  });
  scheduler.supervise();
}

}  // namespace tilepdb::detail
