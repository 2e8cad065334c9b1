#pragma once

#include <filesystem>

#include "tilepdb/build.hpp"

// A packed database is a .tpdb file compressed with zstd, by these functions or by the zstd
// program. Every function here that writes replaces its target in one step, and throws
// DatabaseError if the source is missing, damaged or changed meanwhile, InputError if the target is
// read-only or cannot be written, and LimitError if the disk is full. `pack` and `unpack` give the
// target the permissions and group of the source.

namespace tilepdb {

struct PackOptions {
  static constexpr int max_level = 22;

  /// From 1, the fastest, to `max_level`, the smallest.
  int level = 9;
  JobControl control = {};
};

/// Whether `path` is a file that begins as zstd data does, whatever its name.
bool is_packed(const std::filesystem::path& path);

/// Checks the database `source` and packs it. The bytes do not depend on the number of threads.
void pack(const std::filesystem::path& source, const std::filesystem::path& target,
          const PackOptions& options = {});

/// Unpacks `source` and checks the result before it replaces `target`.
void unpack(const std::filesystem::path& source, const std::filesystem::path& target,
            const JobControl& control = {});

/// As `build`, but `path` becomes a packed database.
void build_packed(const Spec& spec, const std::filesystem::path& path,
                  const BuildOptions& options = {});

/// As `Database::open`, for a plain or a packed database. A packed one is unpacked into the cache
/// once, or into a temporary file each time if the cache is full or cannot be written.
Database open_any(const std::filesystem::path& path, const OpenOptions& options = {});

/// Opens a plain or packed database and checks every byte of it. Unlike `open_any`, it unpacks into
/// a temporary file and leaves no copy in the cache.
Database open_verified(const std::filesystem::path& path, const JobControl& control = {});

/// What a plain or packed database says of itself. Only the head of the file is read and checked.
DatabaseInfo describe(const std::filesystem::path& path);

}  // namespace tilepdb
