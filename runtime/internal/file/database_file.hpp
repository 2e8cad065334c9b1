#pragma once

#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "file/description.hpp"
#include "file/file_bytes.hpp"
#include "file/file_errors.hpp"
#include "file/move_automaton.hpp"
#include "file/table.hpp"

namespace tilepdb::detail {

/// What stands behind a Database: a file whose structure has been checked, so that no lookup can
/// leave it, whatever values it holds.
class DatabaseFile {
 public:
  /// Throws DatabaseError. It checks the head's checksum, but not the others.
  DatabaseFile(std::filesystem::path path, FileBytes content);
  DatabaseFile(const DatabaseFile&) = delete;
  DatabaseFile& operator=(const DatabaseFile&) = delete;

  static const DatabaseFile& of(const Database& database) noexcept { return *database.file_; }
  static Database adopt(std::filesystem::path path, FileBytes content) {
    return Database(std::make_shared<DatabaseFile>(std::move(path), std::move(content)));
  }

  const std::filesystem::path& path() const noexcept { return path_; }
  const std::string& name() const noexcept { return path_.native(); }
  const Description& description() const noexcept { return description_; }
  const Contents& contents() const noexcept { return description_.contents; }
  const FileBytes& content() const noexcept { return content_; }
  Bytes bytes() const noexcept { return content_.bytes; }
  Bytes bytes(const Section& section) const noexcept {
    return content_.bytes.subspan(section.offset, section.bytes);
  }

  const std::vector<Table>& tables() const noexcept { return tables_; }
  /// Keeps at least one optimal solution of every board.
  const MoveAutomaton& automaton() const noexcept { return automaton_; }
  /// Keeps every optimal solution.
  const MoveAutomaton& strict_automaton() const noexcept { return strict_automaton_; }

  /// See the free function.
  void require_unchanged() const;

 private:
  MoveAutomaton read_automaton(SectionType type) const;

  std::filesystem::path path_;
  FileBytes content_;
  Description description_;
  MoveAutomaton automaton_;
  MoveAutomaton strict_automaton_;
  std::vector<Table> tables_;
};

/// Checks every byte after the head: sections against their checksums, padding against zero.
/// Throws DatabaseError naming the first damaged range.
void verify_checksums(const DatabaseFile& file, const JobControl& control);

/// "FILE is damaged in SECTION, bytes FIRST to LAST: DETAIL ...", for part of one section.
DamagedDatabase damage_in(const DatabaseFile& file, Bytes range, std::string_view detail);

/// Throws DatabaseError, with the cause, if one of the files has been written or cut since it was
/// opened. Call it after reading tables and before trusting the outcome, and now and then during a
/// search, which wrong tables can make endless. It takes one system call for each file, which
/// on a network disk asks the server. After a rename, link, chmod or touch, one call compares the
/// checksums again.
void require_unchanged(std::span<const Database> databases);

/// The same at most once in a few milliseconds, and otherwise only a look at the clock. It
/// asks no server, so it may notice another machine's change a minute late.
void poll_unchanged(std::span<const Database> databases);

/// The same only if reading a file that has been cut would end the process. It asks no server.
void require_readable(std::span<const Database> databases);

/// Returns what `read()` does, unless a file has changed. That also explains whatever it throws.
template <typename Read>
auto while_unchanged(std::span<const Database> databases, const Read& read) {
  require_readable(databases);
  const auto explained_read = [&] {
    try {
      return read();
    } catch (const std::exception&) {
      require_unchanged(databases);
      throw;
    }
  };
  if constexpr (std::is_void_v<decltype(read())>) {
    explained_read();
    require_unchanged(databases);
  } else {
    auto result = explained_read();
    require_unchanged(databases);
    return result;
  }
}

}  // namespace tilepdb::detail
