#include "pdb-lab/report/charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pdb-lab/report/tables.hpp"

namespace tilepdb::tools {
namespace {

/// An axis that covers some values and ends on round numbers.
class Scale {
 public:
  /// Evenly spaced, with steps of at least `finest`.
  static Scale linear(double least, double most, double finest);
  /// In powers of ten. Values below `least`, which must be positive, lie at the start.
  static Scale logarithmic(double least, double most);

  /// Where `value` lies, from 0 to 1.
  double place(double value) const;
  const std::vector<double>& ticks() const { return ticks_; }

 private:
  bool is_logarithmic_ = false;
  std::vector<double> ticks_;
};

constexpr double most_intervals = 5;

/// The multiples of `step` from just below `least` to just above `most`; at least two.
std::vector<double> multiples_around(double least, double most, double step) {
  const auto first = static_cast<int>(std::floor(least / step + 1e-9));
  const int last = std::max(first + 1, static_cast<int>(std::ceil(most / step - 1e-9)));
  std::vector<double> multiples;
  for (int factor = first; factor <= last; ++factor) multiples.push_back(factor * step);
  return multiples;
}

Scale Scale::linear(double least, double most, double finest) {
  const double rough = std::max((most - least) / most_intervals, finest);
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double factor = rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10;
  Scale scale;
  scale.ticks_ = multiples_around(least, most, factor * power);
  return scale;
}

Scale Scale::logarithmic(double least, double most) {
  const double low = std::log10(least);
  const double high = std::log10(most);
  Scale scale;
  scale.is_logarithmic_ = true;
  scale.ticks_ =
      multiples_around(low, high, std::max(1.0, std::ceil((high - low) / most_intervals)));
  for (double& tick : scale.ticks_) tick = std::pow(10, tick);
  return scale;
}

double Scale::place(double value) const {
  const double low = ticks_.front();
  const double high = ticks_.back();
  value = std::clamp(value, low, high);
  return is_logarithmic_ ? std::log(value / low) / std::log(high / low)
                         : (value - low) / (high - low);
}

/// A tick's label, as in "10k" or "100 ms".
std::string tick_text(Quantity::Unit unit, double value) {
  const int thousands = value > 0 ? static_cast<int>(std::floor(std::log10(value) / 3 + 1e-9)) : 0;
  if (unit == Quantity::Unit::seconds) {
    constexpr std::array units{"s", "ms", "µs", "ns"};
    const int index = std::clamp(-thousands, 0, 3);
    return fmt::format("{:g} {}", value * std::pow(1000, index), units[index]);
  }
  constexpr std::array prefixes{"", "k", "M", "G", "T"};
  const int index = std::clamp(thousands, 0, 4);
  const double shown = value / std::pow(1000, index);
  return unit == Quantity::Unit::bytes ? fmt::format("{:g} {}B", shown, prefixes[index])
                                       : fmt::format("{:g}{}", shown, prefixes[index]);
}

std::optional<double> mean_of(const Summary& summary, const Quantity& metric) {
  const std::optional<Statistics>& statistics = summary.statistics[metric.measure];
  return statistics ? std::optional(statistics->mean) : std::nullopt;
}

/// The positive means of a metric, which decide its axis.
class Extent {
 public:
  explicit Extent(const Quantity& metric) : metric_(metric) {}

  void cover(const std::vector<Summary>& summaries) {
    for (const Summary& summary : summaries) {
      const double mean = mean_of(summary, metric_).value_or(0);
      if (mean <= 0) continue;
      least_ = most_ == 0 ? mean : std::min(least_, mean);
      most_ = std::max(most_, mean);
    }
  }

  bool is_wide() const { return most_ > 30 * least_; }

  /// `margin` leaves room below the least value, so that its bar can be seen.
  Scale scale(double margin) const {
    if (metric_.unit == Quantity::Unit::ratio) {
      // Solutions of a move or two have factors far above any that a tree can keep up.
      const bool is_cut = least_ < 2 && most_ > 3;
      return Scale::linear(1, is_cut ? 3 : most_, 0.01);
    }
    if (is_wide()) return Scale::logarithmic(least_ / margin, most_);
    return Scale::linear(0, most_, metric_.unit == Quantity::Unit::seconds ? 1e-6 : 1);
  }

