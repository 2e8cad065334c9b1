#include <fmt/format.h>

#include <array>
#include <fstream>

#include "archive/packed_file.hpp"
#include "cache/cache_folder.hpp"
#include "cache/verification_record.hpp"
#include "file/database_file.hpp"
#include "file/file_errors.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/cache.hpp"

namespace tilepdb {
namespace {

using detail::AtomicFile;
using detail::DatabaseFile;
using detail::FileBytes;
using detail::FileStamp;
using detail::PackedFile;

/// A packed file on its way to being a Database, which keeps the packed file's name for messages.
class PackedOpening {
 public:
  PackedOpening(const std::filesystem::path& path, const OpenOptions& options)
      : path_(path), options_(options), stamp_(FileStamp::of(path)), packed_(path) {}

  Database through_cache() const {
    try {
      const std::filesystem::path copy =
          cache_folder() / detail::unpacked_subfolder / (id() + ".tpdb");
      if (auto database = open_copy(copy)) return *database;
      const detail::CacheLock lock(copy, options_.control);
      if (auto database = open_copy(copy)) return *database;
      AtomicFile file(copy);
      Database database = unpack_into(file);
      file.commit();
      if (FileStamp::of(path_) == stamp_) detail::remember_verified(stamp_, id());
      return database;
    } catch (const InputError&) {
      return through_temporary_file();
    } catch (const detail::DiskFull& error) {
      return through_temporary_file(
          fmt::format("{}\nThe unpacked copy will last for this run only.", error.what()));
    }
  }

  /// Any `notice` is given once there is room.
  Database through_temporary_file(std::string_view notice = {}) const {
    AtomicFile never_committed(id() + ".tpdb", AtomicFile::Scratch{packed_.info().bytes});
    never_committed.require_space(packed_.info().bytes);
    if (!notice.empty() && options_.control.on_notice) options_.control.on_notice(notice);
    return unpack_into(never_committed);
  }

 private:
  const std::string& id() const { return packed_.info().id; }

  Database unpack_into(AtomicFile& file) const {
    packed_.unpack(file, options_.control);
    const auto load = options_.in_memory ? FileBytes::read : FileBytes::map;
    return DatabaseFile::adopt(path_, load(file.staged_path(), file.name()));
  }

  std::optional<Database> open_copy(const std::filesystem::path& copy) const {
    // A good copy would hide damage to a packed file that has not been read through yet.
    if (options_.verify != Verify::never && !detail::was_verified(stamp_, id())) return {};
    try {
      const Database database = Database::open(copy, options_);
      if (database.info().id != id()) return {};
      return DatabaseFile::adopt(path_, DatabaseFile::of(database).content());
    } catch (const DatabaseError&) {
      return {};  // A missing or damaged copy is made again.
    }
  }

  const std::filesystem::path& path_;
  const OpenOptions& options_;
  FileStamp stamp_;
  PackedFile packed_;
};

}  // namespace

bool is_packed(const std::filesystem::path& path) {
  // Opening a pipe would wait for a writer.
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return false;
  std::array<std::byte, 4> start{};
  std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(start.data()), start.size());
  return detail::starts_like_zstd(start);
}

void unpack(const std::filesystem::path& source, const std::filesystem::path& target,
            const JobControl& control) {
  if (!is_packed(source)) {
    describe(source);  // If it is no database at all, say that instead.
    throw InputError(fmt::format("{} is not packed. Use it as it is", source.string()));
  }
  const PackedFile packed(source);
  AtomicFile file(target);
  file.copy_access(source);
  packed.unpack(file, control);
  file.commit();
}

Database open_any(const std::filesystem::path& path, const OpenOptions& options) {
  return is_packed(path) ? PackedOpening(path, options).through_cache()
                         : Database::open(path, options);
}

DatabaseInfo describe(const std::filesystem::path& path) {
  if (!is_packed(path)) return Database::open(path, {.verify = Verify::never}).info();
  const PackedFile packed(path);
  // A packed file's length says nothing, so only reading it shows that it is cut short.
  constexpr std::uint64_t instantly_unpacked_bytes = 8 << 20;
  if (packed.info().bytes <= instantly_unpacked_bytes) packed.check_frames();
  return packed.info();
}

Database open_verified(const std::filesystem::path& path, const JobControl& control) {
  if (is_packed(path)) return PackedOpening(path, {.control = control}).through_temporary_file();
  return Database::open(path, {.verify = Verify::always, .control = control});
}

}  // namespace tilepdb
