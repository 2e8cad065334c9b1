#include "pdb-lab/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "common/text.hpp"
#include "pdb-lab/report/reports.hpp"
#include "text/figures.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::tools {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", detail::with_commas(count), noun, count == 1 ? "" : "s");
}

/// Only a share that is whole shows as 100%.
std::string share_text(std::optional<double> share) {
  if (!share) return "-";
  return fmt::format("{:.0f}%", *share < 1 ? std::min(*share * 100, 99.0) : 100);
}

/// Whether the figures of `metric` only bound from below what solving every board would take.
bool understates(const Summary& summary, const Quantity& metric) {
  return metric.is_effort && summary.timeouts + summary.out_of_memory > 0;
}

std::string bounded_text(const Summary& summary, const Quantity& metric, double value) {
  return (understates(summary, metric) ? ">=" : "") + figure_text(metric, value);
}

/// The columns that `text` takes on a terminal, as fmt counts them when it pads.
std::size_t columns_of(const std::string& text) {
  const std::size_t room = 2 * text.size() + 1;
  return room - (fmt::format("{:<{}}", text, room).size() - text.size());
}

std::string aligned(const TextTable& table) {
  std::vector<std::size_t> widths(table.rows[0].size());
  for (const TextTable::Row& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], columns_of(row[column]));
    }
  }
  std::string text = "\n" + table.title + "\n";
  for (const TextTable::Row& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      text += table.is_figure(column) ? fmt::format("{:>{}}  ", row[column], widths[column])
                                      : fmt::format("{:<{}}  ", row[column], widths[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

/// What it takes to repeat the experiment.
std::vector<std::string> provenance(const Experiment& experiment) {
  std::vector<std::string> lines;
  if (experiment.seed) lines.push_back("Boards: " + experiment.recipe);
  std::map<std::string, std::vector<std::string>> readers;
  for (std::size_t column = 0; column < experiment.configurations.size(); ++column) {
    for (const Database& database : experiment.results.databases[column]) {
      readers[fmt::format("Database {} ({}, {})", database.info().id,
                          printable(database.path().filename().string()),
                          detail::readable_bytes(database.info().bytes))]
          .push_back(experiment.configurations[column].name);
    }
  }
  for (const auto& [database, names] : readers) {
    lines.push_back(fmt::format("{}: {}", database, detail::joined(names, ", ")));
  }
  return lines;
}

}  // namespace

std::string figure_text(const Quantity& metric, double value) {
  const auto whole = static_cast<std::uint64_t>(std::llround(value));
  switch (metric.unit) {
    case Quantity::Unit::bytes:
      return detail::readable_bytes(whole);
    case Quantity::Unit::seconds:
      return value < 0.9995e-3 ? fmt::format("{:.3g} us", value * 1e6) : readable_seconds(value);
    case Quantity::Unit::ratio:
      return fmt::format("{:.3f}", value);
    default:
      const double rough_from = metric.unit == Quantity::Unit::moves ? 1000 : 10;
      const bool is_whole = value >= rough_from || value == static_cast<double>(whole);
      return is_whole ? detail::with_commas(whole) : fmt::format("{:.1f}", value);
  }
}

std::string mean_text(const Summary& summary, const Quantity& metric) {
  const std::optional<Statistics>& statistics = summary.statistics[metric.measure];
  return statistics ? bounded_text(summary, metric, statistics->mean) : "-";
}

std::string failures_text(const Summary& summary) {
  std::vector<std::string> parts;
  if (summary.timeouts > 0) parts.push_back(counted(summary.timeouts, "timeout"));
  if (summary.out_of_memory > 0) {
    parts.push_back(detail::with_commas(summary.out_of_memory) + " out of memory");
  }
  if (summary.dropped_at) {
    parts.push_back(fmt::format("dropped at depth {}", *summary.dropped_at));
  } else if (summary.not_run() > 0) {
    parts.push_back(detail::with_commas(summary.not_run()) + " not run");
  }
  return detail::joined(parts, ", ");
}

std::string setting_text(const Experiment& experiment) {
  const bool has_one_goal = std::ranges::all_of(
      experiment.results.trials, [&](const Trial& trial) { return trial.goal == experiment.goal; });
  return fmt::format("{} on {} of size {}, {}. Each run may take {:g} s and {}.{}",
                     counted(experiment.configurations.size(), "configuration"),
                     counted(experiment.results.trials.size(), "board"),
                     to_string(experiment.goal.size()),
                     has_one_goal ? "goal " + goal_name(experiment.goal) : "with several goals",
                     experiment.timeout.count(), detail::readable_bytes(experiment.memory),
                     experiment.results.stopped ? " Stopped before the end." : "");
}

std::optional<std::string> implementations_text(const Experiment& experiment) {
  std::map<std::string_view, std::vector<std::string>> names;
  for (const Configuration& configuration : experiment.configurations) {
    const std::string_view implementation = configuration.implementation(experiment.goal.size());
    if (!implementation.empty()) names[implementation].push_back(configuration.name);
  }
  if (names.size() < 2) return std::nullopt;
  std::string text =
      "IDA* ran on different engines, so its times compare their code as well as the heuristics.";
  const auto describe = [&](std::string_view implementation, std::string_view nature) {
    if (!names.contains(implementation)) return;
    text += fmt::format(" The {} engine, {}, ran {}.", implementation, nature,
                        detail::joined(names[implementation], ", "));
  };
  describe("pattern", "which is made for databases and also prunes more");
  describe("packed", "which keeps a board in one word");
  if (names.contains("general")) text += " The general engine ran the rest.";
  return text;
}

std::vector<std::string> explanations(const Experiment& experiment) {
  std::vector<std::string> lines{
      "Optimal: the share of the solutions that are truly shortest, whether proven or not.",
      "Best: of the shortest solutions found for a board, the one with the fewest expansions.",
      "Stored and Memory: the most at any one time. With tables: Memory and the heuristic's "
      "tables.",
      "Branching: the b for which 1 + b + b^2 + ... + b^length = nodes generated, root included."};
  if (std::ranges::any_of(experiment.results.summaries,
                          [](const Summary& one) { return understates(one, metric::time); })) {
    lines.emplace_back(
        ">= marks a lower bound: runs that were cut short count with what they had spent. Length "
        "and Branching cover solved boards only, and no figure covers boards that were not run.");
  }
  const auto unknown =
      std::ranges::count(experiment.results.trials, std::optional<int>(), &Trial::distance);
  if (unknown > 0) {
    lines.push_back(
        fmt::format("Optimal and the figures by depth leave out {} of unknown distance.",
                    counted(unknown, "board")));
  }
  if (const auto text = implementations_text(experiment)) lines.push_back(*text);
  std::ranges::move(provenance(experiment), std::back_inserter(lines));
  return lines;
}

TextTable means_table(const Experiment& experiment) {
  TextTable table{"Means", {{"Configuration", "Solved", "Optimal", "Best"}}};
  for (const Quantity& metric : metric::as_shown) table.rows[0].emplace_back(metric.title);
  table.alignment = "l" + std::string(table.rows[0].size() - 1, 'r') + "l";
  bool any_failed = false;
  for (std::size_t column = 0; column < experiment.results.summaries.size(); ++column) {
    const Summary& summary = experiment.results.summaries[column];
    TextTable::Row row{experiment.configurations[column].name, share_text(success_rate(summary)),
                       share_text(optimal_share(summary)), detail::with_commas(summary.best)};
    for (const Quantity& metric : metric::as_shown) row.push_back(mean_text(summary, metric));
    if (summary.solved < summary.boards) {
      row.push_back(failures_text(summary));
      any_failed = true;
    }
    table.rows.push_back(std::move(row));
  }
  if (any_failed) table.rows[0].emplace_back("Failures");
  for (TextTable::Row& row : table.rows) row.resize(table.rows[0].size());
  return table;
}

TextTable statistics_table(const Experiment& experiment, const Quantity& metric) {
  TextTable table{std::string(metric.title),
                  {{"Configuration", "Minimum", "Median", "Mean", "Maximum", "Std. dev."}}};
  for (std::size_t column = 0; column < experiment.results.summaries.size(); ++column) {
    const Summary& summary = experiment.results.summaries[column];
    TextTable::Row row{experiment.configurations[column].name};
    if (const std::optional<Statistics>& statistics = summary.statistics[metric.measure]) {
      for (const double value : values_of(*statistics)) {
        row.push_back(bounded_text(summary, metric, value));
      }
      row.back() = figure_text(metric, statistics->stddev);
    }
    row.resize(table.rows[0].size(), "-");
    table.rows.push_back(std::move(row));
  }
  return table;
}

TextTable depth_table(const Experiment& experiment, const Quantity& metric) {
  constexpr std::size_t most_columns = 8;
  TextTable table{fmt::format("{}, by depth", metric.title), {{"Configuration"}}};
  for (const Configuration& configuration : experiment.configurations) {
    table.rows.push_back({configuration.name});
  }
  std::size_t left = experiment.results.by_distance.size();
  const std::size_t stride = (left + most_columns - 1) / most_columns;
  for (const auto& [depth, summaries] : experiment.results.by_distance) {
    if (--left % stride != 0) continue;
    table.rows[0].push_back(std::to_string(depth));
    for (std::size_t column = 0; column < summaries.size(); ++column) {
      table.rows[column + 1].push_back(mean_text(summaries[column], metric));
    }
  }
  return table;
}

TextTable best_table(const Experiment& experiment) {
  TextTable table{"The best for each board",
                  {{"Board", "Tiles", "Distance", "Best", "Length", "Expanded", "Fastest", "Time"}},
                  "llrlrrlr"};
  for (std::size_t index = 0; index < experiment.names.size(); ++index) {
    const Trial& trial = experiment.results.trials[index];
    TextTable::Row row{printable(experiment.names[index]), to_string(trial.board),
                       trial.distance ? std::to_string(*trial.distance) : "?"};
    const auto name_best = [&](const Quantity& cost, std::initializer_list<Quantity> shown) {
      const std::optional<std::size_t> best = trial.best(cost.measure);
      row.push_back(best ? experiment.configurations[*best].name : "none solved it");
      for (const Quantity& metric : shown) {
        row.push_back(best ? figure_text(metric, *trial.runs[*best]->figures[metric.measure])
                           : "-");
      }
    };
    name_best(metric::expanded, {metric::length, metric::expanded});
    name_best(metric::time, {metric::time});
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::string terminal_report(const Experiment& experiment, bool details) {
  constexpr std::size_t most_boards_listed = 20;
  std::string text = setting_text(experiment) + "\n" + aligned(means_table(experiment));
  if (experiment.is_sweep) text += aligned(depth_table(experiment, metric::expanded));
  if (details) {
    for (const Quantity& metric : metric::as_shown)
      text += aligned(statistics_table(experiment, metric));
  }
  if (details || experiment.results.trials.size() <= most_boards_listed) {
    text += aligned(best_table(experiment));
  }
  text += '\n';
  for (const std::string& line : explanations(experiment)) text += line + '\n';
  if (!details && experiment.results.trials.size() > 1) {
    text +=
        "--details adds minimum, median, maximum and standard deviation, and lists every board.\n";
  }
  return text;
}

}  // namespace tilepdb::tools
