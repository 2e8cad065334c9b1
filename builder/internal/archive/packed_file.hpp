#pragma once

#include "disk/atomic_file.hpp"
#include "file/description.hpp"
#include "file/file_bytes.hpp"
#include "tilepdb/database.hpp"

namespace tilepdb::detail {

/// A packed database whose head has been unpacked and checked. Failures throw DatabaseError.
class PackedFile {
 public:
  PackedFile(std::filesystem::path path, FileBytes content);
  explicit PackedFile(const std::filesystem::path& path)
      : PackedFile(path, FileBytes::stream(path)) {}

  const DatabaseInfo& info() const noexcept { return description_.info; }

  /// Unpacks into `target` and compares all the database's checksums. Never writes more than
  /// `info().bytes`.
  void unpack(AtomicFile& target, const JobControl& control) const;
  /// Unpacks into nothing, which checks the frames and the length.
  void check_frames() const;

 private:
  /// Frames that unpack to the bytes from `offset` to `end`.
  struct Piece {
    Bytes frames;
    std::uint64_t offset = 0;
    std::uint64_t end = 0;
  };
  using Sink = std::function<void(std::uint64_t offset, Bytes bytes)>;

  void unpack_and_verify(AtomicFile& target, const JobControl& control) const;
  std::vector<Piece> pieces() const;
  void expand(const Piece& piece, const Sink& sink) const;

  std::filesystem::path path_;
  FileBytes content_;
  Description description_;
};

}  // namespace tilepdb::detail
