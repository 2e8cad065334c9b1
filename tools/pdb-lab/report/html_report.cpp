#include <fmt/format.h>

#include <map>

#include "pdb-lab/assets.hpp"
#include "pdb-lab/report/charts.hpp"
#include "pdb-lab/report/reports.hpp"
#include "pdb-lab/report/tables.hpp"

namespace tilepdb::tools {
namespace {

std::string html_table(const TextTable& table) {
  std::string html = R"(<div class="scroll"><table>)";
  for (const TextTable::Row& row : table.rows) {
    const char* tag = &row == &table.rows.front() ? "th" : "td";
    html += "<tr>";
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string words = escaped(row[column]);
      html += table.is_figure(column)
                  ? fmt::format("<{0}>{1}</{0}>", tag, figure_markup(row[column]))
                  : fmt::format(R"(<{0} class="words">{1}</{0}>)", tag,
                                column == 0 ? "<span>" + words + "</span>" : words);
    }
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string folded_table(const TextTable& table, bool is_open) {
  return fmt::format("<details{}><summary>{}</summary>{}</details>\n", is_open ? " open" : "",
                     escaped(table.title), html_table(table));
}

std::string html_section(std::string_view title, const std::string& content) {
  return fmt::format("<section class=\"card\"><h2>{}</h2>\n{}</section>\n", title, content);
}

/// The leaders among the configurations that solved every board as well as can be told.
std::string leaders(const Experiment& experiment) {
  std::string html;
  for (const auto& [metric, title] : {std::pair{metric::expanded, "Fewest expansions"},
                                      {metric::time, "Fastest"},
                                      {metric::total, "Least memory"}}) {
    std::optional<std::pair<double, std::size_t>> leader;
    for (std::size_t column = 0; column < experiment.results.summaries.size(); ++column) {
      const Summary& summary = experiment.results.summaries[column];
      if (summary.shortest < summary.boards) continue;
      const std::pair entry(summary.statistics[metric.measure]->mean, column);
      if (!leader || entry < *leader) leader = entry;
    }
    if (!leader) return "";
    html += fmt::format(
        R"(<div class="card"><small>{}, of those always optimal</small><b>{}{}</b><code>{}</code></div>)",
        title, figure_markup(figure_text(metric, leader->first)),
        metric.measure == metric::total.measure ? " <small>with its tables</small>" : "",
        escaped(experiment.configurations[leader->second].name));
  }
  return R"(<div class="leaders">)" + html + "</div>\n";
}

std::string bar_charts(const Experiment& experiment) {
  std::string html = R"(<ul class="legend"><li class="shortest">every solution is shortest</li>)"
                     R"(<li class="longer">some are longer, or not known to be shortest</li>)"
                     R"(<li class="failed">some boards are unsolved</li></ul><div class="bars">)";
  for (const Quantity& metric : {metric::expanded, metric::time, metric::length, metric::total}) {
    html += bar_chart(experiment, metric);
  }
  return html + "</div>";
}

/// Sets of configurations that can share a chart: all of them, or else one algorithm's.
std::vector<std::vector<std::size_t>> chart_groups(
    const std::vector<Configuration>& configurations) {
  std::map<Algorithm, std::vector<std::size_t>> families;
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t column = 0; column < configurations.size(); ++column) {
    const Algorithm algorithm = configurations[column].options.algorithm;
    const bool apart = configurations.size() > chart_colours && is_informed(algorithm);
    families[apart ? algorithm : Algorithm::bfs].push_back(column);
  }
  for (const auto& [algorithm, columns] : families) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      if (index % chart_colours == 0) groups.emplace_back();
      groups.back().push_back(columns[index]);
    }
  }
  return groups;
}

std::string depth_charts(const Experiment& experiment) {
  const std::vector<Configuration>& configurations = experiment.configurations;
  std::string html = R"(<p class="muted">Point at a name to pick out its lines. )"
                     "A cross marks a depth with unsolved boards.</p>";
  for (const std::vector<std::size_t>& columns : chart_groups(configurations)) {
    html += R"(<div class="panel"><ul class="legend">)";
    for (std::size_t colour = 0; colour < columns.size(); ++colour) {
      html += fmt::format(R"(<li class="colour{}" tabindex="0">{}</li>)", colour,
                          escaped(configurations[columns[colour]].name));
    }
    html += R"(</ul><div class="lines">)";
    for (const Quantity& metric : {metric::expanded, metric::time, metric::branching}) {
      html += depth_chart(experiment, metric, columns);
    }
    html += "</div></div>\n";
  }
  return html + folded_table(depth_table(experiment, metric::expanded), false);
}

std::string report_style() {
  std::string css = std::string(*find_asset("theme.css")) + std::string(*find_asset("report.css"));
  for (std::size_t colour = 0; colour < chart_colours; ++colour) {
    css += fmt::format(
        ".legend:has(.colour{0}:is(:hover, :focus)) + .lines .series:not(.colour{0}) "
        "{{ opacity: 0.1; }}\n",
        colour);
  }
  return css;
}

}  // namespace

std::string html_report(const Experiment& experiment) {
  std::string notes;
  for (const std::string& line : explanations(experiment))
    notes += "<li>" + (line.starts_with(">=") ? figure_markup(line) : escaped(line)) + "</li>";
  std::string spreads;
  for (const Quantity& metric : metric::as_shown) {
    spreads += folded_table(statistics_table(experiment, metric),
                            metric.measure == metric::expanded.measure);
  }

  std::string body = leaders(experiment);
  if (const std::optional<std::string> caution = implementations_text(experiment)) {
    body += R"(<p class="caution muted">)" + escaped(*caution) + "</p>\n";
  }
  const std::string bars = html_section("By configuration", bar_charts(experiment));
  const std::string lines = experiment.results.by_distance.empty()
                                ? ""
                                : html_section("By depth", depth_charts(experiment));
  body += experiment.is_sweep ? lines + bars : bars + lines;
  body += html_section("Means", R"(<div id="means">)" + html_table(means_table(experiment)) +
                                    "</div>" + R"(<ul class="notes">)" + notes + "</ul>");
  body += html_section("Minimum, median, mean, maximum and standard deviation", spreads);
  body += html_section(
      "Boards", folded_table(best_table(experiment), experiment.results.trials.size() <= 20));
  return fmt::format(R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Searches compared on {0}</title>
<style>
{1}</style>
</head>
<body>
<header>{2}<div><h1>Searches compared on {0}</h1><p>{3}</p></div></header>
<main>
{4}</main>
</body>
</html>
)",
                     to_string(experiment.goal.size()), report_style(), *find_asset("logo.svg"),
                     escaped(setting_text(experiment)), body);
}

}  // namespace tilepdb::tools
