#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <tuple>
#include <vector>

#include "disk/descriptor.hpp"

namespace tilepdb::detail {

/// What changes whenever a file is written or replaced. Times are in nanoseconds. It is all zero if
/// the file cannot be examined.
struct FileStamp {
  /// Take it before reading the file.
  static FileStamp of(const std::filesystem::path& path) noexcept;
  /// On a network file system, this asks the server.
  static FileStamp of(const Descriptor& file) noexcept;
  /// This does not, so another machine's change may take a minute to show.
  static FileStamp last_known(const Descriptor& file) noexcept;
  /// Returns only once any further change would give another stamp. For a file that has just been
  /// written, that is the next tick of the file system's clock.
  static FileStamp once_settled(const Descriptor& file) noexcept;

  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  std::uint64_t size = 0;
  std::uint64_t modified = 0;
  std::uint64_t changed = 0;
  /// Whether the file system's clock had ticked since the last change. If not, a further change
  /// might leave the stamp as it is.
  bool settled = false;
  /// Whether the last change set all of the file's times to the present, as `touch` does.
  bool touched = false;
  /// Whether it cannot be examined because another machine has removed it from its server.
  bool stale = false;

  friend bool operator==(const FileStamp& left, const FileStamp& right) noexcept {
    return std::tie(left.device, left.inode, left.size, left.modified, left.changed) ==
           std::tie(right.device, right.inode, right.size, right.modified, right.changed);
  }
};

/// The clock that dates files. It ticks every few milliseconds, and is read without a system call.
std::uint64_t file_clock() noexcept;

/// The ordinary files in `folder` whose names end in `suffix`, sorted. A folder that cannot be read
/// has none.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            std::string_view suffix);
/// The same, but `error` says why the list may be incomplete. A missing folder is simply empty.
std::vector<std::filesystem::path> files_in(const std::filesystem::path& folder,
                                            std::string_view suffix, std::error_code& error);

}  // namespace tilepdb::detail
