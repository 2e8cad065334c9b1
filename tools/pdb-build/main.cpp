#include <fmt/format.h>

#include <chrono>
#include <iostream>

#include "common/interruption.hpp"
#include "common/program.hpp"
#include "common/progress_display.hpp"
#include "common/separate_files.hpp"
#include "common/text.hpp"
#include "disk/atomic_file.hpp"
#include "machine/resources.hpp"
#include "pdb-build/listing.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/tune.hpp"

namespace tilepdb::tools {
namespace {

void write_database(const BuildSettings& settings, const Spec& spec, const BuildPlan& plan,
                    Cluster& cluster) {
  const auto start = std::chrono::steady_clock::now();
  const Interruption interruption;
  ProgressDisplay display;
  JobControl control = display.control(settings.threads, interruption.token());
  if (!cluster.is_root()) control.on_progress = nullptr;
  cluster.build(spec, settings.output,
                {settings.memory, control, settings.cluster.checkpoint,
                 settings.cluster.checkpoint_interval});
  display.clear();
  const std::string traffic = settings.cluster.mpi ? traffic_text(cluster) : "";
  if (!cluster.is_root()) return;
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << fmt::format("{}: {}; {} entries, {}, built in {}\n",
                           printable(settings.output.string()), build_title(spec, plan),
                           detail::with_commas(plan.entries),
                           detail::readable_bytes(std::filesystem::file_size(settings.output)),
                           readable_seconds(taken.count()))
            << traffic;
}

/// Refuses what the build would refuse. Without a target there is no disk to ask.
void require_fit(const BuildPlan& plan, const BuildSettings& settings) {
  if (!plan.fits()) {
    throw LimitError(settings.memory == 0
                         ? "this would not fit: " + detail::memory_shortage(plan.memory_bytes)
                         : "this would not fit. Use smaller patterns, or allow more with --memory");
  }
  if (!settings.output.empty()) detail::AtomicFile(settings.output).require_space(plan.file_bytes);
}

int tune(BuildSettings settings, Cluster& cluster) {
  if (settings.metric != Metric::single)
    throw InputError(
        "--tune chooses disjoint partitions, which the multi-tile metric lacks. Leave out one of "
        "the two");
  const Board goal = requested_goal(settings);
  const std::filesystem::path kind_of_file = settings.output.extension();
  const bool wants_database = kind_of_file == ".tpdb" || kind_of_file == ".zst";
  require_separate_files({}, {{"--output", settings.output}});
  std::optional<detail::AtomicFile> file;
  if (!settings.output.empty()) file.emplace(settings.output);

  const Preset preset = [&] {
    const Interruption interruption;
    ProgressDisplay display;
    TuneOptions options{.control = display.control(settings.threads, interruption.token())};
    if (const std::uint64_t memory = std::exchange(settings.memory, 0)) options.memory = memory;
    if (settings.seed) options.seed = *settings.seed;
    return tune_preset(goal, options);
  }();
  const std::string text = to_string(preset);
  if (file && !wants_database) {
    file->write(0, std::as_bytes(std::span(text)));
    file->commit();
    std::cout << fmt::format("{}: {}. Build it with --preset\n",
                             printable(settings.output.string()), preset.description);
    return exit_code::done;
  }
  std::cout << text << std::flush;
  if (wants_database) {
    const Spec spec = preset.spec_for(goal);
    std::cout << "\n# ";
    write_database(settings, spec, plan_build(spec), cluster);
  }
  return exit_code::done;
}

int run_pdb_build(const BuildSettings& settings, Cluster& cluster) {
  if (!cluster.is_root() && (settings.list_presets || settings.dry_run)) return exit_code::done;
  if (settings.ranks && !settings.dry_run) {
    throw InputError(
        "--ranks is for --dry-run. To build, start the ranks with mpirun and give --mpi");
  }
  if (settings.seed && !settings.tune)
    throw InputError("--seed is for --tune. A build has nothing random in it");
  if (settings.tune) return tune(settings, cluster);
  if (settings.list_presets) {
    std::cout << preset_table(settings);
    return exit_code::done;
  }
  require_separate_files(
      {{"--preset", preset_file(settings)}},
      {{"--output", settings.output}, {"--checkpoint", settings.cluster.checkpoint}});
  BuildOptions options{settings.memory, {settings.threads}};
  if (!settings.dry_run) options.checkpoint = settings.cluster.checkpoint;
  const Spec spec = cluster.resolve_spec(spec_request(settings), options);
  if (settings.output.empty() && !settings.dry_run) {
    throw InputError("give the file to write, as in -o puzzle.tpdb, or ask for --dry-run");
  }
  const int planned_ranks = settings.ranks.value_or(cluster.size());
  const BuildPlan plan = cluster.plan_build(spec, options, planned_ranks);
  if (settings.dry_run) {
    std::cout << plan_text(spec, plan, planned_ranks);
    require_fit(plan, settings);
  } else {
    write_database(settings, spec, plan, cluster);
  }
  return exit_code::done;
}

}  // namespace
}  // namespace tilepdb::tools

int main(int argc, char** argv) {
  tilepdb::tools::BuildSettings settings;
  tilepdb::tools::Command program = describe_pdb_build(settings);
  program.action = [&] {
    return run_job(settings.cluster, [&](tilepdb::Cluster& cluster) {
      return tilepdb::tools::run_pdb_build(settings, cluster);
    });
  };
  return run_program(program, argc, argv);
}
