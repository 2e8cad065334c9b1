#pragma once

#include <filesystem>
#include <fstream>
#include <optional>

#include "cluster/fields.hpp"
#include "cluster/job_identity.hpp"
#include "disk/atomic_file.hpp"
#include "tilepdb/error.hpp"

// A checkpoint is a header and a series of records, of which the first holds the job's identity.
// docs/file-format.md has the layout.

namespace tilepdb::detail {

/// Replaces a checkpoint in one step. It throws as AtomicFile does.
class CheckpointWriter {
 public:
  CheckpointWriter(const std::filesystem::path& path, const JobIdentity& identity);

  void append(Bytes record);
  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  std::uint64_t end_ = 0;
  std::uint64_t seal_ = 0;
};

/// Reads a checkpoint's records in order. Every fault is an InputError.
class CheckpointReader {
 public:
  /// Gives nothing if `path` is missing or empty. Throws unless it is of the job `identity`.
  static std::optional<CheckpointReader> open(const std::filesystem::path& path,
                                              const JobIdentity& identity);

  bool at_end() { return file_.peek() == std::ifstream::traits_type::eof(); }
  /// Reads a record that is just as long as `record`.
  void read(std::span<std::byte> record);

  template <typename Value>
  Value read() {
    Message record(read_length());
    read_body(record);
    try {
      return from_message<Value>(record);
    } catch (const Malformed& fault) {
      throw damage(fault.what());
    }
  }

  InputError damage(std::string_view how) const;

 private:
  CheckpointReader(std::filesystem::path path, std::uint64_t bytes);

  void read_bytes(std::span<std::byte> bytes);
  std::uint64_t read_number();
  std::uint64_t read_length();
  void read_body(std::span<std::byte> record);

  std::filesystem::path path_;
  std::ifstream file_;
  std::uint64_t bytes_;
  std::uint64_t seal_ = 0;
};

/// The error for a checkpoint that belongs to another job.
InputError foreign_checkpoint(const std::filesystem::path& path, std::string_view difference);

}  // namespace tilepdb::detail
