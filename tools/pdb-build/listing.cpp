#include "pdb-build/listing.hpp"

#include <fmt/format.h>

#include <limits>

#include "common/text.hpp"
#include "text/figures.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::tools {
namespace {

using detail::readable_bytes;

std::string entries_text(std::uint64_t entries) {
  const bool is_saturated = entries == std::numeric_limits<std::uint64_t>::max();
  return is_saturated ? "over 10^19" : detail::with_commas(entries);
}

}  // namespace

std::string build_title(const Spec& spec, const BuildPlan& plan) {
  const std::size_t tables = plan.tables.size();
  return fmt::format("{}, goal {}, {}{}{}, {} table{}", to_string(spec.goal.size()),
                     goal_name(spec.goal), spec.metric == Metric::multi ? "multi-tile, " : "",
                     spec.classic ? "classic " : "", to_string(spec.kind), tables,
                     tables == 1 ? "" : "s");
}

std::string plan_text(const Spec& spec, const BuildPlan& plan, int ranks) {
  std::string text = build_title(spec, plan) + "\n\n";
  const auto add_row = [&](const std::string& entries, const std::string& size,
                           const std::string& tiles) {
    text += fmt::format("{:>19}  {:>10}  {}\n", entries, size, tiles);
  };
  add_row("entries", "size", "tiles");
  for (const BuildPlan::Table& table : plan.tables) {
    add_row(entries_text(table.entries), readable_bytes(table.bytes), pattern_text(table.tiles));
  }
  return text + fmt::format("\nentries  {}\ndisk     {}\nmemory   {} of {} available{}\n",
                            entries_text(plan.entries), readable_bytes(plan.file_bytes),
                            readable_bytes(plan.memory_bytes), readable_bytes(plan.memory_limit),
                            ranks == 1 ? "" : fmt::format(", on each of {} ranks", ranks));
}

std::string preset_table(const BuildSettings& settings) {
  const std::vector<Preset> presets = settings.size ? presets_for(*settings.size) : all_presets();
  if (presets.empty()) {
    return fmt::format("{} has no presets. Its patterns are chosen for you: see --dry-run.\n",
                       to_string(*settings.size));
  }
  constexpr std::string_view row = "{:<4}  {:<11}  {:<12}  {:>14}  {:>7}  {:>7}  {}\n";
  std::string text =
      fmt::format(row, "size", "preset", "kind", "entries", "disk", "memory", "patterns");
  for (const Preset& preset : presets) {
    const BuildPlan plan = plan_build(preset.spec, {settings.memory, {settings.threads}});
    text += fmt::format(row, to_string(preset.spec.goal.size()),
                        preset.name + (preset.is_default ? " *" : ""), to_string(preset.spec.kind),
                        entries_text(plan.entries), readable_bytes(plan.file_bytes),
                        readable_bytes(plan.memory_bytes), preset.description);
  }
  return text +
         "\n* The default for its size, kind and metric. Sizes are for the usual encoding.\n";
}

std::string traffic_text(Cluster& cluster) {
  const Cluster::Usage usage = cluster.usage();
  return fmt::format("{} rank{}: at most {} of memory each, {} exchanged\n", cluster.size(),
                     cluster.size() == 1 ? "" : "s", readable_bytes(usage.peak_bytes),
                     readable_bytes(usage.bytes_sent));
}

}  // namespace tilepdb::tools
