#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "common/program.hpp"
#include "common/text.hpp"
#include "common/values.hpp"
#include "pdb-file/commands.hpp"
#include "text/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/build.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

struct VerifySettings {
  std::vector<std::string> files;
  bool deep = false;
  int threads = 0;
  std::uint64_t memory = 0;
};

void verify_file(const std::string& file, const VerifySettings& settings, std::stop_token stop) {
  ProgressDisplay display;
  const JobControl control = display.control(settings.threads, std::move(stop));
  const Database database = open_verified(file, control);
  if (settings.deep) verify_deep(database, {.memory = settings.memory, .control = control});
  display.clear();
  fmt::print("{}: OK, all {} bytes match their checksums{}\n", printable(file),
             detail::with_commas(database.info().bytes),
             settings.deep ? " and every entry is the true distance" : "");
  std::fflush(stdout);
}

int verify_files(const VerifySettings& settings) {
  const Interruption interruption;
  int code = exit_code::done;
  for (const std::string& file : settings.files) {
    try {
      verify_file(file, settings, interruption.token());
    } catch (const Error& error) {
      code = std::max(code, report(error));
      if (interruption.token().stop_requested()) break;
    }
  }
  return code;
}

}  // namespace

void add_verify(Command& program) {
  const auto settings = std::make_shared<VerifySettings>();
  Command& command = program.subcommand("verify", "check databases for damage");
  command.description =
      "Compares every byte with the file's checksums and names the first damaged range. That finds "
      "accidents.\n\n"
      "--deep also finds a file whose checksums were computed over wrong values. It takes about as "
      "long as building the file.";
  command.examples = {{"Check every database here", "pdb-file verify *.tpdb"},
                      {"Prove a stranger's file right", "pdb-file verify --deep 24.tpdb.zst"}};
  command.positional("FILE", "databases, plain or packed", append(settings->files))
      .required()
      .repeatable();
  command.flag("--deep", "prove that every entry is the true distance", settings->deep);
  add_threads_option(command, settings->threads);
  command.option("--memory", "SIZE", "the most memory for --deep (default: what is free)",
                 store(settings->memory, parse_memory));
  command.action = [settings] { return verify_files(*settings); };
}

}  // namespace tilepdb::tools
