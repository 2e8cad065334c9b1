#include "common/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include "text/figures.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::tools {

std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("+,-./:=@_").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string result = "'";
  for (const char letter : word) result += letter == '\'' ? "'\\''" : std::string(1, letter);
  return result + "'";
}

std::string readable_seconds(double seconds) {
  if (seconds < 0.001) return fmt::format("{:.3f} ms", seconds * 1000);
  if (seconds < 0.1) return fmt::format("{:.3g} ms", seconds * 1000);
  if (seconds < 59.95) return fmt::format("{:.3g} s", seconds);
  const double whole = std::round(seconds);
  if (whole < 3600) return fmt::format("{} min {} s", std::floor(whole / 60), std::fmod(whole, 60));
  const double minutes = std::round(seconds / 60);
  if (minutes >= 72 * 60) return fmt::format("{:.0f} days", minutes / (24 * 60));
  return fmt::format("{} h {} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

namespace {

std::string partition_options(const Spec& spec) {
  std::string text;
  if (spec.kind != Kind::disjoint) text = fmt::format(" --kind {}", to_string(spec.kind));
  if (spec.kind == Kind::full) return text;
  for (const Preset& preset : presets_for(spec.goal.size())) {
    if (preset.spec.kind == spec.kind && preset.spec.metric <= spec.metric &&
        preset.spec_for(spec.goal).partitions == spec.partitions) {
      return " --preset " + preset.name;
    }
  }
  const bool needs_grouping = spec.kind == Kind::disjoint && spec.partitions.size() > 1;
  for (const Partition& partition : spec.partitions) {
    const char* separator = needs_grouping ? " --partition " : " --pattern ";
    for (const Pattern& pattern : partition) {
      text += separator + pattern_text(pattern);
      if (needs_grouping) separator = "+";
    }
  }
  return text;
}

}  // namespace

std::string pattern_text(const Pattern& pattern) { return detail::joined(pattern, ","); }

std::string rebuild_command(const Spec& spec, const std::filesystem::path& output) {
  std::string command = "pdb-build --size " + to_string(spec.goal.size());
  const std::string goal = goal_name(spec.goal);
  if (goal != "last") command += " --goal " + shell_word(goal);
  if (spec.metric != Metric::single) command += fmt::format(" --metric {}", to_string(spec.metric));
  command += partition_options(spec);
  if (spec.classic) command += " --classic";
  if (spec.encoding && spec.encoding != usual_encoding(spec)) {
    command += fmt::format(" --encoding {}", to_string(*spec.encoding));
  }
  return command + " -o " + shell_word(output.string());
}

}  // namespace tilepdb::tools
