#include <malloc.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "common/databases.hpp"
#include "common/interruption.hpp"
#include "common/program.hpp"
#include "common/progress_display.hpp"
#include "common/separate_files.hpp"
#include "common/values.hpp"
#include "disk/atomic_file.hpp"
#include "pdb-lab/commands.hpp"
#include "pdb-lab/experiment/board_source.hpp"
#include "pdb-lab/report/reports.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

/// A report that was asked for, and where it goes: a file, or "-" for standard output.
struct OutputRequest {
  std::string option;
  std::string path;
  std::string (*render)(const Experiment&);
};

struct CompareSettings {
  BoardSource boards;
  std::vector<Configuration> configurations;
  DatabaseChoice databases;
  std::chrono::duration<double> timeout{10};
  std::uint64_t memory = 1'000'000'000;
  int threads = 1;
  bool details = false;
  std::vector<OutputRequest> outputs;
};

/// The configurations that were asked for, once each, without those of "all" that cannot work.
std::vector<Configuration> choose_configurations(const CompareSettings& settings, Size size) {
  std::vector<Configuration> chosen;
  std::vector<std::string> refusals;
  bool reads_db_option = false;
  for (Configuration configuration :
       settings.configurations.empty() ? parse_configurations("all") : settings.configurations) {
    try {
      configuration.options.check(size);
    } catch (const InputError& error) {
      if (!configuration.is_optional) throw;
      if (std::ranges::count(refusals, error.what()) == 0) refusals.emplace_back(error.what());
      continue;
    }
    DatabaseChoice& choice = configuration.databases;
    if (configuration.options.needs_databases() && choice.files.empty() && choice.preset.empty()) {
      choice = settings.databases;
      reads_db_option = true;
    }
    if (std::ranges::count(chosen, configuration.name, &Configuration::name) == 0) {
      chosen.push_back(std::move(configuration));
    }
  }
  if (chosen.empty()) throw InputError(refusals.front());
  for (const std::string& refusal : refusals) report("left out, because " + refusal);
  if (!settings.databases.files.empty() && !reads_db_option) {
    report(
        "warning: no search reads --db. It serves only the heuristic pdb, where neither db= nor "
        "preset= is set");
  }
  return chosen;
}

std::vector<FileArgument> files_named_in(const CompareSettings& settings) {
  std::vector<FileArgument> files;
  for (const std::string& input : settings.boards.inputs) files.push_back({"the input", input});
  if (files.empty()) files.push_back({"the input", "-"});
  for (const std::string& file : settings.databases.files) files.push_back({"--db", file});
  for (const Configuration& configuration : settings.configurations) {
    for (const std::string& file : configuration.databases.files) {
      files.push_back({"the database", file});
    }
  }
  return files;
}

void require_separate_outputs(const std::vector<FileArgument>& inputs,
                              const std::vector<OutputRequest>& outputs) {
  std::vector<FileArgument> files;
  for (const OutputRequest& output : outputs) {
    if (output.path != "-") files.push_back({output.option, output.path});
  }
  if (outputs.size() - files.size() > 1) {
    throw InputError("only one report can go to standard output: write the others to files");
  }
  require_separate_files(inputs, files);
}

/// One for each output; null for standard output.
using OutputFiles = std::vector<std::unique_ptr<detail::AtomicFile>>;

OutputFiles open_outputs(const std::vector<OutputRequest>& outputs) {
  OutputFiles files;
  for (const OutputRequest& output : outputs) {
    files.push_back(output.path == "-" ? nullptr
                                       : std::make_unique<detail::AtomicFile>(output.path));
  }
  return files;
}

/// Writes every report that it can, reports the failures, and returns the exit code.
int write_reports(const Experiment& experiment, const CompareSettings& settings,
                  const OutputFiles& files) {
  int code = exit_code::done;
  std::optional<std::string> printed;
  for (std::size_t index = 0; index < files.size(); ++index) {
    std::string text = settings.outputs[index].render(experiment);
    if (!files[index]) {
      printed = std::move(text);
      continue;
    }
    try {
      files[index]->write(0, std::as_bytes(std::span(text)));
      files[index]->commit();
    } catch (const Error& error) {
      code = std::max(code, report(error));
    }
  }
  std::fputs((printed ? *printed : terminal_report(experiment, settings.details)).c_str(), stdout);
  return code;
}

/// Handing memory back after every run, only to fault it in again, can take a third of the time.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_TOP_PAD, 16 << 20);
#endif
}

Comparison run_experiment(const Experiment& experiment, const CompareSettings& settings,
                          const std::stop_token& stop) {
  std::vector<Comparison::Configuration> configurations;
  for (const Configuration& configuration : experiment.configurations) {
    configurations.push_back({configuration.options, configuration.databases.preset});
    // Checking reads every page, so the first runs are not charged for bringing them in.
    configurations.back().search.databases =
        open_databases(configuration.databases.files, {.verify = Verify::always, .stop = stop});
  }
  std::optional<ProgressDisplay> display(std::in_place);
  const CompareOptions options{
      .timeout = experiment.timeout,
      .memory = experiment.memory,
      .drop_on_failure = experiment.is_sweep,
      .control = {settings.threads, [&](const Progress& progress) { display->show(progress); },
                  stop, [&](std::string_view notice) { display->announce(notice); }},
      .on_database = [&](const Database& database) {
        // No option names those of the cache.
        require_separate_outputs({{"the database", database.path()}}, settings.outputs);
        // The time left is forecast from the runs alone.
        display.emplace();
      }};
  keep_freed_memory();
  return compare(experiment.problems, configurations, options);
}

