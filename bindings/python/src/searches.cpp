#include "searches.hpp"

#include <array>
#include <cstdint>

#include "job.hpp"

namespace tilepdb::python {
namespace {

Lookups lookups_of(const std::vector<std::string>& names) {
  std::array<bool, 3> is_given{};
  for (const std::string& name : names)
    is_given[index_of("lookup", name, {"regular", "symmetry", "dual"})] = true;
  return {is_given[0], is_given[1], is_given[2]};
}

void make_search(Search* search, const std::string& metric, const std::vector<Database>& databases,
                 const std::optional<std::string>& preset, const std::string& algorithm,
                 const std::optional<std::string>& heuristic,
                 const std::optional<std::vector<std::string>>& lookups, double weight,
                 int cost_weight, const std::string& tie_break, bool automaton) {
  const SolverOptions options{.algorithm = parse_algorithm(algorithm),
                              .heuristic = parse_heuristic(heuristic.value_or("pdb")),
                              .databases = databases,
                              .lookups = lookups ? lookups_of(*lookups) : Lookups(),
                              .weight = weight,
                              .cost_weight = cost_weight,
                              .tie_break = parse_tie_break(tie_break),
                              .automaton = automaton,
                              .metric = metric_of(metric)};
  new (search) Search{{options, preset.value_or("")}, heuristic || lookups || preset};
}

/// The fields of each run of a comparison.
nb::object runs_of(const Comparison& comparison) {
  nb::list runs;
  for (std::size_t board = 0; board < comparison.trials.size(); ++board) {
    const Comparison::Trial& trial = comparison.trials[board];
    for (std::size_t search = 0; search < trial.runs.size(); ++search) {
      const Comparison::Run& run = trial.runs[search].value();
      nb::dict figures;
      for (const Measure measure : all_measures())
        figures[text_of(to_string(measure))] = run.figures[measure];
      runs.append(nb::make_tuple(board, search, text_of(to_string(run.status)), trial.distance,
                                 run.optimal, run.lower_bound, figures));
    }
  }
  return runs;
}

nb::object compare_searches(const std::vector<RawProblem>& listed,
                            const std::vector<Search>& searches, std::optional<double> timeout,
                            std::uint64_t memory, int threads) {
  std::vector<Comparison::Problem> problems;
  for (const auto& [board, goal] : listed) problems.push_back({board_of(board), board_of(goal)});
  std::vector<Comparison::Configuration> configurations;
  for (const Search& search : searches) configurations.push_back(search.configuration);
  return job_of(threads, [=](const JobControl& control, Mailbox&) -> Result {
    Comparison comparison =
        compare(problems, configurations,
                {.timeout = seconds_of(timeout), .memory = memory, .control = control});
    if (comparison.stopped) throw LimitError("stopped while comparing");
    return [comparison = std::move(comparison)] { return runs_of(comparison); };
  });
}

}  // namespace

void add_searches(nb::module_& module) {
  nb::class_<Search>(module, "Search")
      .def("__init__", make_search, "metric"_a, "databases"_a, "preset"_a.none(), "algorithm"_a,
           "heuristic"_a.none(), "lookups"_a.none(), "weight"_a, "cost_weight"_a, "tie_break"_a,
           "automaton"_a);
  module.def("compare", compare_searches, "problems"_a, "searches"_a, "timeout"_a.none(),
             "memory"_a, "threads"_a);
}

}  // namespace tilepdb::python
