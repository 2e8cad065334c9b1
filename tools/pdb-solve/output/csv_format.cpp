#include <fmt/format.h>

#include "pdb-solve/output/formats.hpp"
#include "text/figures.hpp"
#include "text/text.hpp"

namespace tilepdb::tools {
namespace {

using Fields = std::vector<std::pair<std::string_view, std::string>>;

/// Each column's name and its value, which is empty where it does not apply.
Fields csv_fields(const BoardRecord& record, const Answer& answer, const Settings& settings,
                  const std::string& error, int code) {
  const Solution& solution = answer.solution;
  const bool is_estimated = !answer.error && solution.status != Status::unsolvable;
  const bool is_searched = is_estimated && !settings.is_estimate();
  const bool is_solved = is_searched && solution.status == Status::solved;
  const auto when = [](bool applies, const auto& value) {
    return applies ? fmt::format("{}", value) : "";
  };
  const auto written = [&](const Moves& moves) { return settings.written(*record.board, moves); };
  Fields fields{
      {"id", detail::csv_field(record.id)},
      {"board", record.board ? to_string(*record.board) : ""},
      {"goal", answer.goal ? to_string(*answer.goal) : ""},
      {"status", std::string(status_name(answer, settings, code))},
      {"length", when(is_solved, settings.length(solution.moves))},
      {"moves", is_solved ? written(solution.moves) : ""},
      {"optimal", when(is_searched, solution.optimal)},
      {"lower_bound", when(is_searched, solution.lower_bound)},
      {"estimate", when(is_estimated, solution.estimate)},
      {"expanded", when(is_searched, solution.expanded)},
      {"generated", when(is_searched, solution.generated)},
      {"seconds", when(is_searched, solution.seconds)},
      {"error", detail::csv_field(error)},
      {"best_length", solution.best ? std::to_string(settings.length(*solution.best)) : ""},
      {"best_moves", solution.best ? written(*solution.best) : ""}};
  if (settings.metric() != Metric::single)
    fields.emplace_back("metric", to_string(settings.metric()));
  if (settings.solving.search.all_solutions) {
    std::vector<std::string> solutions;
    for (const Moves& moves : solution.all) solutions.push_back(to_string(moves));
    fields.emplace_back("solutions", detail::joined(solutions, " "));
  }
  if (settings.solving.check) {
    const Verdict verdict = answer.verdict.value_or(Verdict{});
    const std::optional<int> excess = verdict.excess(solution);
    fields.insert(fields.end(), {{"check_solves", when(answer.verdict.has_value(), verdict.solves)},
                                 {"check_excess", when(excess.has_value(), excess.value_or(0))},
                                 {"check_fault", detail::csv_field(verdict.fault)}});
  }
  return fields;
}

}  // namespace

std::string csv_header(const Settings& settings) {
  std::vector<std::string_view> names;
  for (const auto& [name, value] : csv_fields({}, {}, settings, "", 0)) names.push_back(name);
  return fmt::format("{}\n", detail::joined(names, ","));
}

std::string answer_csv(const BoardRecord& record, const Answer& answer, const Settings& settings,
                       const std::string& error, int code) {
  std::vector<std::string> values;
  for (const auto& [name, value] : csv_fields(record, answer, settings, error, code))
    values.push_back(value);
  return fmt::format("{}\n", detail::joined(values, ","));
}

}  // namespace tilepdb::tools
