#include "compare/figures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace tilepdb {
namespace detail {
namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Measure::total_bytes) + 1>
    measure_names{"length",     "estimate", "expanded", "generated",        "peak_nodes",
                  "peak_bytes", "seconds",  "deepest",  "branching_factor", "total_bytes"};

/// The b for which 1 + b + ... + b^length is `generated`, which counts the root.
double effective_branching_factor(double generated, double length) {
  double low = 1;
  double high = std::pow(generated, 1 / length);
  if (generated <= length + 1) return low;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = (low + high) / 2;
    const double tree = std::expm1((length + 1) * std::log(middle)) / (middle - 1);
    (tree < generated ? low : high) = middle;
  }
  return low;
}

/// `figures` must not be empty.
Comparison::Statistics statistics_of(std::vector<double> figures) {
  std::sort(figures.begin(), figures.end());
  const std::size_t count = figures.size();
  const double mean =
      std::accumulate(figures.begin(), figures.end(), 0.0) / static_cast<double>(count);
  double squares = 0;
  for (const double figure : figures) squares += (figure - mean) * (figure - mean);
  return {.min = figures.front(),
          .median = (figures[(count - 1) / 2] + figures[count / 2]) / 2,
          .mean = mean,
          .max = figures.back(),
          .stddev = count > 1 ? std::sqrt(squares / static_cast<double>(count - 1)) : 0};
}

using SomeTrials = std::vector<const Comparison::Trial*>;

Comparison::Summary summary_of(const SomeTrials& trials, std::size_t column,
                               bool drops_on_failure) {
  Comparison::Summary summary{.boards = trials.size()};
  std::array<std::vector<double>, measure_names.size()> figures;
  for (const Comparison::Trial* trial : trials) {
    const std::optional<Comparison::Run>& run = trial->runs[column];
    if (!run) continue;
    if (run->status == Status::solved) {
      ++summary.solved;
    } else {
      ++(run->status == Status::timeout ? summary.timeouts : summary.out_of_memory);
      if (drops_on_failure && !summary.dropped_at) summary.dropped_at = trial->distance;
    }
    if (run->shortest.has_value()) ++summary.judged;
    if (run->shortest.value_or(false)) ++summary.shortest;
    for (std::size_t index = 0; index < figures.size(); ++index) {
      if (const auto figure = run->figures[static_cast<Measure>(index)])
        figures[index].push_back(*figure);
    }
  }
  for (std::size_t index = 0; index < figures.size(); ++index) {
    if (figures[index].empty()) continue;
    summary.statistics[static_cast<Measure>(index)] = statistics_of(std::move(figures[index]));
  }
  return summary;
}

}  // namespace

Comparison::Run measure_run(const Solution& solution, std::uint64_t table_bytes) {
  Comparison::Run run{solution.status, solution.optimal, solution.lower_bound};
  const auto record = [&run](Measure measure, auto value) {
    run.figures[measure] = static_cast<double>(value);
  };
  record(Measure::estimate, solution.estimate);
  record(Measure::expanded, solution.expanded);
  record(Measure::generated, solution.generated);
  record(Measure::peak_nodes, solution.peak_nodes);
  record(Measure::peak_bytes, solution.peak_bytes);
  record(Measure::total_bytes, solution.peak_bytes + table_bytes);
  record(Measure::seconds, solution.seconds);
  record(Measure::deepest, solution.deepest);
  if (solution.status == Status::solved) record(Measure::length, solution.length());
  if (!solution.moves.empty()) {
    record(Measure::branching_factor,
           effective_branching_factor(static_cast<double>(solution.generated), solution.length()));
  }
  return run;
}

void summarise(Comparison& comparison, bool drops_on_failure) {
  SomeTrials all;
  std::map<int, SomeTrials> levels;
  for (Comparison::Trial& trial : comparison.trials) {
    all.push_back(&trial);
    if (!trial.distance) continue;
    levels[*trial.distance].push_back(&trial);
    for (std::optional<Comparison::Run>& run : trial.runs) {
      if (run && run->status == Status::solved)
        run->shortest = run->figures[Measure::length] == *trial.distance;
    }
  }
  const auto summaries_of = [&](const SomeTrials& trials) {
    std::vector<Comparison::Summary> summaries(comparison.databases.size());
    for (std::size_t column = 0; column < summaries.size(); ++column)
      summaries[column] = summary_of(trials, column, drops_on_failure);
    for (const Comparison::Trial* trial : trials) {
      if (const auto best = trial->best()) ++summaries[*best].best;
    }
    return summaries;
  };
  comparison.summaries = summaries_of(all);
  for (const auto& [distance, trials] : levels)
    comparison.by_distance[distance] = summaries_of(trials);
}

}  // namespace detail

std::vector<Measure> all_measures() {
  std::vector<Measure> measures(detail::measure_names.size());
  for (std::size_t index = 0; index < measures.size(); ++index)
    measures[index] = static_cast<Measure>(index);
  return measures;
}

std::string_view to_string(Measure measure) noexcept {
  return detail::measure_names[static_cast<std::size_t>(measure)];
}

std::optional<std::size_t> Comparison::Trial::best(Measure cost) const {
  const auto rank = [cost](const Run& run) {
    const auto figure = [&run](Measure measure) { return run.figures[measure].value_or(0); };
    return std::tuple(figure(Measure::length), figure(cost), figure(Measure::generated));
  };
  std::optional<std::size_t> found;
  for (std::size_t index = 0; index < runs.size(); ++index) {
    const std::optional<Run>& run = runs[index];
    if (!run || run->status != Status::solved) continue;
    if (!found || rank(*run) < rank(*runs[*found])) found = index;
  }
  return found;
}

}  // namespace tilepdb
