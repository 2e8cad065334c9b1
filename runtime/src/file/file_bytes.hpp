#pragma once

#include <filesystem>
#include <memory>

#include "runtime/src/file/little_endian.hpp"

namespace tilepdb::detail {

/// A file's content, and whatever keeps it in memory.
struct FileBytes {
  Bytes bytes;
  std::shared_ptr<const void> owner = {};

  /// Both throw DatabaseError if `path` is not a file that can be read.
  static FileBytes map(const std::filesystem::path& path);
  static FileBytes read(const std::filesystem::path& path);
};

}  // namespace tilepdb::detail
