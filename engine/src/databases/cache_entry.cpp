#include "databases/cache_entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <mutex>

#include "cache/cache_folder.hpp"
#include "disk/atomic_file.hpp"
#include "disk/file_status.hpp"
#include "file/checksum.hpp"
#include "file/description.hpp"
#include "index/encodings.hpp"
#include "machine/resources.hpp"
#include "preset/partition_pool.hpp"
#include "text/figures.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::uint64_t plentiful_memory = std::uint64_t{1} << 60;
constexpr std::size_t key_digits = 16;

/// The goal that stands for all those that one database serves: at least as wide as high, with the
/// tiles in order and the blank as near the last cell as turning and mirroring can bring it.
Board representative(const Board& goal) {
  Size size = goal.size();
  const auto from_edge = [](int place, int side) { return std::min(place, side - 1 - place); };
  int across = from_edge(goal.blank() % size.width, size.width);
  int down = from_edge(goal.blank() / size.width, size.height);
  if (size.width < size.height || (size.width == size.height && across < down)) {
    size = size.transposed();
    std::swap(across, down);
  }
  return numbered_around(size, size.cells() - 1 - down * size.width - across);
}

std::string key_of_text(std::string_view text) {
  return fmt::format("{:0{}x}", checksum(std::as_bytes(std::span(text))), key_digits);
}

/// Changes whenever the default for `size` may have. Reading the presets is slow enough to show in
/// opening a database, so it is done once.
std::string key_of_rules(Size size) {
  static std::mutex mutex;
  static std::map<std::string, std::string> known;
  const std::scoped_lock lock(mutex);
  std::string& key = known[to_string(size)];
  if (!key.empty()) return key;
  std::string rules(default_rules_key);
  for (const Preset& preset : presets_for(size)) {
    if (preset.is_default) rules += spec_key(preset.spec);
  }
  return key = key_of_text(rules);
}

void write_note(const std::filesystem::path& path, std::string_view text) {
  if (make_cache_subfolder(path.parent_path())) return;
  try {
    AtomicFile file(path);
    file.write(0, std::as_bytes(std::span(text)));
    file.commit();
  } catch (const Error&) {
    // The next process simply chooses again.
  }
}

}  // namespace

std::string spec_key(const Spec& spec) {
  // The version tells the metrics apart.
  std::string text =
      fmt::format("{} {} {} {} {}", format_version_for(spec.metric), to_string(spec.goal),
                  to_string(spec.kind), spec.classic, to_string(encoding_of(spec)));
  for (const Partition& partition : spec.partitions) {
    if (spec.kind == Kind::full) break;
    for (Pattern pattern : partition) {
      std::ranges::sort(pattern);
      text += fmt::format(" {}", joined(pattern, ","));
    }
    // How other kinds group their patterns makes no difference.
    if (spec.kind == Kind::disjoint) text += ';';
  }
  return key_of_text(text);
}

std::optional<DatabaseInfo> head_of(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  const auto first_bytes = [&](std::uint64_t count) {
    std::vector<std::byte> bytes(count);
    stream.seekg(0).read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
    bytes.resize(stream.gcount());
    return bytes;
  };
  try {
    const std::string& name = file.native();
    return read_description(first_bytes(head_bytes(first_bytes(header_bytes), name)), name).info;
  } catch (const DatabaseError&) {
    return std::nullopt;
  }
}

CacheEntry::CacheEntry(const CachedDatabase& wanted)
    : wanted_(wanted), goal_(representative(wanted.goal)) {
  const Size size = goal_.size();
  // Looking the preset up first keeps a user's text out of the path.
  stem_ = fmt::format("{}-{}", to_string(size),
                      wanted.preset.empty() ? "default" : find_preset(size, wanted.preset).name);
  if (wanted.metric != Metric::single) stem_ += "-metric-multi";
  if (goal_.blank() != size.cells() - 1) stem_ += fmt::format("-blank-{}", goal_.blank());
  if (wanted.encoding) stem_ += fmt::format("-{}", to_string(*wanted.encoding));
}

std::string CacheEntry::title() const {
  return fmt::format("{} {}{}", wanted_.preset.empty() ? "default" : wanted_.preset,
                     to_string(goal_.size()),
                     wanted_.metric == Metric::single ? "" : " multi-tile");
}

std::filesystem::path CacheEntry::path_without_key() const {
  return cache_folder() / built_subfolder / (stem_ + ".tpdb");
}

std::filesystem::path CacheEntry::path_for(const std::string& key) const {
  return cache_folder() / built_subfolder / fmt::format("{}-{}.tpdb", stem_, key);
}

Spec CacheEntry::spec(std::uint64_t memory) const {
  SpecRequest request{{.goal = goal_, .encoding = wanted_.encoding, .metric = wanted_.metric}};
  if (!wanted_.preset.empty()) request.preset = wanted_.preset;
  return resolve_spec(request, {memory});
}

std::filesystem::path CacheEntry::note_path() const {
  return cache_folder() / defaults_subfolder /
         fmt::format("{}-{}{}", stem_, key_of_rules(goal_.size()), default_key_suffix);
}

CacheEntry::Ideal CacheEntry::choose_ideal() const {
  const Spec chosen = spec(plentiful_memory);
  if (!wanted_.preset.empty()) return {spec_key(chosen)};
  const BuildPlan plan = plan_build(chosen, {plentiful_memory});
  Ideal result{spec_key(chosen), std::max(plan.memory_bytes, plan.file_bytes)};
  write_note(note_path(), fmt::format("{} {}\n", result.key, result.memory));
  return result;
}

CacheEntry::Ideal CacheEntry::ideal() const {
  if (!wanted_.preset.empty()) return choose_ideal();
  Ideal noted;
  std::ifstream note(note_path());
  note.imbue(std::locale::classic());
  if (note >> noted.key >> noted.memory && noted.key.size() == key_digits) return noted;
  // Where no note can be written, a process at least chooses only once.
  static std::mutex mutex;
  static std::map<std::string, Ideal> chosen;
  const std::scoped_lock lock(mutex);
  if (!chosen.contains(stem_)) chosen[stem_] = choose_ideal();
  return chosen[stem_];
}

std::vector<CacheEntry::File> CacheEntry::files() const {
  std::vector<std::filesystem::path> present = files_in(cache_folder() / built_subfolder, ".tpdb");
  std::erase_if(present, [&](const std::filesystem::path& path) {
    return !path.filename().native().starts_with(stem_);
  });
  if (present.empty()) return {};

  const Ideal best = ideal();
  std::vector<File> found;
  for (const std::filesystem::path& path : {path_for(best.key), path_without_key()}) {
    if (std::ranges::count(present, path) > 0) found.push_back({path, best.key});
  }
  const std::string stand_in = fmt::format("{}-{}-small-", stem_, best.key);
  for (const std::filesystem::path& path : present) {
    const std::string name = path.stem();
    if (name.starts_with(stand_in) && available_memory() < best.memory) {
      found.push_back({path, name.substr(stand_in.size())});
    }
  }
  return found;
}

std::filesystem::path CacheEntry::file_in_use() const {
  for (const File& file : files()) {
    const std::optional<DatabaseInfo> head = head_of(file.path);
    if (head && spec_key(head->spec) == file.key) return file.path;
  }
  return {};
}

// It chooses afresh, which also mends a note that is wrong.
CacheEntry::File CacheEntry::file_for(const Spec& affordable) const {
  const std::string best = choose_ideal().key;
  const std::string key = spec_key(affordable);
  return {path_for(key == best ? key : fmt::format("{}-small-{}", best, key)), key};
}

}  // namespace tilepdb::detail
