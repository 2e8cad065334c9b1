#include "tilepdb/cache.hpp"

#include <fmt/format.h>

#include <memory>

#include <algorithm>
#include "common/program.hpp"
#include "common/text.hpp"
#include "common/values.hpp"
#include "pdb-file/commands.hpp"
#include "text/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/cached_database.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

/// Another process may remove a file of the cache at any moment.
std::uint64_t bytes_if_present(const std::filesystem::path& file) {
  std::error_code error;
  const std::uint64_t bytes = std::filesystem::file_size(file, error);
  return error ? 0 : bytes;
}

std::string cache_total(const std::vector<std::filesystem::path>& files, bool are_stale) {
  std::uint64_t bytes = 0;
  for (const auto& file : files) bytes += bytes_if_present(file);
  return fmt::format("{} {}database{}, {}", files.size(), are_stale ? "stale " : "",
                     files.size() == 1 ? "" : "s", detail::readable_bytes(bytes));
}

std::string summary_or_fault(const std::filesystem::path& file) {
  try {
    return info_summary(describe(file));
  } catch (const DatabaseError&) {
    return "cannot be read";
  }
}

void list_cached_files(bool only_stale) {
  const std::vector<std::filesystem::path> stale = stale_databases();
  const std::vector<std::filesystem::path> files = only_stale ? stale : cached_databases();
  fmt::print("{}: {}\n", printable(cache_folder().string()), cache_total(files, only_stale));
  for (const auto& file : files) {
    fmt::print("  {:>9}  {}  ({}){}\n", detail::readable_bytes(bytes_if_present(file)),
               printable(file.lexically_relative(cache_folder()).string()), summary_or_fault(file),
               std::ranges::count(stale, file) > 0 ? "  stale" : "");
  }
  for (const auto& file :
       only_stale ? std::vector<std::filesystem::path>{} : cached_walking_tables()) {
    fmt::print("  {:>9}  {}  (walking distances, for deep boards)\n",
               detail::readable_bytes(bytes_if_present(file)),
               printable(file.lexically_relative(cache_folder()).string()));
  }
  if (stale.empty()) return;
  fmt::print("To remove {}: pdb-file cache clear --stale\n", cache_total(stale, true));
}

void clear_cached_files(bool only_stale) {
  const std::vector<std::filesystem::path> files =
      only_stale ? stale_databases() : cached_databases();
  const std::string total = cache_total(files, only_stale);
  if (only_stale) {
    for (const auto& file : files) std::filesystem::remove(file);
  } else {
    clear_cache();
  }
  fmt::print("{}: removed {}\n", printable(cache_folder().string()), total);
}

}  // namespace

void add_cache(Command& program) {
  struct Settings {
    bool clears = false;
    bool only_stale = false;
  };
  const auto settings = std::make_shared<Settings>();
  Command& command = program.subcommand("cache", "list or clear the cached databases");
  command.description =
      "pdb-solve keeps the databases that it builds or unpacks in $TILEPDB_CACHE, else "
      "$XDG_CACHE_HOME/tilepdb, else ~/.cache/tilepdb. Clearing removes those and the record of "
      "checked files. They are made again when needed, and running solvers are not disturbed.";
  command.examples = {{"See what is cached", "pdb-file cache"},
                      {"Remove what an upgrade left behind", "pdb-file cache clear --stale"},
                      {"Get all the space back", "pdb-file cache clear"}};
  const std::vector<std::string> actions{"list", "clear"};
  command
      .positional("ACTION", "list (the default) or clear",
                  store(settings->clears,
                        [actions](const std::string& text) {
                          return actions[parse_choice(text, actions)] == "clear";
                        }))
      .suggest(actions);
  command.flag("--stale",
               "only the databases that this release would not use, such as an earlier default",
               settings->only_stale);
  command.action = [settings] {
    (settings->clears ? clear_cached_files : list_cached_files)(settings->only_stale);
    return exit_code::done;
  };
}

}  // namespace tilepdb::tools
