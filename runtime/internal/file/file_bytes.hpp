#pragma once

#include <filesystem>
#include <memory>

#include <functional>
#include "disk/file_status.hpp"
#include "machine/little_endian.hpp"

namespace tilepdb::detail {

class MappedFile;

/// A file's content, and whatever keeps it in memory.
struct FileBytes {
  Bytes bytes;
  std::shared_ptr<const void> owner = {};
  bool is_streamed = false;
  /// The file's when it was opened.
  FileStamp stamp = {};
  /// The owner, if the bytes can change with the file.
  const MappedFile* mapping = nullptr;

  /// These throw DatabaseError if `path` is not a file that can be read, and LimitError if there is
  /// no room for it. Messages call it `name`, if that is given.
  static FileBytes map(const std::filesystem::path& path, const std::string& name = {});
  static FileBytes read(const std::filesystem::path& path, const std::string& name = {});
  /// As `map`, for one pass over a file in bounded memory.
  static FileBytes stream(const std::filesystem::path& path, const std::string& name = {});

  /// Throws DatabaseError, now and ever after, if the file has been written or cut. Where its
  /// status has changed in a way that need not be a write, `is_intact` is asked, once.
  void require_unchanged(const std::function<bool()>& is_intact) const;

  /// Lets a streamed file's `range` leave this process's memory. It can still be read.
  void done_with(Bytes range) const noexcept;
};

}  // namespace tilepdb::detail
