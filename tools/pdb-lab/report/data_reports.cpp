// CSV and JSON come from the same records, so their names and values always agree.
#include <cmath>
#include <nlohmann/json.hpp>

#include "pdb-lab/report/reports.hpp"
#include "pdb-lab/report/tables.hpp"
#include "text/figures.hpp"
#include "text/text.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::tools {
namespace {

using Record = nlohmann::ordered_json;

template <typename Value>
Record or_null(const std::optional<Value>& value) {
  return value ? Record(*value) : Record();
}

Record number_record(std::optional<double> value) {
  if (value && *value == std::floor(*value)) return static_cast<std::uint64_t>(*value);
  return or_null(value);
}

Record configuration_record(const Configuration& configuration) {
  const SolverOptions& options = configuration.options;
  return {{"configuration", configuration.name},
          {"algorithm", to_string(options.algorithm)},
          {"heuristic",
           is_informed(options.algorithm) ? Record(to_string(options.heuristic)) : Record()}};
}

/// `its_goal` picks among the configuration's databases; null for them all.
std::vector<std::string> database_ids(const Experiment& experiment, std::size_t column,
                                      const Board* its_goal) {
  std::vector<std::string> ids;
  for (const Database& database : experiment.results.databases[column]) {
    if (its_goal == nullptr || database.serves(*its_goal)) ids.push_back(database.info().id);
  }
  return ids;
}

void add_provenance(Record& record, const Experiment& experiment, std::size_t column,
                    const Board* its_goal = nullptr) {
  const auto text_or_null = [](std::string_view text) {
    return text.empty() ? Record() : Record(text);
  };
  record["engine"] =
      text_or_null(experiment.configurations[column].implementation(experiment.goal.size()));
  record["database_id"] =
      text_or_null(detail::joined(database_ids(experiment, column, its_goal), " "));
}

void add_run(Record& record, const Run& run) {
  record["status"] = to_string(run.status);
  record["optimal"] = run.optimal;
  record["shortest"] = or_null(run.shortest);
  record["lower_bound"] = run.lower_bound;
  for (const Measure measure : all_measures()) {
    record[std::string(to_string(measure))] = number_record(run.figures[measure]);
  }
}

Record summary_record(const Configuration& configuration, const Summary& summary) {
  Record record = configuration_record(configuration);
  record.update({{"boards", summary.boards},
                 {"solved", summary.solved},
                 {"timeouts", summary.timeouts},
                 {"out_of_memory", summary.out_of_memory},
                 {"not_run", summary.not_run()},
                 {"dropped_at", or_null(summary.dropped_at)},
                 {"success_rate", success_rate(summary)},
                 {"optimal_share", or_null(optimal_share(summary))},
                 {"best", summary.best}});
  for (const Measure measure : all_measures()) {
    Record& figures = record[std::string(to_string(measure))];
    const std::optional<Statistics>& statistics = summary.statistics[measure];
    for (std::size_t index = 0; index < statistic_keys.size(); ++index) {
      figures[std::string(statistic_keys[index])] =
          statistics ? number_record(values_of(*statistics)[index]) : Record();
    }
  }
  return record;
}

Record summary_records(const Experiment& experiment, const std::vector<Summary>& summaries) {
  Record records = Record::array();
  for (std::size_t column = 0; column < summaries.size(); ++column) {
    records.push_back(summary_record(experiment.configurations[column], summaries[column]));
    add_provenance(records.back(), experiment, column);
  }
  return records;
}

Record trial_record(const Experiment& experiment, std::size_t index) {
  const Trial& trial = experiment.results.trials[index];
  const auto name_of = [&](std::optional<std::size_t> column) {
    return column ? Record(experiment.configurations[*column].name) : Record();
  };
  Record runs = Record::array();
  for (std::size_t column = 0; column < trial.runs.size(); ++column) {
    if (const std::optional<Run>& run = trial.runs[column]) {
      runs.push_back(configuration_record(experiment.configurations[column]));
      add_run(runs.back(), *run);
      add_provenance(runs.back(), experiment, column, &trial.goal);
    }
  }
  return {{"id", experiment.names[index]}, {"board", trial.board.tiles()},
          {"goal", trial.goal.tiles()},    {"distance", or_null(trial.distance)},
          {"best", name_of(trial.best())}, {"fastest", name_of(trial.best(Measure::seconds))},
          {"runs", std::move(runs)}};
}

std::string csv_value(const Record& value) {
  if (value.is_string()) return detail::csv_field(value.get<std::string>());
  return value.is_null() ? "" : value.dump();
}

/// Adds `record` as a row, under a heading if it is the first. An inner object's fields become
/// columns such as "expanded_mean".
void add_csv_row(std::string& csv, const Record& record) {
  std::vector<std::string> names;
  std::vector<std::string> fields;
  for (const auto& outer : record.items()) {
    for (const auto& inner : outer.value().items()) {
      names.push_back(outer.key() + (outer.value().is_object() ? "_" + inner.key() : ""));
      fields.push_back(csv_value(inner.value()));
    }
    if (outer.value().is_null()) {
      names.push_back(outer.key());
      fields.emplace_back();
    }
  }
  if (csv.empty()) csv = detail::joined(names, ",") + "\n";
  csv += detail::joined(fields, ",") + "\n";
}

}  // namespace

std::string runs_csv(const Experiment& experiment) {
  std::string csv;
  for (std::size_t index = 0; index < experiment.names.size(); ++index) {
    const Trial& trial = experiment.results.trials[index];
    const Record whole = trial_record(experiment, index);
    for (const Record& run : whole["runs"]) {
      Record row{{"id", experiment.names[index]},
                 {"board", to_string(trial.board)},
                 {"distance", whole["distance"]}};
      for (const auto& field : run.items()) {
        row[field.key()] = field.value();
        // Scripts may count columns, so "best" keeps its place.
        if (field.key() == to_string(Measure::branching_factor))
          row["best"] = whole["best"] == run["configuration"];
      }
      row["goal"] = goal_name(trial.goal);
      row["seed"] = or_null(experiment.seed);
      add_csv_row(csv, row);
    }
  }
  return csv;
}

std::string summary_csv(const Experiment& experiment) {
  std::string csv;
  for (Record& record : summary_records(experiment, experiment.results.summaries)) {
    record["seed"] = or_null(experiment.seed);
    add_csv_row(csv, record);
  }
  return csv;
}

std::string json_report(const Experiment& experiment) {
  Record record{{"width", experiment.goal.size().width},
                {"height", experiment.goal.size().height},
                {"goal", experiment.goal.tiles()},
                {"seed", or_null(experiment.seed)},
                {"recipe", experiment.seed ? Record(experiment.recipe) : Record()},
                {"timeout", experiment.timeout.count()},
                {"memory", experiment.memory},
                {"stopped", experiment.results.stopped},
                {"notes", explanations(experiment)},
                {"configurations", summary_records(experiment, experiment.results.summaries)},
                {"depths", Record::array()},
                {"boards", Record::array()}};
  for (const auto& [depth, summaries] : experiment.results.by_distance) {
    record["depths"].push_back(
        {{"depth", depth}, {"configurations", summary_records(experiment, summaries)}});
  }
  for (std::size_t index = 0; index < experiment.names.size(); ++index) {
    record["boards"].push_back(trial_record(experiment, index));
  }
  return record.dump(-1, ' ', false, Record::error_handler_t::replace) + '\n';
}

}  // namespace tilepdb::tools
