#pragma once

#include <string>
#include <vector>

#include "pdb-lab/experiment/experiment.hpp"
#include "pdb-lab/report/quantities.hpp"

// What the terminal and the page both say, as plain text.
namespace tilepdb::tools {

struct TextTable {
  using Row = std::vector<std::string>;

  std::string title;
  /// The first row is the heading.
  std::vector<Row> rows;
  /// For each column: 'l' for words, 'r' for figures. The last letter serves for the rest.
  std::string alignment = "lr";

  bool is_figure(std::size_t column) const {
    return alignment[std::min(column, alignment.size() - 1)] == 'r';
  }
};

/// A figure for a person, to about three digits unless it is a count.
std::string figure_text(const Quantity& metric, double value);
/// The mean, after ">=" where the summary understates it; "-" if there is none.
std::string mean_text(const Summary& summary, const Quantity& metric);
/// As in "2 timeouts, dropped at depth 17"; empty if every board was solved.
std::string failures_text(const Summary& summary);
/// The boards and the limits, in one sentence.
std::string setting_text(const Experiment& experiment);
/// Says which implementation of IDA* ran what, if they differ.
std::optional<std::string> implementations_text(const Experiment& experiment);
/// How to read the figures, and how to get them again.
std::vector<std::string> explanations(const Experiment& experiment);

TextTable means_table(const Experiment& experiment);
TextTable statistics_table(const Experiment& experiment, const Quantity& metric);
/// The means of `metric` at up to eight depths.
TextTable depth_table(const Experiment& experiment, const Quantity& metric);
TextTable best_table(const Experiment& experiment);

}  // namespace tilepdb::tools
