#include "file/database_file.hpp"

#include <fmt/format.h>

#include "cache/verification_record.hpp"
#include "disk/mapped_file.hpp"
#include "file/file_errors.hpp"
#include "text/figures.hpp"
#include "tilepdb/database.hpp"

namespace tilepdb::detail {
namespace {

Description describe_whole_file(Bytes bytes, std::string_view name) {
  Description description = read_description(bytes, name);
  const std::uint64_t expected = description.info.bytes;
  if (bytes.size() < expected) {
    throw DamagedDatabase(name,
                          fmt::format("is cut short: {} of {} bytes", with_commas(bytes.size()),
                                      with_commas(expected)),
                          description.info.spec);
  }
  if (bytes.size() > expected) {
    throw DamagedDatabase(name,
                          fmt::format("has trailing junk: {} bytes instead of {}",
                                      with_commas(bytes.size()), with_commas(expected)),
                          description.info.spec);
  }
  return description;
}

}  // namespace

DatabaseFile::DatabaseFile(std::filesystem::path path, FileBytes content)
    : path_(std::move(path)),
      content_(std::move(content)),
      description_(describe_whole_file(content_.bytes, name())),
      automaton_(read_automaton(SectionType::automaton)),
      strict_automaton_(read_automaton(SectionType::strict_automaton)) {
  std::array<Bytes, max_pattern_tiles + 1> indexes;
  const std::vector<Section> index_sections = description_.sections_of(SectionType::cohort_index);
  std::size_t next = 0;
  for (const int tiles : contents().indexed_sizes()) indexes[tiles] = bytes(index_sections[next++]);

  for (const Section& section : description_.sections_of(SectionType::table)) {
    const StoredTable& stored = contents().tables[tables_.size()];
    tables_.emplace_back(*this, stored, bytes(section), indexes[stored.tiles()]);
  }
}

MoveAutomaton DatabaseFile::read_automaton(SectionType type) const {
  const Section section = description_.sections_of(type).front();
  try {
    return MoveAutomaton(bytes(section));
  } catch (const Malformed& fault) {
    throw DamagedDatabase(
        name(),
        fmt::format("is damaged in a move automaton, bytes {} to {}: {}",
                    with_commas(section.offset), with_commas(section.end() - 1), fault.what()),
        description_.info.spec);
  }
}

void DatabaseFile::require_unchanged() const {
  content_.require_unchanged([this] {
    try {
      verify_checksums(*this, {.threads = 1});
      return read_description(bytes(), name()).info.id == description_.info.id;
    } catch (const DatabaseError&) {
      return false;
    }
  });
}

void require_unchanged(std::span<const Database> databases) {
  for (const Database& database : databases) DatabaseFile::of(database).require_unchanged();
}

void poll_unchanged(std::span<const Database> databases) {
  for (const Database& database : databases) {
    const DatabaseFile& file = DatabaseFile::of(database);
    const MappedFile* const mapping = file.content().mapping;
    if (mapping != nullptr && mapping->is_check_due() && mapping->seems_changed()) {
      file.require_unchanged();
    }
  }
}

void require_readable(std::span<const Database> databases) {
  if (MappedFile::catches_bus_errors()) return;
  for (const Database& database : databases) {
    const DatabaseFile& file = DatabaseFile::of(database);
    const MappedFile* const mapping = file.content().mapping;
    if (mapping != nullptr && mapping->seems_changed()) file.require_unchanged();
  }
}

}  // namespace tilepdb::detail

namespace tilepdb {

Database Database::open(const std::filesystem::path& path, const OpenOptions& options) {
  using detail::FileBytes;
  Database database = detail::DatabaseFile::adopt(
      path, options.in_memory ? FileBytes::read(path) : FileBytes::map(path));
  if (options.verify == Verify::never) return database;

  const detail::FileStamp& stamp = database.file_->content().stamp;
  const std::string& id = database.info().id;
  if (options.verify == Verify::first && detail::was_verified(stamp, id)) return database;
  database.verify(options.control);
  if (options.verify == Verify::first) detail::remember_verified(stamp, id);
  return database;
}

const std::filesystem::path& Database::path() const noexcept { return file_->path(); }

const DatabaseInfo& Database::info() const noexcept { return file_->description().info; }

bool Database::serves(const Board& goal) const {
  return !detail::symmetries_matching_blanks(goal, this->goal()).empty();
}

void Database::verify(const JobControl& control) const {
  try {
    detail::while_unchanged({this, 1}, [&] { detail::verify_checksums(*file_, control); });
  } catch (const DatabaseError&) {
    // A failing disk changes the bytes and leaves the stamp alone.
    detail::forget_verified(detail::FileStamp::of(path()), info().id);
    throw;
  }
}

void Database::require_unchanged() const { file_->require_unchanged(); }

void guard_against_truncation() { detail::MappedFile::catch_bus_errors(); }

}  // namespace tilepdb
