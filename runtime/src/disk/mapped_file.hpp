#pragma once

#include <atomic>
#include <csignal>
#include <functional>
#include <mutex>
#include <string>

#include "disk/file_status.hpp"
#include "machine/little_endian.hpp"

namespace tilepdb::detail {

/// A file mapped for reading, which knows whether it is still what it was. A mapping shows whatever
/// anyone writes to the file, and reading past a new end raises SIGBUS.
class MappedFile {
 public:
  /// `stamp` is the file's, settled. Throws LimitError or DatabaseError, calling the file `name`.
  MappedFile(Descriptor file, const FileStamp& stamp, std::string name);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  Bytes bytes() const noexcept { return bytes_; }

  /// See `FileBytes`.
  void require_unchanged(const std::function<bool()>& is_intact) const;
  /// Whether a change is known here already. It asks no file server.
  bool seems_changed() const noexcept { return !is_trusted(FileStamp::last_known(file_)); }
  bool is_check_due() const noexcept;

  /// From now on, a mapping that cannot be read turns into zeros and fails `require_unchanged`.
  static void catch_bus_errors();
  static bool catches_bus_errors() noexcept;

 private:
  static void on_bus_error(int number, siginfo_t* signal, void* context);
  bool is_trusted(const FileStamp& stamp) const noexcept;
  /// Empty if the content is the same after all.
  std::string find_change(const std::function<bool()>& is_intact) const;

  Descriptor file_;
  std::string name_;
  Bytes bytes_;
  /// The file's times when its content was last known to be the original.
  mutable std::atomic<std::uint64_t> modified_;
  mutable std::atomic<std::uint64_t> changed_;
  mutable std::atomic<std::uint64_t> last_due_ = 0;
  mutable std::atomic<bool> is_lost_ = false;
  mutable std::mutex mutex_;
  /// Once found it stays, since what was read meanwhile cannot be trusted.
  mutable std::string change_;
  /// In the list of all mappings.
  MappedFile* next_ = nullptr;
};

}  // namespace tilepdb::detail
