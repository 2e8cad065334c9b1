#include "pdb-lab/experiment/configuration.hpp"

#include <fmt/format.h>

#include "common/databases.hpp"
#include "common/program.hpp"
#include "common/text.hpp"
#include "common/values.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

bool is_setting(const std::string& piece) { return piece.find('=') != std::string::npos; }

/// Applies KEY=VALUE, and says whether it means anything to this configuration.
bool apply_setting(Configuration& configuration, const std::string& setting) {
  SolverOptions& options = configuration.options;
  const Algorithm algorithm = options.algorithm;
  const std::string key = setting.substr(0, setting.find('='));
  const std::string value = setting.substr(std::min(key.size() + 1, setting.size()));
  if (key == "weight") {
    options.weight = parse_number(value, 1);
    return algorithm == Algorithm::ida_star || algorithm == Algorithm::a_star;
  }
  if (key == "cost-weight") {
    options.cost_weight = parse_int(value, 0, SolverOptions::max_weight);
    return algorithm == Algorithm::a_star;
  }
  if (key == "tie-break") {
    options.tie_break = parse_tie_break(value);
    return algorithm == Algorithm::a_star || algorithm == Algorithm::greedy ||
           algorithm == Algorithm::uniform_cost;
  }
  if (key == "automaton") {
    options.automaton = parse_choice(value, {"off", "on"}) == 1;
    return algorithm == Algorithm::ida_star;
  }
  if (key == "lookups") {
    options.lookups = parse_lookups(value);
  } else if (key == "preset" && !value.empty()) {
    configuration.databases.preset = value;
  } else if (key == "db" && !value.empty()) {
    configuration.databases.files.emplace_back(value);
  } else {
    throw InputError(
        fmt::format("{} is not a setting: use weight=W, cost-weight=N, tie-break=oldest, "
                    "automaton=off, lookups=LIST, preset=NAME or db=FILE",
                    quoted_text(setting)));
  }
  return options.needs_databases();
}

/// A setting that does not apply is an error, unless "all" stands for configurations of every kind.
Configuration configure(Algorithm algorithm, Heuristic heuristic,
                        const std::vector<std::string>& settings, bool is_optional) {
  Configuration configuration{
      std::string(to_string(algorithm)), {algorithm, heuristic}, {}, is_optional};
  if (is_informed(algorithm)) configuration.name += fmt::format(":{}", to_string(heuristic));
  for (const std::string& setting : settings) {
    if (Configuration changed = configuration; apply_setting(changed, setting)) {
      configuration = std::move(changed);
      configuration.name += ":" + printable(setting);
    } else if (!is_optional) {
      throw InputError(fmt::format("{} does not apply to {}: leave it out", quoted_text(setting),
                                   configuration.name));
    }
  }
  const DatabaseChoice& choice = configuration.databases;
  if (!choice.files.empty() && !choice.preset.empty()) {
    throw InputError("db= names a finished database, so leave out preset=");
  }
  return configuration;
}

}  // namespace

std::optional<Board> DatabaseChoice::goal() const {
  if (files.empty()) return std::nullopt;
  return open_databases({files.front()}, {.verify = Verify::never}).front().goal();
}

std::string_view Configuration::implementation(Size size) const {
  constexpr int most_packed_cells = 16;
  if (options.algorithm == Algorithm::iddfs) return "general";
  if (options.algorithm != Algorithm::ida_star) return "";
  if (options.weight != 1) return "general";
  if (options.heuristic == Heuristic::pdb) return "pattern";
  const bool is_packed =
      options.heuristic == Heuristic::manhattan && size.cells() <= most_packed_cells;
  return is_packed ? "packed" : "general";
}

std::vector<Configuration> parse_configurations(const std::string& text) {
  const std::vector<std::string> pieces = split(text, ':');
  const bool every_algorithm = pieces[0] == "all";
  const bool names_heuristic = pieces.size() > 1 && !is_setting(pieces[1]);
  const bool every_heuristic = names_heuristic ? pieces[1] == "all" : every_algorithm;
  const std::vector<std::string> settings(pieces.begin() + (names_heuristic ? 2 : 1), pieces.end());
  const std::vector<Algorithm> algorithms =
      every_algorithm ? all_algorithms() : std::vector{parse_algorithm(pieces[0])};
  const std::vector<Heuristic> heuristics =
      every_heuristic ? all_heuristics()
                      : std::vector{names_heuristic ? parse_heuristic(pieces[1]) : Heuristic::pdb};

  if (names_heuristic && !every_heuristic && !every_algorithm && !is_informed(algorithms[0]) &&
      heuristics[0] != Heuristic::zero) {
    report(fmt::format("warning: {} uses no heuristic, so {} has no effect", pieces[0], pieces[1]));
  }

  std::vector<Configuration> configurations;
  for (const Algorithm algorithm : algorithms) {
    for (const Heuristic heuristic : heuristics) {
      configurations.push_back(
          configure(algorithm, heuristic, settings, every_algorithm || every_heuristic));
      if (!is_informed(algorithm)) break;
    }
  }
  return configurations;
}

}  // namespace tilepdb::tools
