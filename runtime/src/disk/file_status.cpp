#include "disk/file_status.hpp"

#include <fcntl.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <ctime>
#include <thread>

namespace tilepdb::detail {
namespace {

constexpr std::uint64_t nanoseconds_per_second = 1'000'000'000;

std::uint64_t in_nanoseconds(const timespec& time) {
  return static_cast<std::uint64_t>(time.tv_sec) * nanoseconds_per_second + time.tv_nsec;
}

/// The coarsest step that a file system which wrote `time` may have: FAT's is two seconds, and
/// exFAT's a hundredth of one.
std::uint64_t timestamp_step(std::uint64_t time) {
  if (time % nanoseconds_per_second == 0) return 2 * nanoseconds_per_second;
  std::uint64_t step = 1;
  while (time % (step * 10) == 0) step *= 10;
  return step;
}

bool has_ticked(std::uint64_t now, std::uint64_t since) {
  return now >= since + timestamp_step(since);
}

template <typename Examine>
FileStamp stamp_by(Examine examine) {
  // No later change can be dated before `now`.
  const std::uint64_t now = file_clock();
  struct stat status {};
  if (examine(status) != 0) return {.stale = errno == ESTALE};
  const std::uint64_t modified = in_nanoseconds(status.st_mtim);
  const std::uint64_t changed = in_nanoseconds(status.st_ctim);
  return {.device = status.st_dev,
          .inode = status.st_ino,
          .size = static_cast<std::uint64_t>(status.st_size),
          .modified = modified,
          .changed = changed,
          .settled = has_ticked(now, changed),
          .touched = modified == changed && in_nanoseconds(status.st_atim) == changed};
}

/// As fstat, but past the attributes that a network file system's client keeps.
int stat_afresh(const Descriptor& file, struct stat& status) {
  struct statx fresh {};
  if (::statx(file.get(), "", AT_EMPTY_PATH | AT_STATX_FORCE_SYNC, STATX_BASIC_STATS, &fresh) !=
      0) {
    // Old kernels lack the call, and some containers forbid it.
    const bool is_missing = errno == ENOSYS || errno == EINVAL || errno == EPERM;
    return is_missing ? ::fstat(file.get(), &status) : -1;
  }
  const auto time = [](const statx_timestamp& stamp) {
    return timespec{stamp.tv_sec, stamp.tv_nsec};
  };
  status.st_dev = makedev(fresh.stx_dev_major, fresh.stx_dev_minor);
  status.st_ino = fresh.stx_ino;
  status.st_size = static_cast<off_t>(fresh.stx_size);
  status.st_atim = time(fresh.stx_atime);
  status.st_mtim = time(fresh.stx_mtime);
  status.st_ctim = time(fresh.stx_ctime);
  return 0;
}

}  // namespace

std::uint64_t file_clock() noexcept {
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME_COARSE, &now);
  return in_nanoseconds(now);
}

FileStamp FileStamp::of(const std::filesystem::path& path) noexcept {
  return stamp_by([&](struct stat& status) { return ::stat(path.c_str(), &status); });
}

FileStamp FileStamp::of(const Descriptor& file) noexcept {
  return stamp_by([&](struct stat& status) { return stat_afresh(file, status); });
}

FileStamp FileStamp::last_known(const Descriptor& file) noexcept {
  return stamp_by([&](struct stat& status) { return ::fstat(file.get(), &status); });
}

FileStamp FileStamp::once_settled(const Descriptor& file) noexcept {
  FileStamp stamp = of(file);
  if (stamp.settled || stamp == FileStamp{}) return stamp;
  // A server's clock may be far ahead of ours, but it too will have ticked after this long.
  constexpr std::chrono::milliseconds longest_tick{10};
  const auto end = std::chrono::steady_clock::now() + longest_tick +
                   std::chrono::nanoseconds(timestamp_step(stamp.changed));
  while (!stamp.settled && std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(std::chrono::microseconds(500));
    stamp.settled = has_ticked(file_clock(), stamp.changed);
  }
  return stamp;
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            std::string_view suffix) {
  std::error_code ignored;
  return files_in(folder, suffix, ignored);
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            std::string_view suffix, std::error_code& error) {
  error.clear();
  const auto note = [&](std::error_code fault) {
    if (fault && fault != std::errc::no_such_file_or_directory) error = fault;
  };
  std::vector<std::filesystem::path> files;
  std::error_code listing;
  for (std::filesystem::directory_iterator entry(folder, listing), end; !listing && entry != end;
       entry.increment(listing)) {
    if (!entry->path().native().ends_with(suffix)) continue;
    std::error_code looking;
    if (std::filesystem::is_regular_file(entry->path(), looking)) files.push_back(entry->path());
    note(looking);
  }
  note(listing);
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace tilepdb::detail
