#include "tilepdb/cached_database.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cache/cache_folder.hpp"
#include "databases/cache_entry.hpp"
#include "databases/scratch_database.hpp"
#include "shared_build.hpp"
#include "text/figures.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb {
namespace {

using detail::AtomicFile;
using detail::CacheEntry;

/// Gets the databases of one cache entry.
class CacheVisit {
 public:
  CacheVisit(const CachedDatabase& wanted, const OpenOptions& options)
      : entry_(wanted), options_(options) {}

  const CacheEntry& entry() const noexcept { return entry_; }

  Database open() const {
    return or_for_this_run([&] { return open_in_cache(); },
                           [&] { return entry_.affordable_spec(); });
  }

  /// Builds `spec` beside the entry's own file, and keeps it only if its content id is `id`.
  std::optional<Database> rebuild(const Spec& spec, std::string_view id) const {
    const auto in_cache = [&] {
      const CacheEntry::File file{entry_.path_for(detail::spec_key(spec)), detail::spec_key(spec)};
      const detail::CacheLock lock(file.path, options_.control);
      if (auto database = try_open(file)) return *database;
      Database database = build_in_cache(spec, file.path);
      std::error_code ignored;
      if (database.info().id != id) std::filesystem::remove(file.path, ignored);
      return database;
    };
    Database database = or_for_this_run(in_cache, [&] { return spec; });
    return database.info().id == id ? std::optional(std::move(database)) : std::nullopt;
  }

  /// Nothing if the file is missing, damaged or holds something else.
  std::optional<Database> try_open(const CacheEntry::File& file) const {
    try {
      Database database = Database::open(file.path, options_);
      if (detail::spec_key(database.info().spec) == file.key) return database;
    } catch (const DatabaseError&) {
      // It is built again.
    }
    return std::nullopt;
  }

 private:
  void notify(const std::string& notice) const {
    if (options_.control.on_notice) options_.control.on_notice(notice);
  }

  std::optional<Database> try_each(const std::vector<CacheEntry::File>& files) const {
    for (const CacheEntry::File& file : files) {
      if (auto database = try_open(file)) return database;
    }
    return std::nullopt;
  }

  Database open_in_cache() const {
    if (auto database = try_each(entry_.files())) return *database;
    const Spec spec = entry_.affordable_spec();
    const CacheEntry::File file = entry_.file_for(spec);
    const detail::CacheLock lock(entry_.path_without_key(), options_.control);
    const std::vector<CacheEntry::File> present = entry_.files();
    if (auto database = try_each(present)) return *database;
    // These two are not among them if they are smaller than the ideal.
    if (auto database = try_each({file, {entry_.path_without_key(), file.key}})) return *database;
    for (const CacheEntry::File& useless : present) {
      notify(useless.path.string() + " is damaged or out of date");
    }
    return build_in_cache(spec, file.path);
  }

  Database build_in_cache(const Spec& spec, const std::filesystem::path& path) const {
    AtomicFile file(path);
    file.require_space(plan_build(spec).file_bytes);
    announce(spec, "once, in " + path.string());
    detail::build_into(spec, file, {.control = options_.control});
    file.commit();
    return Database::open(path, options_);
  }

  void announce(const Spec& spec, std::string_view where) const {
    notify(fmt::format("building the {} database ({}), {}", entry_.title(),
                       detail::readable_bytes(plan_build(spec).file_bytes), where));
  }

  /// What `in_cache()` gives, unless the cache is full or cannot be written.
  template <typename InCache, typename ChooseSpec>
  Database or_for_this_run(const InCache& in_cache, const ChooseSpec& choose_spec) const {
    std::string obstacle;
    try {
      return in_cache();
    } catch (const InputError& error) {
      obstacle = error.what();
    } catch (const detail::DiskFull& error) {
      obstacle = error.what();
    }
    // If the request itself is at fault, this throws again.
    const Spec spec = choose_spec();
    bool has_room = false;
    try {
      return detail::scratch_database(spec, options_, [&] {
        has_room = true;
        notify(obstacle + "\nThe database will last for this run only.");
        announce(spec, "outside the cache");
      });
    } catch (const detail::DiskFull& error) {
      if (has_room) throw;
      throw detail::DiskFull(
          fmt::format("{}\nNor does it fit outside the cache: {}", obstacle, error.what()));
    }
  }

  CacheEntry entry_;
  const OpenOptions& options_;
};

std::vector<std::filesystem::path> built_databases() {
  try {
    return detail::files_in(cache_folder() / detail::built_subfolder, ".tpdb");
  } catch (const InputError&) {
    return {};  // There is no cache.
  }
}

/// Whether some CachedDatabase opens `file`, whose head says `spec`.
bool is_in_use(const std::filesystem::path& file, const Spec& spec) {
  std::vector<std::string> presets{""};
  for (const Preset& preset : presets_for(spec.goal.size())) {
    const bool can_be_it = preset.spec.kind == spec.kind && preset.spec.metric <= spec.metric;
    if (can_be_it) presets.push_back(preset.name);
  }
  return std::ranges::any_of(presets, [&](const std::string& preset) {
    return CacheEntry({spec.goal, preset, {}, spec.metric}).file_in_use() == file ||
           CacheEntry({spec.goal, preset, spec.encoding, spec.metric}).file_in_use() == file;
  });
}

}  // namespace

bool CachedDatabase::is_built() const {
  const CacheEntry entry(*this);
  try {
    return !entry.file_in_use().empty();
  } catch (const InputError&) {
    return false;  // There is no cache.
  }
}

Database CachedDatabase::open(const OpenOptions& options) const {
  return CacheVisit(*this, options).open();
}

std::vector<std::filesystem::path> stale_databases() {
  std::vector<std::filesystem::path> files = cached_databases();
  std::erase_if(files, [](const std::filesystem::path& file) {
    const std::optional<DatabaseInfo> head = detail::head_of(file);
    if (!head) return false;
    const bool is_copy = file.parent_path().filename() == detail::unpacked_subfolder;
    return is_copy ? file.stem() == head->id : is_in_use(file, head->spec);
  });
  return files;
}

Database detail::open_by_id(const CachedDatabase& wanted, std::string_view id,
                            const OpenOptions& options) {
  const CacheVisit visit(wanted, options);
  if (id.empty()) return visit.open();
  for (const std::filesystem::path& file : built_databases()) {
    const std::optional<DatabaseInfo> head = head_of(file);
    if (!head || head->id != id) continue;
    if (auto database = visit.try_open({file, spec_key(head->spec)})) return *database;
  }
  Database current = visit.open();
  if (current.info().id == id || !wanted.preset.empty() || wanted.metric != Metric::single)
    return current;
  for (int choice = 0; auto spec = released_default({visit.entry().goal()}, choice); ++choice) {
    if (wanted.encoding) spec->encoding = wanted.encoding;
    if (spec_key(*spec) == spec_key(current.info().spec)) continue;
    if (auto database = visit.rebuild(*spec, id)) return *database;
  }
  return current;
}

}  // namespace tilepdb
