#include "optimal/selector.hpp"

#include <algorithm>
#include <numeric>

#include "batch/batch_explorer.hpp"
#include "batch/tuning.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "optimal/path_judge.hpp"
#include "optimal/subtrees.hpp"

namespace tilepdb::detail {
namespace {

/// The time that a node takes with these sums, in table reads.
double node_cost(const LookupSet& lookups, std::span<const std::size_t> sums) {
  std::vector<bool> is_counted(lookups.views().size());
  int watched = 0;
  for (const std::size_t sum : sums) {
    for (const std::uint32_t view : lookups.sums()[sum].views) {
      watched += is_counted[view]
                     ? 0
                     : count_cells(lookups.views()[view].watched & ~only(lookups.blank_home()));
      is_counted[view] = true;
    }
  }
  return tuning::node_cost_in_reads +
         static_cast<double>(watched) / (lookups.grid().size().cells() - 1);
}

std::vector<std::size_t> every_sum(const SearchRoot& root) {
  std::vector<std::size_t> sums(root.lookups.sums().size());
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

Selector::Selector(const BatchKit& kit, int bound, std::uint64_t nodes, std::function<void()> tick)
    : kit_(kit),
      bound_(bound),
      survey_nodes_(std::clamp<std::uint64_t>(nodes / tuning::nodes_per_survey_node,
                                              tuning::fewest_survey_nodes,
                                              tuning::most_survey_nodes)),
      samples_(std::clamp<std::size_t>(nodes / tuning::nodes_per_sample, tuning::fewest_samples,
                                       tuning::most_samples)),
      tick_(std::move(tick)) {}

void Selector::tick() const {
  const std::scoped_lock lock(ticking_);
  tick_();
}

Selector::Survey Selector::survey(const SearchRoot& root, int bound) const {
  const BatchPlan plan(root, kit_);
  BatchExplorer explorer(plan, bound);
  Survey result{.bound = bound};
  Tally tally;
  // The tree's size is unknown, so whenever there are too many samples every other one goes.
  std::uint64_t stride = 1;
  for (explorer.begin({}); explorer.has_work(); tick()) {
    result.samples.push_back(explorer.sample());
    explorer.explore(stride, tally);
    if (result.samples.size() < samples_ * 3 / 2) continue;
    std::size_t index = 0;
    std::erase_if(result.samples, [&](const Moves&) { return index++ % 2 != 0; });
    stride = tally.expanded / result.samples.size() + 1;
  }
  result.nodes = tally.expanded;
  return result;
}

Selector::Survey Selector::survey_from(const SearchRoot& root, int bound) const {
  for (;; bound += kit_.bound_step) {
    Survey result = survey(root, bound);
    if (bound + kit_.bound_step > bound_ || result.nodes >= survey_nodes_) return result;
  }
}

std::uint64_t Selector::count_nodes(const SearchRoot& root, int bound, std::uint64_t most_nodes,
                                    int threads) const {
  const BatchPlan plan(root, kit_);
  Subtrees whole_tree{Moves{}};
  std::uint64_t nodes = 0;
  explore_subtrees(
      whole_tree, threads, [&] { return std::make_unique<BatchExplorer>(plan, bound); },
      [&](Tally& tally) {
        tick();
        nodes += tally.expanded;
        return nodes < most_nodes;
      });
  return nodes;
}

SearchRoot Selector::with_best_sums(const SearchRoot& root) const {
  const std::vector<std::size_t> sums = every_sum(root);
  std::vector<std::size_t> chosen{
      std::ranges::max(sums, {}, [&](std::size_t sum) { return root.total(sum); })};
  int bound = root.estimate();
  for (bool pays = true; pays && chosen.size() < sums.size();) {
    const Survey tree = survey_from({root, chosen}, bound);
    bound = tree.bound;
    std::vector<std::vector<bool>> verdicts = judge_paths(root, kit_.puzzle, bound, tree.samples);
    // The few samples that are left would flatter whichever sum happens to prune them.
    do {
      pays = add_best_sum(root.lookups, chosen, verdicts);
    } while (pays && verdicts.size() > tree.samples.size() * 2 / 5);
  }
  return {root, chosen};
}

bool Selector::is_faster(const SearchRoot& rival, const SearchRoot& holder, int threads) const {
  // The two ends' trees grow at different rates at first, so they are compared at a larger size.
  const std::uint64_t enough_nodes = 8 * survey_nodes_;
  constexpr std::uint64_t fewest_nodes_to_share = 100'000;
  const int workers = enough_nodes < fewest_nodes_to_share ? 1 : thread_count(threads);
  int bound = std::max(holder.estimate(), rival.estimate());
  std::uint64_t nodes = 0;
  for (;; bound += kit_.bound_step) {
    nodes = count_nodes(holder, bound, UINT64_MAX, workers);
    if (bound + kit_.bound_step > bound_ || nodes >= enough_nodes) break;
  }
  const auto cost = [](const SearchRoot& root) { return node_cost(root.lookups, every_sum(root)); };
  const auto break_even =
      static_cast<std::uint64_t>(static_cast<double>(nodes) * cost(holder) / cost(rival));
  return count_nodes(rival, bound, break_even, workers) < break_even;
}

SearchRoot Selector::choose(std::span<const SearchRoot> roots, int threads) const {
  if (roots.size() == 1 || roots.back().estimate() > bound_) return with_best_sums(roots.front());
  std::array ends{roots.front(), roots.back()};
  parallel_for(ends.size(), thread_count(threads),
               [&](std::size_t end, int /*worker*/) { ends[end] = with_best_sums(ends[end]); });

  return is_faster(ends[1], ends[0], threads) ? ends[1] : ends[0];
}

}  // namespace tilepdb::detail
