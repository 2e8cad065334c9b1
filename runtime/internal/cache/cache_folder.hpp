#pragma once

#include <filesystem>
#include <string_view>

#include "disk/descriptor.hpp"
#include "tilepdb/progress.hpp"

namespace tilepdb::detail {

// Everything in the cache is in one of these subfolders, so `clear_cache` is safe even where the
// cache is a folder that also holds the user's own databases.
inline constexpr std::string_view built_subfolder = "built";
inline constexpr std::string_view unpacked_subfolder = "unpacked";
inline constexpr std::string_view verified_subfolder = "verified";
inline constexpr std::string_view defaults_subfolder = "defaults";
inline constexpr std::string_view walking_subfolder = "walking";

inline constexpr std::string_view record_suffix = ".passed";
inline constexpr std::string_view default_key_suffix = ".key";
inline constexpr std::string_view walking_suffix = ".tpwd";

/// Makes a subfolder of the cache. Missing folders above it are made for their owner alone, as the
/// XDG specification asks. It is itself as open as its parent, so that a cache can be shared.
std::error_code make_cache_subfolder(const std::filesystem::path& subfolder);

/// The sole right, among threads and processes, to make one file of the cache. Look again whether
/// the file exists once you hold it. The system releases it if the process dies.
class CacheLock {
 public:
  /// Creates the file's folder and waits for any other holder, saying so through `control`. Throws
  /// InputError if the folder cannot be written, and LimitError on a stop.
  explicit CacheLock(const std::filesystem::path& file, const JobControl& control = {});
  CacheLock(const CacheLock&) = delete;
  CacheLock& operator=(const CacheLock&) = delete;
  ~CacheLock();

 private:
  std::filesystem::path path_;
  Descriptor lock_;
};

}  // namespace tilepdb::detail
