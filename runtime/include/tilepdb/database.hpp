#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/error.hpp"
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
  /// Read the whole file into memory instead of mapping it. Nothing that happens to the file
  /// afterwards can then matter.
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

/// A file that is damaged but still says how it was built, so that a caller can build it again.
class DamagedDatabase : public DatabaseError {
 public:
  /// `problem` follows the path in the message, as in "is cut short".
  DamagedDatabase(const std::filesystem::path& path, std::string_view problem, const Spec& spec);

  const std::filesystem::path& path() const noexcept;
  const Spec& spec() const noexcept;

 private:
  struct File;
  /// Shared, since copying an exception must not throw.
  std::shared_ptr<const File> file_;
};

/// An open .tpdb file. It never changes, so any number of threads may use it. Copies are cheap and
/// share one mapping, which lasts as long as anything made from them.
///
/// The file may be removed, or replaced by renaming. If it is overwritten or cut instead, whatever
/// uses it throws DatabaseError rather than give a wrong answer. See `guard_against_truncation`.
/// On NFS it throws too if another machine removes or replaces the file.
class Database {
 public:
  /// Throws DatabaseError if the file is missing, damaged or too new, and LimitError if the
  /// process has no room for it.
  static Database open(const std::filesystem::path& path, const OpenOptions& options = {});

  const std::filesystem::path& path() const noexcept;
  const DatabaseInfo& info() const noexcept;
  const Board& goal() const noexcept { return info().spec.goal; }

  /// Whether this database can estimate distances to `goal`: its size is the same or transposed,
  /// and turning or mirroring the board brings the two blanks together.
  bool serves(const Board& goal) const;

  /// Checks every byte against the checksums. Throws DatabaseError naming the damaged range.
  void verify(const JobControl& control = {}) const;

  /// Throws DatabaseError if the file has been overwritten or cut since it was opened. It takes one
  /// system call, which on a network disk asks the server. The library calls it before it gives any
  /// result; a search of your own should too.
  void require_unchanged() const;

 private:
  friend class detail::DatabaseFile;
  explicit Database(std::shared_ptr<const detail::DatabaseFile> file) : file_(std::move(file)) {}

  std::shared_ptr<const detail::DatabaseFile> file_;
};

/// Installs a handler for SIGBUS, which the library never does unasked. With it, a database that is
/// cut in the middle of a call makes that call throw DatabaseError. Without it, a cut made between
/// calls does so, but one during a call ends the process, as with any mapped file.
///
/// Every other SIGBUS goes on to the handler that was there before. Call it again if something else
/// installs a handler later.
void guard_against_truncation();

}  // namespace tilepdb
