
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <memory>
#include <nlohmann/json.hpp>
#include "common/program.hpp"
#include "common/text.hpp"
#include "pdb-file/commands.hpp"
#include "text/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::tools {
namespace {

using detail::readable_bytes;
using detail::with_commas;

double mean_distance(const TableInfo& table) {
  double sum = 0;
  for (std::size_t distance = 0; distance < table.histogram.size(); ++distance) {
    sum += static_cast<double>(distance) * static_cast<double>(table.histogram[distance]);
  }
  return table.entries == 0 ? 0 : sum / static_cast<double>(table.entries);
}

int largest_distance(const TableInfo& table) {
  return static_cast<int>(table.histogram.size()) - 1;
}

std::string kind_text(const Spec& spec) {
  return fmt::format("{}{}{}", spec.metric == Metric::multi ? "multi-tile " : "",
                     spec.classic ? "classic " : "", to_string(spec.kind));
}

/// The goal's tiles, and beside them the letter of each tile's pattern.
std::string partition_grid(const Board& goal, const Partition& partition) {
  constexpr std::string_view letters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789@#";
  std::string letter_of(goal.size().cells(), '.');
  letter_of[0] = '_';
  for (std::size_t pattern = 0; pattern < partition.size(); ++pattern) {
    for (const int tile : partition[pattern]) letter_of[tile] = letters[pattern % letters.size()];
  }
  std::string text;
  const int width = goal.size().width;
  for (int row = 0; row < goal.size().height; ++row) {
    std::string tiles;
    std::string marks;
    for (const Tile tile : goal.tiles().subspan(static_cast<std::size_t>(row) * width, width)) {
      tiles += tile == 0 ? "  _" : fmt::format("{:3}", tile);
      marks += {' ', letter_of[tile]};
    }
    text += fmt::format(" {}    {}\n", tiles, marks);
  }
  return text;
}

std::string partition_text(const Spec& spec, std::size_t index) {
  std::vector<std::size_t> sizes;
  for (const Pattern& pattern : spec.partitions[index]) sizes.push_back(pattern.size());
  return fmt::format("\nPartition {} ({})\n{}", index + 1, detail::joined(sizes, "-"),
                     partition_grid(spec.goal, spec.partitions[index]));
}

std::string histogram_text(const std::vector<std::uint64_t>& histogram) {
  constexpr double longest_bar = 48;
  if (histogram.empty()) return {};
  const std::uint64_t peak =
      std::max<std::uint64_t>(1, *std::max_element(histogram.begin(), histogram.end()));
  std::string text;
  for (std::size_t distance = 0; distance < histogram.size(); ++distance) {
    const double share = static_cast<double>(histogram[distance]) / static_cast<double>(peak);
    const std::string bar(std::lround(share * longest_bar), '#');
    text += fmt::format("  {:3}  {:>{}}{}{}\n", distance, with_commas(histogram[distance]),
                        with_commas(peak).size(), bar.empty() ? "" : "  ", bar);
  }
  return text;
}

std::string table_text(const DatabaseInfo& info, std::size_t index) {
  const TableInfo& table = info.tables[index];
  return fmt::format(
      "\nTable {}: tiles {}\n  {}, {} encoding, {} entries, {} bytes\n  mean {:.2f}, maximum "
      "{}\n{}",
      index + 1, pattern_text(table.tiles), kind_text(info.spec),
      to_string(info.spec.encoding.value_or(Encoding::bit)), with_commas(table.entries),
      with_commas(table.bytes), mean_distance(table), largest_distance(table),
      histogram_text(table.histogram));
}

std::string info_text(const DatabaseInfo& info, const std::filesystem::path& path) {
  std::string text;
  const auto add_line = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<9}{}\n", label, printable(value));
  };
  const Board& goal = info.spec.goal;
  const std::string tiles = to_string(goal);
  const std::string name = goal_name(goal);
  add_line("File", path.string());
  add_line("Size", to_string(goal.size()));
  add_line("Goal", name == tiles ? tiles : fmt::format("{} ({})", name, tiles));
  add_line("Metric", std::string(to_string(info.spec.metric)));
  add_line("Format", fmt::format("version {}", info.format_version));
  add_line("Id", info.id);
  add_line("Bytes", fmt::format("{} ({})", with_commas(info.bytes), readable_bytes(info.bytes)));
  if (is_packed(path)) {
    const std::uint64_t bytes = std::filesystem::file_size(path);
    add_line("Packed", fmt::format("{} ({})", with_commas(bytes), readable_bytes(bytes)));
  }
  add_line("Rebuild", rebuild_command(info.spec, path));

  std::size_t patterns = 0;
  for (std::size_t index = 0; index < info.spec.partitions.size(); ++index) {
    text += partition_text(info.spec, index);
    patterns += info.spec.partitions[index].size();
  }
  if (patterns > info.tables.size()) {
    text += fmt::format(
        "\nPatterns that are alike or mirror images share a table: {} patterns, {} "
        "stored.\n",
        patterns, info.tables.size());
  }
  for (std::size_t index = 0; index < info.tables.size(); ++index) text += table_text(info, index);
  return text;
}

