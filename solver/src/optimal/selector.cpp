#include "optimal/selector.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "batch/tuning.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "optimal/path_judge.hpp"

namespace tilepdb::detail {
namespace {

/// The time that a node takes with these sums of `root`, in table reads.
double node_cost(const SearchRoot& root, std::span<const std::size_t> sums) {
  const LookupSet& lookups = root.lookups;
  std::vector<std::uint32_t> views;
  for (const std::size_t sum : sums)
    views.insert(views.end(), lookups.sums()[sum].views.begin(), lookups.sums()[sum].views.end());
  std::ranges::sort(views);
  views.erase(std::unique(views.begin(), views.end()), views.end());
  int watched = 0;
  for (const std::uint32_t view : views)
    watched += count_cells(lookups.views()[view].watched & ~only(lookups.blank_home()));
  return tuning::node_cost_in_reads + (root.walks ? tuning::walk_cost_in_reads : 0) +
         static_cast<double>(watched) / (lookups.grid().size().cells() - 1);
}

std::size_t count_common(const PathSet& one, const PathSet& other) noexcept {
  std::size_t count = 0;
  for (std::size_t word = 0; word < one.size(); ++word)
    count += count_cells(one[word] & other[word]);
  return count;
}

}  // namespace

/// One end of the search, and the sums that have been chosen for it so far.
class Selector::Candidate {
 public:
  Candidate(const Selector& selector, SearchRoot root)
      : selector_(selector), root_(std::move(root)), offered_(root_.lookups.sums().size()) {
    std::iota(offered_.begin(), offered_.end(), 0);
    chosen_ = {std::ranges::max(offered_, {}, [&](std::size_t sum) { return root_.total(sum); })};
    if (!root_.walks) return;
    const double with_walks = measure();
    const auto walks = std::exchange(root_.walks, nullptr);
    if (with_walks < measure() * tuning::most_time_with_walks) root_.walks = walks;
  }

  SearchRoot result() const { return {root_, chosen_}; }
  bool is_settled() const noexcept {
    return is_settled_ || chosen_.size() == root_.lookups.sums().size();
  }

  /// The time that the iteration would take, in table reads.
  double measure() { return sample(0).nodes * node_cost(root_, chosen_); }

  /// Samples the tree, and adds the sums that the sample shows to pay.
  void improve() {
    const SearchRoot offered(root_, offered_);
    const auto paths = std::clamp<std::size_t>(
        selector_.nodes_ / tuning::nodes_per_judged_view / offered.lookups.views().size(),
        tuning::fewest_samples, tuning::most_samples);
    const TreeSample tree = sample(paths);
    const std::vector<PathSet> allowed =
        judge_paths(offered, selector_.kit_, selector_.bound_, tree.paths, tick());
    PathSet left(allowed[0].size(), ~std::uint64_t{0});
    std::size_t count = tree.paths.size();
    // The few paths that are left would flatter whichever sum happens to prune them.
    do {
      is_settled_ = !add_best_sum(allowed, left, count);
    } while (!is_settled_ &&
             static_cast<double>(count) >
                 tuning::least_share_of_sample * static_cast<double>(tree.paths.size()));
    drop_weakest(allowed, left);
  }

 private:
  std::function<void()> tick() const {
    return [this] {
      const std::scoped_lock lock(selector_.ticking_);
      selector_.tick_();
    };
  }

  TreeSample sample(std::size_t paths) {
    const auto width = std::clamp<std::size_t>(selector_.nodes_ / tuning::nodes_per_sample_width,
                                               tuning::narrowest_sample, tuning::widest_sample);
    return sample_tree(BatchPlan(result(), selector_.kit_), selector_.bound_,
                       {width, paths, seed_++}, tick());
  }

  /// Adds the sum that saves most time on the `count` paths that are `left`, and drops those that
  /// it prunes. Returns false if none saves any.
  bool add_best_sum(const std::vector<PathSet>& allowed, PathSet& left, std::size_t& count) {
    if (chosen_.size() == BatchPlan::most_sums) return false;
    const double cost_now = node_cost(root_, chosen_);
    double best_time = static_cast<double>(count) * cost_now;
    std::optional<std::size_t> best;
    for (std::size_t place = 0; place < offered_.size(); ++place) {
      const auto kept = static_cast<double>(count_common(left, allowed[place]));
      if (kept * cost_now >= best_time) continue;
      chosen_.push_back(offered_[place]);
      const double time = kept * node_cost(root_, chosen_);
      chosen_.pop_back();
      if (time >= best_time) continue;
      best_time = time;
      best = place;
    }
    if (!best) return false;
    chosen_.push_back(offered_[*best]);
    count = count_common(left, allowed[*best]);
    std::ranges::transform(left, allowed[*best], left.begin(), std::bit_and());
    return true;
  }

  /// With fewer sums on offer, the next sample can be larger.
  void drop_weakest(const std::vector<PathSet>& allowed, const PathSet& left) {
    std::vector<std::pair<std::size_t, std::size_t>> ranked;
    for (std::size_t place = 0; place < offered_.size(); ++place)
      ranked.emplace_back(count_common(left, allowed[place]), offered_[place]);
    std::ranges::sort(ranked);
    offered_.resize(std::min(
        offered_.size(), std::max(offered_.size() / tuning::narrowing, tuning::fewest_on_offer)));
    for (std::size_t place = 0; place < offered_.size(); ++place)
      offered_[place] = ranked[place].second;
  }

  const Selector& selector_;
  SearchRoot root_;
  std::vector<std::size_t> offered_;
  std::vector<std::size_t> chosen_;
  bool is_settled_ = false;
  std::uint32_t seed_ = 0;
};

Selector::Selector(const BatchKit& kit, int bound, std::uint64_t nodes, std::function<void()> tick)
    : kit_(kit), bound_(bound), nodes_(nodes), tick_(std::move(tick)) {}

// The ends take turns, and one that falls far behind is given up.
SearchRoot Selector::choose(std::span<const SearchRoot> roots, int threads) const {
  std::vector<std::unique_ptr<Candidate>> ends;
  for (const SearchRoot& root : roots) ends.push_back(std::make_unique<Candidate>(*this, root));
  for (;;) {
    std::array<double, 2> times{};
    parallel_for(ends.size(), thread_count(threads), [&](std::size_t end, int /*worker*/) {
      if (!ends[end]->is_settled()) ends[end]->improve();
      if (ends.size() > 1) times[end] = ends[end]->measure();
    });
    const std::size_t best = times[1] < times[0] ? 1 : 0;
    if (std::ranges::all_of(ends, &Candidate::is_settled)) return ends[best]->result();
    if (times[1 - best] > tuning::hopeless_lead * times[best])
      ends.erase(ends.begin() + (best == 0 ? 1 : 0));
  }
}

}  // namespace tilepdb::detail
