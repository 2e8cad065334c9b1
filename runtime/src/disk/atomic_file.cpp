#include "disk/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <xxhash.h>

#include <cerrno>
#include <random>
#include <string_view>

#include <sys/mman.h>
#include <sys/xattr.h>
#include <chrono>
#include <fstream>
#include <optional>
#include <tuple>
#include "disk/file_status.hpp"
#include "machine/control_groups.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

// A writer holds a lock on its hidden file, which the system drops when the writer dies. On some
// NFS and Lustre mounts other machines do not see that lock, so the name says whose it is.
constexpr std::string_view hidden_prefix = ".tilepdb-";
constexpr std::string_view hidden_suffix = ".partial";
constexpr std::chrono::days longest_silence{7};
constexpr mode_t new_file_mode = 0666;

/// Locks belong to a running kernel, which its boot id tells apart better than a host name does.
const std::string& own_hidden_prefix() {
  static const std::string prefix = [] {
    std::string machine;
    if (!(std::ifstream("/proc/sys/kernel/random/boot_id") >> machine)) {
      machine.resize(256);
      ::gethostname(machine.data(), machine.size());
    }
    return fmt::format("{}{:016x}-", hidden_prefix, XXH3_64bits(machine.data(), machine.size()));
  }();
  return prefix;
}

std::filesystem::path new_hidden_name(const std::filesystem::path& folder) {
  std::random_device random;
  return folder /
         fmt::format("{}{:08x}{:08x}{}", own_hidden_prefix(), random(), random(), hidden_suffix);
}

bool is_long_silent(const std::filesystem::path& path) {
  std::error_code error;
  const auto written = std::filesystem::last_write_time(path, error);
  return !error && written < std::filesystem::file_time_type::clock::now() - longest_silence;
}

std::optional<std::uint64_t> mount_of(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_PATH | O_CLOEXEC));
  return keyed_number(fmt::format("/proc/self/fdinfo/{}", file.get()), "mnt_id:");
}

/// Unlike `canonical`, this follows a link to a file that does not exist yet.
std::filesystem::path follow_links(const std::filesystem::path& name) {
  constexpr int most_links = 40;
  std::error_code error;
  std::filesystem::path path = std::filesystem::absolute(name, error);
  for (int links = 0; links < most_links; ++links) {
    const std::filesystem::path next = std::filesystem::read_symlink(path, error);
    if (error) break;
    // /dev/stdout may lead to a log that is being appended to, which must not be replaced.
    if (std::filesystem::canonical(path.parent_path(), error).native().starts_with("/proc/")) {
      throw InputError(fmt::format("cannot write {}: it is an open stream. Name an ordinary file",
                                   name.string()));
    }
    path = path.parent_path() / next;
  }
  return path;
}

/// In a folder such as /tmp anyone may create a file, but not replace another user's.
bool is_guarded_by_sticky_folder(const struct stat& file, const std::filesystem::path& folder) {
  struct stat status {};
  const uid_t user = ::geteuid();
  return ::stat(folder.c_str(), &status) == 0 && (status.st_mode & S_ISVTX) != 0 && user != 0 &&
         user != file.st_uid && user != status.st_uid;
}

}  // namespace

void remove_abandoned_files(const std::filesystem::path& folder) {
  for (const std::filesystem::path& path : files_in(folder, hidden_suffix)) {
    const std::string name = path.filename();
    if (!name.starts_with(hidden_prefix)) continue;
    if (!name.starts_with(own_hidden_prefix()) && !is_long_silent(path)) continue;
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    if (file && ::flock(file.get(), LOCK_SH | LOCK_NB) == 0) ::unlink(path.c_str());
  }
}