std::string info_json(const DatabaseInfo& info, const std::filesystem::path& path) {
  using Json = nlohmann::ordered_json;
  const Spec& spec = info.spec;
  Json tables = Json::array();
  for (const TableInfo& table : info.tables) {
    tables.push_back({{"kind", to_string(spec.kind)},
                      {"classic", spec.classic},
                      {"tiles", table.tiles},
                      {"encoding", to_string(spec.encoding.value_or(Encoding::bit))},
                      {"entries", table.entries},
                      {"bytes", table.bytes},
                      {"mean", mean_distance(table)},
                      {"maximum", largest_distance(table)},
                      {"histogram", table.histogram}});
  }
  const Json object{{"format_version", info.format_version},
                    {"id", info.id},
                    {"width", spec.goal.size().width},
                    {"height", spec.goal.size().height},
                    {"goal", std::vector<int>(spec.goal.tiles().begin(), spec.goal.tiles().end())},
                    {"metric", to_string(spec.metric)},
                    {"bytes", info.bytes},
                    {"packed", is_packed(path)},
                    {"rebuild", rebuild_command(spec, path)},
                    {"partitions", spec.partitions},
                    {"tables", tables}};
  // A file's name may hold any bytes; plain ASCII is safe both as JSON and on a terminal.
  return object.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string info_summary(const DatabaseInfo& info) {
  return fmt::format("{} {}, {}, {} table{}", to_string(info.spec.goal.size()),
                     kind_text(info.spec), to_string(info.spec.encoding.value_or(Encoding::bit)),
                     info.tables.size(), info.tables.size() == 1 ? "" : "s");
}

void add_inspect(Command& program) {
  struct Settings {
    std::string file;
    bool json = false;
  };
  const auto settings = std::make_shared<Settings>();
  Command& command = program.subcommand("inspect", "show what a database holds");
  command.description =
      "Shows the board's size and goal, the content id, the command that rebuilds the file, each "
      "partition as a grid and each table's figures and histogram. Only the head of the file is "
      "read, so this is instant; use verify to check the rest.";
  command.examples = {{"Describe a database", "pdb-file inspect 15.tpdb"},
                      {"The same for a script", "pdb-file inspect --json 15.tpdb.zst"}};
  command.positional("FILE", "a database, plain or packed", store(settings->file)).required();
  command.flag("--json", "print one JSON object", settings->json);
  command.action = [settings] {
    const DatabaseInfo info = describe(settings->file);
    fmt::print("{}", (settings->json ? info_json : info_text)(info, settings->file));
    return exit_code::done;
  };
}

}  // namespace tilepdb::tools
