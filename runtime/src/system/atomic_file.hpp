#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

namespace tilepdb::detail {

/// A file that takes its name only once it is whole. Until `commit`, whatever ends the process, the
/// target keeps its old content and nothing that looks like it is left behind.
///
/// Failures throw with the target's name: LimitError for a full disk, otherwise InputError.
/// Several threads may read and write different ranges at once.
class AtomicFile {
 public:
  /// Throws at once if `target` could not be replaced.
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  /// Throws LimitError, with the figures, unless the disk has room for `bytes`.
  void require_space(std::uint64_t bytes) const;
  /// Sets the length. New bytes read as zero.
  void resize(std::uint64_t bytes);
  void write(std::uint64_t offset, std::span<const std::byte> bytes);
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;
  /// Starts writing a finished range to the disk, so that `commit` has less to wait for.
  void start_sync(std::uint64_t offset, std::uint64_t bytes);
  /// Syncs the content and renames it over the target.
  void commit();

 private:
  std::filesystem::path target_;
  int descriptor_ = -1;
};

}  // namespace tilepdb::detail