AtomicFile::AtomicFile(std::filesystem::path target, Staging staging)
    : name_(std::move(target)), target_(follow_links(name_)) {
  if (name_.empty()) throw InputError("the name of the file to write is empty");
  struct stat old {};
  const bool exists = ::stat(name_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists) require_replaceable(old);
  open(staging);
  if (!exists) return;
  copy_access(name_);
  // Only root may give a file away.
  std::ignore = ::fchown(file_.get(), old.st_uid, static_cast<gid_t>(-1));
}

AtomicFile::AtomicFile(const std::filesystem::path& name, Scratch scratch) {
  std::error_code missing;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(missing);
  name_ = target_ = (missing ? "/tmp" : folder) / name;
  try {
    open(Staging::unnamed);
    if (!hidden_.empty()) ::chmod(hidden_.c_str(), S_IRUSR | S_IWUSR);
    require_space(scratch.bytes);
  } catch (const Error&) {
    if (!hidden_.empty()) ::unlink(std::exchange(hidden_, {}).c_str());
    // The work that fills the file needs memory too.
    if (scratch.bytes > available_memory() / 3) throw;
    file_ = Descriptor(::memfd_create("tilepdb", MFD_CLOEXEC));
    if (!file_) throw;
    name_ = name;
  }
}

void AtomicFile::require_replaceable(const struct stat& old) const {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("cannot write {}: {}", name_.string(), why));
  };
  if (S_ISDIR(old.st_mode)) refuse("it is a folder. Name an ordinary file");
  if (!S_ISREG(old.st_mode)) refuse("it is a device or a pipe. Name an ordinary file");
  const std::filesystem::path folder = target_.parent_path();
  if (is_guarded_by_sticky_folder(old, folder)) fail(EPERM);
  if (mount_of(target_) != mount_of(folder)) {
    refuse(
        "it is mounted on its own, so it cannot be replaced in one step. Mount its folder "
        "instead, or name another file");
  }
  if (::faccessat(AT_FDCWD, folder.c_str(), W_OK, AT_EACCESS) != 0) fail(errno);
  // Renaming asks only the folder. The mode is looked at too, since root passes every check.
  if ((old.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0 ||
      ::faccessat(AT_FDCWD, target_.c_str(), W_OK, AT_EACCESS) != 0) {
    refuse("it is read-only. Make it writable, remove it, or name another file");
  }
}

void AtomicFile::open(Staging staging) {
  remove_abandoned_files(target_.parent_path());
  if (staging == Staging::unnamed) open_unnamed();
  if (!file_) open_hidden();
}

void AtomicFile::copy_access(const std::filesystem::path& source) {
  struct stat status {};
  if (::stat(source.c_str(), &status) != 0) return;
  mode_t mode = status.st_mode & ACCESSPERMS;
  const bool has_group = ::fchown(file_.get(), static_cast<uid_t>(-1), status.st_gid) == 0;
  // What one group was allowed must not pass to another.
  if (!has_group) mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
  ::fchmod(file_.get(), mode);
  // With an access control list, the group's bits are only the most that its entries may grant.
  constexpr const char* list_name = "system.posix_acl_access";
  std::vector<char> list(std::size_t{1} << 16);
  const ssize_t length = ::getxattr(source.c_str(), list_name, list.data(), list.size());
  if (length > 0 && has_group) ::fsetxattr(file_.get(), list_name, list.data(), length, 0);
}

AtomicFile::~AtomicFile() {
  if (!hidden_.empty()) ::unlink(hidden_.c_str());
}

void AtomicFile::open_unnamed() {
  file_ = Descriptor(
      ::open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, new_file_mode));
  // Without /proc the file could never be given a name.
  if (file_ && !file_.is_at(staged_path())) file_ = Descriptor();
  if (file_) ::flock(file_.get(), LOCK_EX);
}

void AtomicFile::open_hidden() {
  // Another writer may take the file for abandoned in the moment before it is locked.
  do {
    hidden_ = new_hidden_name(target_.parent_path());
    const int number =
        ::open(hidden_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, new_file_mode);
    if (number < 0) fail(errno);
    file_ = Descriptor(number);
    ::flock(file_.get(), LOCK_EX);
  } while (::access(hidden_.c_str(), F_OK) != 0 && errno == ENOENT);
}

