// The subcommands that write a database in another form: pack, unpack and convert.

#include <fmt/format.h>

#include <memory>

#include "common/program.hpp"
#include "common/separate_files.hpp"
#include "common/text.hpp"
#include "common/values.hpp"
#include "disk/atomic_file.hpp"
#include "pdb-file/commands.hpp"
#include "text/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

struct RewriteSettings {
  std::filesystem::path source;
  std::optional<std::filesystem::path> target;
  int threads = 0;
  int level = PackOptions{}.level;
  Encoding encoding = Encoding::bit;
  std::uint64_t memory = 0;
};

/// Calls `write(control)`, which makes `target`, and says how the size changed.
template <typename Write>
int rewrite(const RewriteSettings& settings, const std::filesystem::path& target,
            const Write& write) {
  std::error_code reported_by_write;
  const std::uint64_t before = std::filesystem::file_size(settings.source, reported_by_write);
  run_job(settings.threads, write);
  fmt::print("Wrote {}: {}, from {}\n", printable(target.string()),
             detail::readable_bytes(std::filesystem::file_size(target)),
             detail::readable_bytes(before));
  return exit_code::done;
}

std::filesystem::path unpacked_name(std::filesystem::path source) {
  if (source.extension() == ".zst") return source.replace_extension();
  describe(source);  // What is wrong with the file matters more than its name.
  if (!is_packed(source)) throw InputError(fmt::format("{} is not packed", source.string()));
  throw InputError(
      fmt::format("{} does not end in .zst, so name the output with -o", source.string()));
}

void convert(const RewriteSettings& settings, const std::filesystem::path& target,
             const JobControl& control) {
  // Checking a large source takes a while, so a bad target is looked for first.
  std::ignore = detail::AtomicFile(target);
  Spec spec = open_verified(settings.source, control).info().spec;
  spec.encoding = settings.encoding;
  const auto write = target.extension() == ".zst" ? build_packed : build;
  write(spec, target, {.memory = settings.memory, .control = control});
}

}  // namespace

void add_pack(Command& program) {
  const auto settings = std::make_shared<RewriteSettings>();
  Command& command = program.subcommand("pack", "compress a database for sharing");
  command.description =
      "Checks a database and compresses it with zstd. The original stays. Every tilepdb program "
      "takes the packed file as it is, and zstd -d opens it too.";
  command.examples = {{"Write 24.tpdb.zst", "pdb-file pack 24.tpdb"},
                      {"As small as it gets", "pdb-file pack 24.tpdb --level 22"}};
  command.positional("FILE", "a database", store(settings->source)).required();
  command.option("-o,--output", "OUT", "the file to write (default: FILE.zst)",
                 store(settings->target));
  command.option("--level", "N",
                 fmt::format("from 1, the fastest, to {}, the smallest (default: {})",
                             PackOptions::max_level, settings->level),
                 store(settings->level, [](const std::string& text) {
                   return parse_int(text, 1, PackOptions::max_level);
                 }));
  add_threads_option(command, settings->threads);
  command.action = [settings] {
    const auto target = settings->target.value_or(settings->source.native() + ".zst");
    require_separate_files({{"the input", settings->source}}, {{"the output", target}});
    return rewrite(*settings, target, [&](const JobControl& control) {
      pack(settings->source, target, {.level = settings->level, .control = control});
    });
  };
}

void add_unpack(Command& program) {
  const auto settings = std::make_shared<RewriteSettings>();
  Command& command = program.subcommand("unpack", "restore a packed database");
  command.description =
      "Unpacks what pack or the zstd program wrote, and checks the result before it takes its "
      "name. The packed file stays.";
  command.examples = {{"Write 24.tpdb", "pdb-file unpack 24.tpdb.zst"}};
  command.positional("FILE", "a packed database", store(settings->source)).required();
  command.option("-o,--output", "OUT", "the file to write (default: FILE without .zst)",
                 store(settings->target));
  add_threads_option(command, settings->threads);
  command.action = [settings] {
    const auto target = settings->target ? *settings->target : unpacked_name(settings->source);
    require_separate_files({{"the input", settings->source}}, {{"the output", target}});
    return rewrite(*settings, target,
                   [&](const JobControl& control) { unpack(settings->source, target, control); });
  };
}

void add_convert(Command& program) {
  const auto settings = std::make_shared<RewriteSettings>();
  Command& command = program.subcommand("convert", "change a database's encoding");
  command.description =
      "Checks a database and builds the same tables in another encoding, so it needs the time and "
      "memory of a build. OUT may be FILE itself, and is packed if it ends in .zst.";
  command.examples = {{"Get a file that serves dual lookups",
                       "pdb-file convert 15.tpdb --encoding nibble -o 15-nibble.tpdb"}};
  command.positional("FILE", "a database, plain or packed", store(settings->source)).required();
  command
      .option("--encoding", "E", "bit, nibble or byte; for a multi-tile database, trit or byte",
              store(settings->encoding, parse_encoding))
      .required()
      .suggest(encoding_names());
  command.option("-o,--output", "OUT", "the file to write", store(settings->target)).required();
  add_threads_option(command, settings->threads);
  command.option("--memory", "SIZE", "the most memory to use (default: what is free)",
                 store(settings->memory, parse_memory));
  command.action = [settings] {
    const auto target = settings->target.value_or("");
    return rewrite(*settings, target,
                   [&](const JobControl& control) { convert(*settings, target, control); });
  };
}

}  // namespace tilepdb::tools