 private:
  Quantity metric_;
  double least_ = 0;
  double most_ = 0;
};

std::string svg_text(double x, double y, std::string_view style, std::string_view markup) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" class="{}">{}</text>)", x, y, style, markup);
}

std::string grid_line(double x1, double y1, double x2, double y2) {
  return fmt::format(R"(<path class="grid" d="M{:.1f} {:.1f}L{:.1f} {:.1f}"/>)", x1, y1, x2, y2);
}

/// Two long names may differ anywhere, so nothing is cut. A line ends after a colon if it can.
std::vector<std::string> wrapped(std::string name, std::size_t most_bytes) {
  std::vector<std::string> lines;
  while (name.size() > most_bytes) {
    const std::size_t colon = name.rfind(':', most_bytes - 1);
    std::size_t end = colon == std::string::npos ? most_bytes : colon + 1;
    // The bytes of one letter stay together.
    while (end > 1 && (name[end] & 0xC0) == 0x80) --end;
    lines.push_back(name.substr(0, end));
    name.erase(0, end);
  }
  lines.push_back(name);
  return lines;
}

std::string chart_title(const Quantity& metric) {
  if (metric.measure == metric::expanded.measure) return "Nodes expanded";
  if (metric.measure == metric::branching.measure) return "Effective branching factor";
  if (metric.measure == metric::total.measure) return "Memory, with tables";
  return std::string(metric.title);
}

std::string svg_drawing(const Quantity& metric, std::string_view style, double width, double height,
                        const std::string& content) {
  return fmt::format(R"(<svg class="{}" viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>)",
                     style, width, height, chart_title(metric), content);
}

std::string chart_figure(const Quantity& metric, const Extent& extent,
                         const std::string& drawings) {
  return fmt::format("<figure><figcaption>{} <small>mean{}</small></figcaption>{}</figure>\n",
                     chart_title(metric), extent.is_wide() ? ", logarithmic scale" : "", drawings);
}

/// Failing early must not look like winning, so those that solved less come later.
std::vector<std::size_t> bar_order(const std::vector<Summary>& summaries, const Quantity& metric) {
  std::vector<std::size_t> order(summaries.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t column) {
    const Summary& summary = summaries[column];
    return std::pair(summary.boards - summary.solved, mean_of(summary, metric));
  });
  return order;
}

/// A narrow drawing has each name above its bar, and a wide one beside it.
std::string bar_drawing(const Experiment& experiment, const Quantity& metric, const Scale& scale,
                        bool is_narrow) {
  constexpr double letter_width = 6.7;
  constexpr std::size_t most_letters = 42;
  const double width = is_narrow ? 310 : 580;
  constexpr double line_height = 14;
  const std::vector<Configuration>& configurations = experiment.configurations;
  std::size_t letters = 0;
  for (const Configuration& one : configurations) letters = std::max(letters, one.name.size());
  letters = std::min(letters, most_letters);
  const double left = is_narrow ? 20 : 20 + letter_width * static_cast<double>(letters);
  const double span = width - left - 80;

  std::string bars;
  double y = 0;
  for (const std::size_t column : bar_order(experiment.results.summaries, metric)) {
    const Summary& summary = experiment.results.summaries[column];
    const std::string& name = configurations[column].name;
    std::string label;
    for (const std::string& line : wrapped(name, most_letters)) {
      y += line_height;
      label += is_narrow ? svg_text(left + 2, y, "name", escaped(line))
                         : svg_text(left - 8, y, "name end", escaped(line));
    }
    if (is_narrow) y += line_height + 1;
    const double length = span * scale.place(mean_of(summary, metric).value_or(0));
    const char* style = summary.solved < summary.boards     ? "failed"
                        : summary.shortest < summary.solved ? "longer"
                                                            : "shortest";
    bars += fmt::format(
        R"(<g><title>{} {}</title>{}<rect class="{}" x="{:.1f}" y="{}" width="{:.1f}" )"
        R"(height="13" rx="2"/>{}</g>)",
        escaped(name), failures_text(summary), label, style, left, y - 11, length,
        svg_text(left + length + 6, y, "value", figure_markup(mean_text(summary, metric))));
    y += 5;
  }
  const double bottom = y + 4;

  // Where the labels would touch, every second one is left out.
  constexpr double label_width = 44;
  const std::vector<double>& ticks = scale.ticks();
  const std::size_t stride = span / static_cast<double>(ticks.size() - 1) < label_width ? 2 : 1;
  std::string content;
  for (std::size_t index = 0; index < ticks.size(); ++index) {
    const double x = left + span * scale.place(ticks[index]);
    content += grid_line(x, 0, x, bottom);
    if (index % stride != 0) continue;
    content += svg_text(x, bottom + 15, "tick middle", tick_text(metric.unit, ticks[index]));
  }
  return svg_drawing(metric, is_narrow ? "narrow" : "wide", width, bottom + 22, content + bars);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char letter : text) {
    const bool is_special = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    markup += is_special ? "&#" + std::to_string(letter) + ";" : std::string(1, letter);
  }
  return markup;
}