int compare_searches(const CompareSettings& settings) {
  require_separate_outputs(files_named_in(settings), settings.outputs);
  // Opened first, so that a bad path wastes no work.
  const OutputFiles files = open_outputs(settings.outputs);
  int code = exit_code::done;
  std::optional<Experiment> experiment = settings.boards.gather(settings.databases.goal(), code);
  if (!experiment) return code;
  experiment->configurations = choose_configurations(settings, experiment->goal.size());
  experiment->timeout = settings.timeout;
  experiment->memory = settings.memory;

  const Interruption interruption;
  experiment->results = run_experiment(*experiment, settings, interruption.token());
  code = std::max(code, write_reports(*experiment, settings, files));
  if (!experiment->results.stopped) return code;
  report("stopped; the reports hold the runs that had finished");
  return exit_code::limit;
}

void declare_board_options(Command& command, BoardSource& boards) {
  command
      .positional("BOARD|FILE",
                  "Boards to read, in any form that pdb-solve takes; - is standard input.",
                  append(boards.inputs))
      .repeatable();
  command.option("--size", "WxH", "Width by height, to make boards or to read a flat list.",
                 store(boards.recipe.size, parse_size));
  command.option(
      "--skip-columns", "N", "How many columns of a file stand before the tiles.",
      [&boards](const std::string& text) { boards.skip_columns = parse_int(text, 0, 100); });
  command.option("--blank", "N",
                 "The number that stands for the blank, where that is the largest and not 0.",
                 [&boards](const std::string& text) { boards.blank = parse_int(text, 0, 256); });
  command.flag("--pairs", "Each start is followed by its goal.", boards.pairs);
  boards.recipe.declare_options(command,
                                "Make N boards. Default: 1, or 10 at each depth of a sweep.");
  command
      .option("--sweep", "FROM-TO",
              "Make boards at each of these depths, and drop a configuration once it fails.",
              store(boards.sweep, parse_depth_range))
      .excludes("--walk")
      .excludes("--depth");
}

void declare_run_options(Command& command, CompareSettings& settings) {
  std::vector<std::string> names{"all"};
  for (const Configuration& configuration : parse_configurations("all")) {
    names.push_back(configuration.name);
  }
  command
      .option("--run", "ALGORITHM[:HEURISTIC]", "A configuration to run. Default: all.",
              [&settings](const std::string& text) {
                std::ranges::move(parse_configurations(text),
                                  std::back_inserter(settings.configurations));
              })
      .repeatable()
      .suggest(names);
  command
      .option("--db", "FILE", "A database for pdb, instead of the default one.",
              append(settings.databases.files))
      .repeatable();
  command.option("--timeout", "SECONDS", "The time limit on each run. Default: 10.",
                 store(settings.timeout, parse_seconds));
  command.option("--memory", "SIZE", "The memory limit on each run. Default: 1GB.",
                 store(settings.memory, parse_memory));
  add_threads_option(command, settings.threads).help =
      "How many runs to make at once. Default: 1, which gives the fairest times.";
}

void declare_report_options(Command& command, CompareSettings& settings) {
  const auto declare = [&](const char* name, const std::string& content, auto render) {
    command.option(name, "FILE", "Write " + content + "; - is standard output.",
                   [&settings, name, render](const std::string& path) {
                     // Replacing this would replace the file that the shell redirected it to.
                     settings.outputs.push_back({name, path == "/dev/stdout" ? "-" : path, render});
                   });
  };
  command.flag("--details", "Print every statistic, and the best configuration for every board.",
               settings.details);
  declare("--csv", "one row for each run", runs_csv);
  declare("--summary-csv", "one row for each configuration", summary_csv);
  declare("--json", "the runs and their summaries", json_report);
  declare("--html", "a self-contained page with charts", html_report);
}

}  // namespace

void add_compare_command(Command& program) {
  const auto settings = std::make_shared<CompareSettings>();
  Command& command = program.subcommand("compare", "run several searches on the same boards");
  command.description =
      "Runs each configuration on each board, under a limit on time and memory. A run that hits a "
      "limit is a result, and does not change the exit code.\n\n"
      "--run takes the algorithms and heuristics of pdb-solve, or all for either. Settings may "
      "follow, each after a colon: weight=W, cost-weight=N, tie-break=oldest, automaton=off, "
      "lookups=LIST, preset=NAME and db=FILE.";
  command.examples = {
      {"Two heuristics on one board",
       "pdb-lab compare '8 6 7/2 5 4/3 0 1' --run a-star:manhattan --run a-star:misplaced"},
      {"Two presets",
       "pdb-lab compare --size 4x4 --count 50 --run ida-star:pdb:preset=6-6-3 --run ida-star:pdb"},
      {"Effort against depth", "pdb-lab compare --size 4x4 --sweep 1-40 --html sweep.html"}};
  declare_board_options(command, settings->boards);
  declare_run_options(command, *settings);
  declare_report_options(command, *settings);
  command.action = [settings] { return compare_searches(*settings); };
}

}  // namespace tilepdb::tools
