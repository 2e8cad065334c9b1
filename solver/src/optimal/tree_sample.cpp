#include "optimal/tree_sample.hpp"

#include <cmath>
#include <numeric>
#include <random>

#include "batch/expander.hpp"
#include "batch/tuning.hpp"

namespace tilepdb::detail {
namespace {

class TreeSampler {
 public:
  TreeSampler(const BatchPlan& plan, int bound, const SampleEffort& effort)
      : plan_(plan),
        bound_(bound),
        effort_(effort),
        expander_(plan, bound),
        level_(plan.body_lines),
        next_level_(plan.body_lines),
        random_(effort.seed) {}

  TreeSample run(const std::function<void()>& tick) {
    if (plan_.root.estimate() > bound_) return {};
    plan_.set_to_start(*level_.push(1)[0], bound_);
    weights_ = {1};
    for (int depth = 0; depth < bound_ && !level_.empty(); ++depth) {
      tick();
      count_level();
      thin_out();
      expand_level();
    }
    return std::move(sample_);
  }

 private:
  double fraction() { return static_cast<double>(random_()) / 0x1p32; }

  // The tree's size is not known yet, so whenever there are too many paths every other one goes.
  void count_level() {
    double counted = sample_.nodes;
    sample_.nodes += std::accumulate(weights_.begin(), weights_.end(), 0.0);
    if (effort_.paths == 0) return;
    for (; sample_.nodes > stride_ * 2 * static_cast<double>(effort_.paths); stride_ *= 2) {
      std::size_t place = 0;
      std::erase_if(sample_.paths, [&](const Moves&) { return place++ % 2 == 0; });
    }
    for (std::size_t node = 0; node < weights_.size(); ++node) {
      counted += weights_[node];
      while (static_cast<double>(sample_.paths.size() + 1) * stride_ <= counted)
        sample_.paths.push_back(plan_.moves_to(*level_.nodes()[node]));
    }
  }

  /// In proportion to the size of its subtree, roughly.
  double promise_of(NodeHead& node) const noexcept {
    const std::size_t sums = plan_.root.lookups.sums().size();
    if (sums == 0) return 1;
    const auto slack = std::span(node.slack).first(sums);
    double least = std::ranges::min(slack);
    const double mean =
        std::accumulate(slack.begin(), slack.end(), 0.0) / static_cast<double>(sums);
    if (plan_.root.walks) {
      const std::uint8_t* const walked = plan_.walked(node);
      least = std::min(least, (bound_ - node.depth - walked[0] - walked[1]) / 2.0);
    }
    return std::exp(growth_ * least + tuning::worth_of_mean_slack * (mean - least));
  }

  /// Keeps each node with a chance in proportion to its weight and its promise, and divides its
  /// weight by that chance. Evenly spaced draws spread the survivors over the whole level.
  void thin_out() {
    if (weights_.size() <= effort_.width) return;
    chances_.clear();
    for (std::size_t node = 0; node < weights_.size(); ++node)
      chances_.push_back(weights_[node] * promise_of(*level_.nodes()[node]));
    const double scale =
        static_cast<double>(effort_.width) / std::accumulate(chances_.begin(), chances_.end(), 0.0);
    double due = fraction();
    std::size_t kept = 0;
    level_.keep_if(0, [&](std::size_t node) {
      const double chance = std::min(1.0, chances_[node] * scale);
      due -= chance;
      if (due >= 0) return false;
      due += 1;
      weights_[kept++] = weights_[node] / chance;
      return true;
    });
    weights_.resize(kept);
  }

  void expand_level() {
    next_level_.clear();
    next_weights_.clear();
    for (std::size_t first = 0; first < level_.size(); first += expander_.capacity()) {
      const std::size_t count = std::min(expander_.capacity(), level_.size() - first);
      expander_.expand(level_.nodes().subspan(first, count), next_level_);
      for (std::size_t child = next_level_.size() - next_weights_.size(); child-- > 0;)
        next_weights_.push_back(weights_[first + count - 1 - expander_.parent_of(child)]);
    }
    std::swap(level_, next_level_);
    std::swap(weights_, next_weights_);
  }

  const BatchPlan& plan_;
  int bound_;
  SampleEffort effort_;
  double growth_ = std::log(tuning::subtree_growth_share * plan_.kit->puzzle.iteration_growth());
  Expander expander_;
  NodeStack level_;
  NodeStack next_level_;
  std::vector<double> weights_;
  std::vector<double> next_weights_;
  std::vector<double> chances_;
  std::mt19937 random_;
  TreeSample sample_;
  /// The nodes that each path stands for.
  double stride_ = 1;
};

}  // namespace

TreeSample sample_tree(const BatchPlan& plan, int bound, const SampleEffort& effort,
                       const std::function<void()>& tick) {
  return TreeSampler(plan, bound, effort).run(tick);
}

}  // namespace tilepdb::detail
