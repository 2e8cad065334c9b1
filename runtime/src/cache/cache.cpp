#include "tilepdb/cache.hpp"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include <fcntl.h>
#include <sys/file.h>
#include <cerrno>
#include <chrono>
#include <thread>
#include "cache/cache_folder.hpp"
#include "disk/atomic_file.hpp"
#include "disk/file_status.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace {

constexpr std::array database_subfolders{detail::built_subfolder, detail::unpacked_subfolder};

std::filesystem::path path_from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::filesystem::path home_folder() {
  if (auto home = path_from_environment("HOME"); !home.empty()) return home;
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 4096> strings{};
  ::getpwuid_r(::geteuid(), &entry, strings.data(), strings.size(), &found);
  if (found != nullptr && *found->pw_dir != '\0') return found->pw_dir;
  throw InputError("there is no home folder for the cache. Set TILEPDB_CACHE to a folder");
}

std::vector<std::filesystem::path> cached_files(std::string_view subfolder,
                                                std::string_view suffix) {
  const std::filesystem::path folder = cache_folder() / subfolder;
  std::error_code error;
  std::vector<std::filesystem::path> files = detail::files_in(folder, suffix, error);
  if (!error) return files;
  throw InputError(
      fmt::format("cannot read the cache {}: {}. Set TILEPDB_CACHE to a folder that you can read",
                  folder.string(), error.message()));
}

void remove_cached_files(const std::vector<std::filesystem::path>& files) {
  for (const std::filesystem::path& file : files) {
    std::error_code error;
    std::filesystem::remove(file, error);
    if (error)
      throw InputError(fmt::format("cannot remove {}: {}", file.string(), error.message()));
  }
}

}  // namespace

std::filesystem::path cache_folder() {
  if (auto folder = path_from_environment("TILEPDB_CACHE"); !folder.empty()) return folder;
  // The XDG specification has relative paths ignored.
  if (const auto base = path_from_environment("XDG_CACHE_HOME"); base.is_absolute()) {
    return base / "tilepdb";
  }
  return home_folder() / ".cache" / "tilepdb";
}

std::vector<std::filesystem::path> cached_databases() {
  std::vector<std::filesystem::path> databases;
  for (const std::string_view subfolder : database_subfolders) {
    const auto files = cached_files(subfolder, ".tpdb");
    databases.insert(databases.end(), files.begin(), files.end());
  }
  return databases;
}

std::vector<std::filesystem::path> cached_walking_tables() {
  return cached_files(detail::walking_subfolder, detail::walking_suffix);
}

void clear_cache() {
  remove_cached_files(cached_walking_tables());
  remove_cached_files(cached_databases());
  remove_cached_files(cached_files(detail::verified_subfolder, detail::record_suffix));
  remove_cached_files(cached_files(detail::defaults_subfolder, detail::default_key_suffix));
  for (const std::string_view subfolder : database_subfolders) {
    detail::remove_abandoned_files(cache_folder() / subfolder);
  }
}

}  // namespace tilepdb

namespace tilepdb::detail {

std::error_code make_cache_subfolder(const std::filesystem::path& subfolder) {
  std::filesystem::path parent;
  for (const std::filesystem::path& part : subfolder.parent_path()) {
    parent /= part;
    std::error_code error;
    if (std::filesystem::exists(parent, error)) continue;
    if (::mkdir(parent.c_str(), S_IRWXU) != 0 && errno != EEXIST) {
      return {errno, std::generic_category()};
    }
  }
  struct stat status {};
  ::stat(parent.c_str(), &status);
  if (::mkdir(subfolder.c_str(), (status.st_mode & ACCESSPERMS) | S_IRWXU) != 0 &&
      errno != EEXIST) {
    return {errno, std::generic_category()};
  }
  return {};
}

CacheLock::CacheLock(const std::filesystem::path& file, const JobControl& control)
    : path_(file.native() + ".lock") {
  std::error_code error = make_cache_subfolder(file.parent_path());
  const std::string activity =
      fmt::format("Waiting for another process to make {}", file.filename().string());
  while (true) {
    const int number = ::open(path_.c_str(), O_CREAT | O_RDWR | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (number < 0) {
      if (!error) error.assign(errno, std::generic_category());
      throw InputError(fmt::format(
          "cannot write to the cache {}: {}. Set TILEPDB_CACHE to a folder that you can write to",
          file.parent_path().string(), error.message()));
    }
    lock_ = Descriptor(number);
    if (::flock(lock_.get(), LOCK_EX | LOCK_NB) == 0) {
      // The previous holder may have removed the file that was just locked.
      if (lock_.is_at(path_)) return;
      continue;
    }
    // Without locks the work may be done twice, which is safe since files are replaced whole.
    if (errno != EWOULDBLOCK && errno != EINTR) return;
    if (control.stop.stop_requested()) {
      throw LimitError(fmt::format("stopped while waiting for {}", file.string()));
    }
    if (control.on_progress) control.on_progress({activity, 0});
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

CacheLock::~CacheLock() { ::unlink(path_.c_str()); }

}  // namespace tilepdb::detail
