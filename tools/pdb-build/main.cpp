#include <fmt/core.h>

#include <chrono>
#include <iostream>

#include "runtime/src/system/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/error.hpp"
#include "tools/common/interruption.hpp"
#include "tools/common/program.hpp"
#include "tools/common/progress_display.hpp"
#include "tools/common/text.hpp"
#include "tools/pdb-build/listing.hpp"

namespace tilepdb::tools {
namespace {

void write_database(const BuildSettings& settings, const Spec& spec, const BuildPlan& plan) {
  const auto start = std::chrono::steady_clock::now();
  const Interruption interruption;
  ProgressDisplay display;
  const auto write = settings.output.extension() == ".zst" ? build_packed : build;
  write(spec, settings.output,
        {settings.memory, display.control(settings.threads, interruption.token())});
  display.clear();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << fmt::format("{}: {}; {} entries, {}, built in {}\n",
                           printable(settings.output.string()), build_title(spec, plan),
                           detail::with_commas(plan.entries),
                           detail::readable_bytes(std::filesystem::file_size(settings.output)),
                           readable_seconds(taken.count()));
}

int run_pdb_build(const BuildSettings& settings) {
  if (settings.list_presets) {
    std::cout << preset_table(settings);
    return exit_code::done;
  }
  const Spec spec = requested_spec(settings);
  if (settings.output.empty() && !settings.dry_run) {
    throw InputError("give the file to write, as in -o puzzle.tpdb, or ask for --dry-run");
  }
  const BuildPlan plan = plan_build(spec, {settings.memory, {settings.threads}});
  if (settings.dry_run) {
    std::cout << plan_text(spec, plan);
    if (!plan.fits()) {
      throw LimitError("this would not fit. Use smaller patterns, or allow more with --memory");
    }
  } else {
    write_database(settings, spec, plan);
  }
  return exit_code::done;
}

}  // namespace
}  // namespace tilepdb::tools

int main(int argc, char** argv) {
  tilepdb::tools::BuildSettings settings;
  tilepdb::tools::Command program = describe_pdb_build(settings);
  program.action = [&] { return tilepdb::tools::run_pdb_build(settings); };
  return run_program(program, argc, argv);
}
