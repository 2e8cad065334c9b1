#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "tilepdb/compare.hpp"

namespace tilepdb::tools {

using Run = Comparison::Run;
using Statistics = Comparison::Statistics;
using Summary = Comparison::Summary;
using Trial = Comparison::Trial;

/// A measure as a person is shown it.
struct Quantity {
  enum class Unit : std::uint8_t { count, bytes, seconds, moves, ratio };

  Measure measure;
  std::string_view title;
  Unit unit;
  /// Whether it would have been larger had a run that was cut short gone on.
  bool is_effort;
};

namespace metric {
inline constexpr Quantity length{Measure::length, "Length", Quantity::Unit::moves, false};
inline constexpr Quantity estimate{Measure::estimate, "Estimate", Quantity::Unit::moves, false};
inline constexpr Quantity expanded{Measure::expanded, "Expanded", Quantity::Unit::count, true};
inline constexpr Quantity generated{Measure::generated, "Generated", Quantity::Unit::count, true};
inline constexpr Quantity stored{Measure::peak_nodes, "Stored", Quantity::Unit::count, true};
inline constexpr Quantity memory{Measure::peak_bytes, "Memory", Quantity::Unit::bytes, true};
inline constexpr Quantity total{Measure::total_bytes, "With tables", Quantity::Unit::bytes, true};
inline constexpr Quantity time{Measure::seconds, "Time", Quantity::Unit::seconds, true};
inline constexpr Quantity deepest{Measure::deepest, "Deepest", Quantity::Unit::moves, true};
inline constexpr Quantity branching{Measure::branching_factor, "Branching", Quantity::Unit::ratio,
                                    false};
inline constexpr std::array as_shown{length, estimate, expanded, generated, stored,
                                     memory, total,    time,     deepest,   branching};
}  // namespace metric

/// The names in CSV and JSON, and the values in the same order.
inline constexpr std::array<std::string_view, 5> statistic_keys{"min", "median", "mean", "max",
                                                                "stddev"};
inline std::array<double, statistic_keys.size()> values_of(const Statistics& statistics) {
  return {statistics.min, statistics.median, statistics.mean, statistics.max, statistics.stddev};
}

inline double success_rate(const Summary& summary) {
  return static_cast<double>(summary.solved) / static_cast<double>(summary.boards);
}

inline std::optional<double> optimal_share(const Summary& summary) {
  if (summary.judged == 0) return std::nullopt;
  return static_cast<double>(summary.shortest) / static_cast<double>(summary.judged);
}

}  // namespace tilepdb::tools