void AtomicFile::fail(int error) const {
  const std::string cause =
      fmt::format("cannot write {}: {}", name_.string(), std::generic_category().message(error));
  switch (error) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      throw DiskFull(cause + ". Free some space, or choose another disk");
    case ENOENT:
      throw InputError(fmt::format("cannot write {}: the folder {} does not exist. Create it first",
                                   name_.string(), target_.parent_path().string()));
    case EACCES:
    case EPERM:
    case EROFS:
      throw InputError(cause + ". Choose a folder that you can write to");
    default:
      throw InputError(cause);
  }
}

// Passing this limit raises a signal that ends the process, so it is checked beforehand.
void AtomicFile::require_length_allowed(std::uint64_t bytes) const {
  rlimit limit{};
  if (::getrlimit(RLIMIT_FSIZE, &limit) != 0 || bytes <= limit.rlim_cur) return;
  throw DiskFull(
      fmt::format("cannot write {}: it needs at least {}, and files are limited to {}. Raise the "
                  "limit with ulimit -f",
                  name_.string(), readable_bytes(bytes), readable_bytes(limit.rlim_cur)));
}

void AtomicFile::require_space(std::uint64_t bytes) const {
  require_length_allowed(bytes);
  struct statvfs disk {};
  // Some network and user-space file systems report no size at all.
  if (::fstatvfs(file_.get(), &disk) != 0 || disk.f_blocks == 0) return;
  const std::uint64_t room = std::uint64_t{disk.f_bavail} * disk.f_frsize;
  if (bytes <= room) return;
  throw DiskFull(
      fmt::format("cannot write {}: it needs {}, and the disk has {} free. Free some space, or "
                  "choose another disk",
                  name_.string(), readable_bytes(bytes), readable_bytes(room)));
}

void AtomicFile::resize(std::uint64_t bytes) {
  require_length_allowed(bytes);
  while (::ftruncate(file_.get(), static_cast<off_t>(bytes)) != 0) {
    if (errno != EINTR) fail(errno);
  }
}

void AtomicFile::write(std::uint64_t offset, std::span<const std::byte> bytes) {
  require_length_allowed(offset + bytes.size());
  while (!bytes.empty()) {
    const ssize_t done =
        ::pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) fail(done < 0 ? errno : ENOSPC);
    offset += done;
    bytes = bytes.subspan(done);
  }
}

void AtomicFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t done =
        ::pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) fail(done < 0 ? errno : ENODATA);
    offset += done;
    bytes = bytes.subspan(done);
  }
}

void AtomicFile::start_sync(std::uint64_t offset, std::uint64_t bytes) {
  // Only a hint: any failure shows again in `commit`.
  ::sync_file_range(file_.get(), static_cast<off_t>(offset), static_cast<off_t>(bytes),
                    SYNC_FILE_RANGE_WRITE);
}

std::filesystem::path AtomicFile::staged_path() const {
  if (!hidden_.empty()) return hidden_;
  return fmt::format("/proc/self/fd/{}", file_.get());
}

void AtomicFile::commit() {
  if (::fsync(file_.get()) != 0) fail(errno);
  const std::filesystem::path folder = target_.parent_path();
  if (hidden_.empty()) {
    // A link cannot replace a file, so the content passes through a hidden name.
    std::filesystem::path name = new_hidden_name(folder);
    if (::linkat(AT_FDCWD, staged_path().c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail(errno);
    }
    hidden_ = std::move(name);
  }
  if (::rename(hidden_.c_str(), target_.c_str()) != 0) fail(errno);
  hidden_.clear();
  // Not every folder can be synced. A crash may then bring back the old file, still whole.
  const Descriptor entries(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (entries) ::fsync(entries.get());
}

}  // namespace tilepdb::detail