std::string figure_markup(std::string_view figure) {
  if (figure.starts_with(">=")) return "≥" + figure_markup(figure.substr(2));
  if (figure.ends_with(" us")) return escaped(figure.substr(0, figure.size() - 2)) + "µs";
  return escaped(figure);
}

std::string bar_chart(const Experiment& experiment, const Quantity& metric) {
  Extent extent(metric);
  extent.cover(experiment.results.summaries);
  const Scale scale = extent.scale(1.5);
  return chart_figure(
      metric, extent,
      bar_drawing(experiment, metric, scale, false) + bar_drawing(experiment, metric, scale, true));
}

std::string depth_chart(const Experiment& experiment, const Quantity& metric,
                        const std::vector<std::size_t>& columns) {
  constexpr double width = 380;
  constexpr double left = 66;
  constexpr double right = width - 12;
  constexpr double top = 10;
  constexpr double bottom = 270;
  Extent extent(metric);
  for (const auto& level : experiment.results.by_distance) extent.cover(level.second);
  const Scale up = extent.scale(1);
  const Scale across = Scale::linear(experiment.results.by_distance.begin()->first,
                                     experiment.results.by_distance.rbegin()->first, 1);
  const auto x_of = [&](double depth) { return left + (right - left) * across.place(depth); };
  const auto y_of = [&](double value) { return bottom - (bottom - top) * up.place(value); };

  std::string content = svg_text((left + right) / 2, bottom + 35, "tick middle", "optimal length");
  for (const double tick : up.ticks()) {
    content += grid_line(left, y_of(tick), right, y_of(tick)) +
               svg_text(left - 7, y_of(tick) + 4, "tick end", tick_text(metric.unit, tick));
  }
  for (const double tick : across.ticks()) {
    content += svg_text(x_of(tick), bottom + 17, "tick middle", fmt::format("{:g}", tick));
  }
  for (std::size_t colour = 0; colour < columns.size(); ++colour) {
    const std::string name = escaped(experiment.configurations[columns[colour]].name);
    std::string points;
    std::string marks;
    for (const auto& [depth, summaries] : experiment.results.by_distance) {
      const Summary& summary = summaries[columns[colour]];
      const std::optional<double> mean = mean_of(summary, metric);
      if (!mean || *mean > up.ticks().back() * 1.000001) continue;
      const std::string point = fmt::format("{:.1f} {:.1f}", x_of(depth), y_of(*mean));
      const bool failed = summary.solved < summary.boards;
      points += point + " ";
      marks +=
          fmt::format(R"(<path class="{}" d="M{}{}"><title>{}, depth {}: {} {}</title></path>)",
                      failed ? "cross" : "dot", point, failed ? "m-4-4l8 8m0-8l-8 8" : "h0", name,
                      depth, figure_markup(mean_text(summary, metric)), failures_text(summary));
    }
    content +=
        fmt::format(R"(<g class="series colour{}"><title>{}</title><polyline points="{}"/>{}</g>)",
                    colour, name, points, marks);
  }
  return chart_figure(metric, extent, svg_drawing(metric, "", width, bottom + 42, content));
}

}  // namespace tilepdb::tools
