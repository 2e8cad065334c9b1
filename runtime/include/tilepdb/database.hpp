#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "tilepdb/progress.hpp"
#include "tilepdb/spec.hpp"

namespace tilepdb {

namespace detail {
class DatabaseFile;
}

/// When opening a database reads all of it to compare the checksums. The description at the head of
/// the file is checked in any case.
enum class Verify : std::uint8_t {
  always,
  first,  ///< Unless the cache records that this file passed and it has not changed since.
  never,  ///< A damaged table may then make a longer solution pass for optimal.
};

struct OpenOptions {
  Verify verify = Verify::first;
  /// Read the whole file into memory instead of mapping it.
  bool in_memory = false;
  /// Applies to the checking.
  JobControl control = {};
};

/// One stored table. It also serves every pattern that is its mirror image.
struct TableInfo {
  /// In ascending order.
  Pattern tiles;
  /// The reachable entries.
  std::uint64_t entries = 0;
  std::uint64_t bytes = 0;
  /// The number of entries at distance 0, 1, 2 and so on.
  std::vector<std::uint64_t> histogram;
};

/// What a database says of itself.
struct DatabaseInfo {
  int format_version = 0;
  /// 32 hexadecimal digits that depend on the file's content alone.
  std::string id;
  std::uint64_t bytes = 0;
  /// Building this gives the same file. Its encoding is always set.
  Spec spec;
  std::vector<TableInfo> tables;
};

/// An open .tpdb file. It never changes, so any number of threads may use it. Copies are cheap and
/// share one mapping, which lasts as long as anything made from them.
class Database {
 public:
  /// Throws DatabaseError if the file is missing, damaged or too new.
  static Database open(const std::filesystem::path& path, const OpenOptions& options = {});

  const std::filesystem::path& path() const noexcept;
  const DatabaseInfo& info() const noexcept;
  const Board& goal() const noexcept { return info().spec.goal; }

  /// Whether this database can estimate distances to `goal`: its size is the same or transposed,
  /// and turning or mirroring the board brings the two blanks together.
  bool serves(const Board& goal) const;

  /// Checks every byte against the checksums. Throws DatabaseError naming the damaged range.
  void verify(const JobControl& control = {}) const;

 private:
  friend class detail::DatabaseFile;
  explicit Database(std::shared_ptr<const detail::DatabaseFile> file) : file_(std::move(file)) {}

  std::shared_ptr<const detail::DatabaseFile> file_;
};

}  // namespace tilepdb
