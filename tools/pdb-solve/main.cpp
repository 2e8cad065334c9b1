#include <fmt/format.h>
#include <unistd.h>

#include "common/databases.hpp"
#include "common/interruption.hpp"
#include "common/program.hpp"
#include "common/separate_files.hpp"
#include "pdb-solve/output/reporter.hpp"

namespace tilepdb::tools {
namespace {

void check_files(const Settings& settings) {
  std::vector<FileArgument> inputs;
  for (const std::string& input : settings.inputs) inputs.push_back({"the input", input});
  if (settings.inputs.empty()) inputs.push_back({"the input", "-"});
  for (const std::string& file : settings.database_files) inputs.push_back({"--db", file});
  require_separate_files(
      inputs, {{"--output", settings.output}, {"--checkpoint", settings.cluster.checkpoint}});
}

void warn_of_unused_tables(const Settings& settings) {
  const SolveOptions& solving = settings.solving;
  if (solving.search.needs_databases() && solving.method != Method::quick) return;
  const std::string_view search =
      is_informed(solving.search.algorithm) && solving.method != Method::quick
          ? to_string(solving.search.heuristic)
          : settings.algorithm_name();
  if (!settings.database_files.empty())
    report(fmt::format("warning: {} reads no database, so --db gives only the goal and the size",
                       search));
  if (!solving.preset.empty() || solving.search.lookups != Lookups{})
    report(fmt::format("warning: {} reads no database, so --preset and --lookups have no effect",
                       search));
}

BoardReader open_boards(const Settings& settings, const std::vector<Database>& databases,
                        std::stop_token stop, Reporter& reporter) {
  ReadOptions options = settings.reading;
  options.stop = std::move(stop);
  options.on_warning = [&reporter](const std::string& message,
                                   const std::vector<Remedy>& remedies) {
    reporter.announce("warning: " + message + advice(remedies));
  };
  if (settings.scramble) options.scramble = settings.notation;
  options.metric = settings.metric();
  if (!databases.empty()) {
    options.likely_goal = databases[0].goal();
    options.likely_size = options.likely_goal->size();
  }
  if (const auto size = options.goal ? goal_size(*options.goal) : std::nullopt)
    options.likely_size = size;
  std::vector<std::string> inputs = settings.inputs;
  if (inputs.empty()) {
    inputs.emplace_back("-");
    if (isatty(STDIN_FILENO) != 0) {
      report(
          "type boards, as in 8 1 3/4 0 2/7 6 5 or row by row. An empty line ends a board, and "
          "Ctrl-D quits");
    }
  }
  return {std::move(inputs), std::move(options)};
}

/// Reads, solves and reports every board, and returns the highest exit code among them. Ranks other
/// than the root only help to solve.
int solve_boards(const Settings& settings, Cluster& cluster) {
  if (cluster.is_root()) {
    check_files(settings);
    warn_of_unused_tables(settings);
  }
  const Interruption interruption;
  std::stop_source stop;
  const std::stop_callback forward(interruption.token(), [&] { stop.request_stop(); });
  Reporter reporter(settings, stop);

  SolveOptions options = settings.solving;
  if (options.control.threads == 0) options.control.threads = cluster.threads();
  options.control.stop = stop.get_token();
  options.search.databases = open_databases(
      settings.database_files, {options.verify, options.control.threads, stop.get_token()});
  options.on_build_progress = std::bind_front(&Reporter::show_build_progress, &reporter);
  options.on_notice = std::bind_front(&Reporter::announce, &reporter);
  const Engine engine(options);
  if (!cluster.is_root()) {
    cluster.solve_batch(engine, {}, stop);
    return exit_code::done;
  }

  if (!settings.output.empty()) reporter.write_to(settings.output);
  BoardReader reader = open_boards(settings, options.search.databases, stop.get_token(), reporter);
  const std::filesystem::path& checkpoint = settings.cluster.checkpoint;
  Batch batch{.next =
                  [&] {
                    std::optional<BoardRecord> record = reader.next();
                    // Ctrl-C also ends the program that feeds a pipe, which must not pass for a
                    // whole input.
                    if (interruption.has_arrived()) stop.request_stop();
                    return record;
                  },
              .on_answer = std::bind_front(&Reporter::print, &reporter),
              .on_progress = std::bind_front(&Reporter::show_progress, &reporter),
              // The player reads the keyboard, which the board reader must not do at the same time.
              .in_turn = settings.play,
              .checkpoint = checkpoint};
  if (const auto interval = settings.cluster.checkpoint_interval)
    batch.checkpoint_interval = *interval;
  cluster.solve_batch(engine, batch, stop);

  const int code = reporter.finish();
  if (stop.stop_requested() && !checkpoint.empty()) {
    report(
        fmt::format("the work is saved in {}. Repeat the command to go on", checkpoint.string()));
  }
  // Unless standard output failed, a stop comes from a signal to this rank or another.
  if (!stop.stop_requested() || std::ferror(stdout) != 0) return code;
  report("interrupted");
  return std::max(code, exit_code::limit);
}

}  // namespace
}  // namespace tilepdb::tools

int main(int argc, char** argv) {
  namespace tools = tilepdb::tools;
  tools::Settings settings;
  tools::Command program = tools::describe_pdb_solve(settings);
  program.action = [&] {
    return run_job(settings.cluster, [&](tilepdb::Cluster& cluster) {
      return tools::solve_boards(settings, cluster);
    });
  };
  return tools::run_program(program, argc, argv);
}
