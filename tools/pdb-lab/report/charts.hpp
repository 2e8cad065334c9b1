#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pdb-lab/experiment/experiment.hpp"
#include "pdb-lab/report/quantities.hpp"

// Each chart is a <figure> with inline SVG, and takes its colours from web/report.css.
namespace tilepdb::tools {

/// `text` for an element or a quoted attribute, where it stays text.
std::string escaped(std::string_view text);
/// The same for a figure, whose plain ">=" and "us" become their proper signs.
std::string figure_markup(std::string_view figure);

/// How many lines one chart can tell apart.
inline constexpr std::size_t chart_colours = 12;

/// The mean of `metric` for each configuration, the least first. It is drawn wide and narrow, and
/// the style shows the one that fits.
std::string bar_chart(const Experiment& experiment, const Quantity& metric);

/// The mean of `metric` against depth, for the configurations at `columns`. Its axes cover every
/// configuration, so that charts can be compared.
std::string depth_chart(const Experiment& experiment, const Quantity& metric,
                        const std::vector<std::size_t>& columns);

}  // namespace tilepdb::tools
