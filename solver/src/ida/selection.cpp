#include "solver/src/ida/selection.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/src/system/parallel.hpp"
#include "runtime/src/system/resources.hpp"
#include "solver/src/ida/batch_explorer.hpp"
#include "solver/src/ida/path_judge.hpp"
#include "solver/src/ida/subtrees.hpp"

namespace tilepdb::detail {
namespace {

/// The time that a node takes with these sums, in table reads.
double node_cost(const LookupSet& lookups, std::span<const std::size_t> sums) {
  constexpr double fixed_cost = 4;
  std::vector<bool> is_counted(lookups.views().size());
  int watched = 0;
  for (const std::size_t sum : sums) {
    for (const std::uint32_t view : lookups.sums()[sum].views) {
      watched += is_counted[view] ? 0 : count_cells(lookups.views()[view].homes);
      is_counted[view] = true;
    }
  }
  return fixed_cost + static_cast<double>(watched) / (lookups.grid().size().cells() - 1);
}

std::vector<std::size_t> every_sum(const Course& course) {
  std::vector<std::size_t> sums(course.lookups.sums().size());
  std::iota(sums.begin(), sums.end(), 0);
  return sums;
}

/// Adds the sum that saves most time on the samples, and drops those that it prunes. Returns false
/// if none saves any.
bool add_best_sum(const LookupSet& lookups, std::vector<std::size_t>& chosen,
                  std::vector<std::vector<bool>>& verdicts) {
  if (chosen.size() == BatchPlan::most_sums) return false;
  double best_time = static_cast<double>(verdicts.size()) * node_cost(lookups, chosen);
  std::optional<std::size_t> best;
  for (std::size_t sum = 0; sum < lookups.sums().size(); ++sum) {
    const auto left = std::ranges::count_if(
        verdicts, [&](const std::vector<bool>& allows) { return allows[sum]; });
    chosen.push_back(sum);
    const double time = static_cast<double>(left) * node_cost(lookups, chosen);
    chosen.pop_back();
    if (time >= best_time) continue;
    best_time = time;
    best = sum;
  }
  if (!best) return false;
  chosen.push_back(*best);
  std::erase_if(verdicts, [&](const std::vector<bool>& allows) { return !allows[*best]; });
  return true;
}

}  // namespace

// More effort than this was measured to choose no better.
Selector::Selector(const RecordFinder& finder, MoveAutomaton automaton, int bound,
                   std::uint64_t nodes, std::function<void()> tick)
    : finder_(finder),
      automaton_(automaton),
      bound_(bound),
      survey_nodes_(std::clamp<std::uint64_t>(nodes / 1000, 4000, 2'000'000)),
      samples_(std::clamp<std::size_t>(nodes / 200'000, 50, 2000)),
      tick_(std::move(tick)) {}

void Selector::tick() const {
  const std::scoped_lock lock(ticking_);
  tick_();
}

Selector::Survey Selector::survey(const Course& course, int bound) const {
  const BatchPlan plan(course, finder_, automaton_);
  BatchExplorer explorer(plan, bound);
  Survey result{.bound = bound};
  Findings findings;
  // The tree's size is unknown, so whenever there are too many samples every other one goes.
  std::uint64_t stride = 1;
  for (explorer.begin({}); explorer.has_work(); tick()) {
    result.samples.push_back(explorer.sample());
    explorer.explore(stride, findings);
    if (result.samples.size() < samples_ * 3 / 2) continue;
    std::size_t index = 0;
    std::erase_if(result.samples, [&](const Moves&) { return index++ % 2 != 0; });
    stride = findings.expanded / result.samples.size() + 1;
  }
  result.nodes = findings.expanded;
  return result;
}

Selector::Survey Selector::survey_from(const Course& course, int bound) const {
  for (;; bound += 2) {
    Survey result = survey(course, bound);
    if (bound + 2 > bound_ || result.nodes >= survey_nodes_) return result;
  }
}

std::uint64_t Selector::count_nodes(const Course& course, int bound, std::uint64_t most_nodes,
                                    int threads) const {
  const BatchPlan plan(course, finder_, automaton_);
  Subtrees whole_tree{Moves{}};
  std::uint64_t nodes = 0;
  explore_subtrees(
      whole_tree, threads, [&] { return std::make_unique<BatchExplorer>(plan, bound); },
      [&](Findings& findings) {
        tick();
        nodes += findings.expanded;
        return nodes < most_nodes;
      });
  return nodes;
}

Course Selector::with_best_sums(const Course& course) const {
  const std::vector<std::size_t> sums = every_sum(course);
  std::vector<std::size_t> chosen{
      std::ranges::max(sums, {}, [&](std::size_t sum) { return course.total(sum); })};
  int bound = course.estimate();
  for (bool pays = true; pays && chosen.size() < sums.size();) {
    const Survey tree = survey_from({course, chosen}, bound);
    bound = tree.bound;
    std::vector<std::vector<bool>> verdicts = judge_paths(course, bound, tree.samples);
    // The few samples that are left would flatter whichever sum happens to prune them.
    do {
      pays = add_best_sum(course.lookups, chosen, verdicts);
    } while (pays && verdicts.size() > tree.samples.size() * 2 / 5);
  }
  return {course, chosen};
}

bool Selector::is_faster(const Course& rival, const Course& holder, int threads) const {
  // The two ends' trees grow at different rates at first, so they are compared at a larger size.
  const std::uint64_t enough_nodes = 8 * survey_nodes_;
  constexpr std::uint64_t fewest_nodes_to_share = 100'000;
  const int workers = enough_nodes < fewest_nodes_to_share ? 1 : thread_count(threads);
  int bound = std::max(holder.estimate(), rival.estimate());
  std::uint64_t nodes = 0;
  for (;; bound += 2) {
    nodes = count_nodes(holder, bound, UINT64_MAX, workers);
    if (bound + 2 > bound_ || nodes >= enough_nodes) break;
  }
  const auto cost = [](const Course& course) {
    return node_cost(course.lookups, every_sum(course));
  };
  const auto break_even =
      static_cast<std::uint64_t>(static_cast<double>(nodes) * cost(holder) / cost(rival));
  return count_nodes(rival, bound, break_even, workers) < break_even;
}

Course Selector::choose(std::span<const Course> courses, int threads) const {
  if (courses.size() == 1 || courses.back().estimate() > bound_)
    return with_best_sums(courses.front());
  std::array ends{courses.front(), courses.back()};
  parallel_for(ends.size(), thread_count(threads),
               [&](std::size_t end, int /*worker*/) { ends[end] = with_best_sums(ends[end]); });

  return is_faster(ends[1], ends[0], threads) ? ends[1] : ends[0];
}

}  // namespace tilepdb::detail
