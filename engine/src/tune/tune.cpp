#include "tilepdb/tune.hpp"

#include <fmt/format.h>

#include <set>

#include "databases/scratch_database.hpp"
#include "index/placement.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"
#include "tune/pool_choice.hpp"
#include "tune/tree_samples.hpp"

namespace tilepdb {
namespace detail {
namespace {

/// The batched search reads no larger ones.
constexpr int largest_tuned_pattern = 9;
constexpr std::size_t candidate_tables_per_profile = 40;
constexpr std::size_t candidates_per_profile = 600;

/// The sizes of patterns worth trying if none is above `largest`: as even as can be, with one that
/// large, and with all but one that large.
std::set<std::vector<int>> profiles_up_to(int largest, int tiles) {
  const int count = (tiles + largest - 1) / largest;
  std::vector<int> one_large = even_sizes(tiles - largest, count - 1);
  one_large.insert(one_large.begin(), largest);
  std::vector<int> all_large(count, largest);
  all_large.back() = tiles - (count - 1) * largest;
  return {even_sizes(tiles, count), one_large, all_large};
}

class Tuner {
 public:
  Tuner(const Board& goal, const TuneOptions& options)
      : goal_(goal), options_(options), prices_({goal}) {}

  Spec run() {
    report("listing candidates", 0);
    list_candidates();
    sample();
    measure_patterns();
    for (RatedCut& candidate : candidates_) rate(candidate);
    Spec spec{goal_};
    const auto tick = [this] { report("choosing partitions", measured_share); };
    for (const Cut& cut : choose_pool(candidates_, prices_, table_bytes_, tick))
      spec.partitions.push_back(partition_of(cut, goal_));
    while (spec.partitions.size() > 1 && !fits(spec)) spec.partitions.pop_back();
    report("choosing partitions", 1);
    return spec;
  }

 private:
  /// Of the whole job, once the samples are taken and once the patterns are measured.
  static constexpr double sampled_share = 0.1;
  static constexpr double measured_share = 0.95;

  void report(std::string_view activity, double fraction) const {
    if (options_.control.stop.stop_requested())
      throw LimitError("stopped before the tuning was finished");
    if (options_.control.on_progress) options_.control.on_progress({activity, fraction});
  }

  bool fits(const Spec& spec) const { return plan_build(spec).file_bytes <= options_.memory; }

  /// Returns whether any partition with patterns of these sizes fits.
  bool add_candidates(const std::vector<int>& sizes) {
    std::vector<Cut> pool = pool_of(compact_cuts(goal_, sizes), prices_, table_bytes_,
                                    candidate_tables_per_profile + sizes.size());
    if (pool.empty() || !fits({goal_, {partition_of(pool.front(), goal_)}})) return false;
    pool.resize(std::min(pool.size(), candidates_per_profile));
    for (const Cut& cut : pool) candidates_.push_back({cut, prices_.shapes_of(cut), {}});
    return true;
  }

  // The largest patterns that fit leave room for few tables, so the next smaller ones compete too.
  void list_candidates() {
    const int tiles = goal_.size().cells() - 1;
    std::set<std::vector<int>> tried;
    int sizes_left = 2;
    for (int largest = std::min(largest_tuned_pattern, (tiles + 1) / 2);
         largest > 1 && sizes_left > 0; --largest) {
      if (prices_.bytes(largest) > table_bytes_ / 2) continue;
      bool has_added = false;
      for (const std::vector<int>& sizes : profiles_up_to(largest, tiles)) {
        report("listing candidates", 0);
        if (tried.insert(sizes).second) has_added |= add_candidates(sizes);
      }
      sizes_left -= has_added ? 1 : 0;
    }
    if (!candidates_.empty()) return;
    throw LimitError(fmt::format("no database for {} fits in {}. Allow more memory",
                                 to_string(goal_.size()), readable_bytes(options_.memory)),
                     {{"memory"}});
  }

  Database build_between(const Spec& spec, std::string_view activity, double from,
                         double to) const {
    const auto on_progress = [&](const Progress& progress) {
      report(activity, from + (to - from) * progress.fraction);
    };
    return scratch_database(
        spec, {.control = {options_.control.threads, on_progress, options_.control.stop}});
  }

  void sample() {
    const Spec spec{goal_, {partition_of(candidates_.front().cut, goal_)}};
    const Database database = build_between(spec, "sampling searches", 0, sampled_share);
    samples_ = sample_trees(PatternHeuristic({database}, Puzzle(goal_), {}), options_.seed,
                            options_.control.stop);
  }

  /// A partition's images that keep the blank in place, each of which is a sum.
  std::vector<Cut> sums_of(const Cut& cut) const {
    std::vector<Cut> sums;
    for (const Symmetry symmetry : symmetries_matching_blanks(goal_.size(), goal_.blank(), goal_)) {
      for (CellSet& pattern : sums.emplace_back(cut))
        pattern = image(symmetry, goal_.size(), pattern);
    }
    return sums;
  }

  void measure_patterns() {
    constexpr std::uint64_t bytes_per_part = 256 << 20;
    std::map<CellSet, std::set<CellSet>> patterns_by_shape;
    for (const RatedCut& candidate : candidates_) {
      for (const Cut& sum : sums_of(candidate.cut)) {
        for (const CellSet pattern : sum)
          patterns_by_shape[prices_.shape_of(pattern)].insert(pattern);
      }
    }
    std::vector<CellSet> shapes;
    for (const auto& [shape, patterns] : patterns_by_shape) shapes.push_back(shape);
    std::ranges::stable_sort(shapes, {}, count_cells);
    const double share_per_byte =
        (measured_share - sampled_share) / static_cast<double>(prices_.bytes(shapes));

    double done = sampled_share;
    for (auto shape = shapes.begin(); shape != shapes.end();) {
      Spec part{goal_};
      std::uint64_t bytes = 0;
      for (; shape != shapes.end() && bytes < std::min(bytes_per_part, table_bytes_ / 2); ++shape) {
        bytes += prices_.bytes(count_cells(*shape));
        for (const CellSet pattern : patterns_by_shape[*shape])
          part.partitions.push_back(partition_of({pattern}, goal_));
      }
      const double from = std::exchange(done, done + share_per_byte * static_cast<double>(bytes));
      look_up_samples(build_between(part, "measuring candidates", from, done));
    }
  }

  void look_up_samples(const Database& database) {
    const std::vector databases{database};
    const LookupSet lookups(databases, goal_.size(), goal_.blank(), {.symmetry = false});
    std::vector<Distance*> columns;
    for (const View& view : lookups.views()) {
      distances_[view.homes].resize(samples_.size());
      columns.push_back(distances_[view.homes].data());
    }
    parallel_for(samples_.size(), thread_count(options_.control.threads),
                 [&](std::size_t sample, int /*worker*/) {
                   if (options_.control.stop.stop_requested()) return;
                   std::vector<Distance> row(columns.size());
                   lookups.look_up(samples_[sample].where, row.data());
                   for (std::size_t view = 0; view < row.size(); ++view)
                     columns[view][sample] = row[view];
                 });
  }

  // A search's tree about halves for each move that the estimates gain.
  void rate(RatedCut& candidate) const {
    constexpr int as_sampled = 10;
    constexpr int most = 14;
    candidate.nodes.assign(samples_.size(), INT16_MAX);
    for (const Cut& sum : sums_of(candidate.cut)) {
      std::vector<int> estimates(samples_.size());
      for (const CellSet pattern : sum)
        std::ranges::transform(estimates, distances_.at(pattern), estimates.begin(), std::plus());
      for (std::size_t sample = 0; sample < samples_.size(); ++sample) {
        const int gain = estimates[sample] - samples_[sample].estimate;
        const auto nodes = static_cast<std::int16_t>(1 << std::clamp(as_sampled - gain, 0, most));
        candidate.nodes[sample] = std::min(candidate.nodes[sample], nodes);
      }
    }
  }

  const Board& goal_;
  const TuneOptions& options_;
  /// The rest is for the indexes and the automata.
  std::uint64_t table_bytes_ = options_.memory / 100 * 98;
  TablePrices prices_;
  std::vector<RatedCut> candidates_;
  std::vector<TreeSample> samples_;
  /// Each pattern's distance on each sample.
  std::map<CellSet, std::vector<Distance>> distances_;
};

}  // namespace
}  // namespace detail

Preset tune_preset(const Board& goal, const TuneOptions& options) {
  // This refuses a board that is too large.
  plan_build({goal, {{{1}}}});
  // A preset's tiles are numbered in reading order.
  const Board drawn = detail::numbered_around(goal.size(), goal.blank());
  const Spec spec = detail::Tuner(drawn, options).run();
  const std::size_t tables = plan_build(spec).tables.size();
  return {.name = "tuned",
          .description = fmt::format("{} table{} in {} partition{}, tuned for {} with the seed {}",
                                     tables, tables == 1 ? "" : "s", spec.partitions.size(),
                                     spec.partitions.size() == 1 ? "" : "s",
                                     detail::readable_bytes(options.memory), options.seed),
          .spec = spec};
}

}  // namespace tilepdb
