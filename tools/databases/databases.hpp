#pragma once

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "tilepdb/database.hpp"

// How the programs get their databases. Both functions show their progress on standard error.
namespace tilepdb::tools {

struct DatabaseAccess {
  Verify verify = Verify::first;
  /// 0 for one on each core.
  int threads = 0;
  std::stop_token stop = {};
};

/// Opens the files of --db, plain or packed. Throws DatabaseError.
std::vector<Database> open_databases(const std::vector<std::string>& paths,
                                     const DatabaseAccess& access = {});

/// A database that is built when it is first needed.
struct CachedDatabase {
  /// One file serves all goals whose blank is on an equivalent cell.
  Board goal;
  /// A built-in preset; empty for the size's default.
  std::string preset = {};
  /// Unset for the usual one.
  std::optional<Encoding> encoding = {};

  /// Whether `open` will find it in the cache.
  bool is_built() const;
  /// Opens it. If it is missing or damaged, says so and builds it first: once, however many
  /// threads and processes ask. If the cache cannot be written, it is built for this run alone.
  /// Throws InputError for an unknown preset, and LimitError on a stop or if it does not fit.
  Database open(const DatabaseAccess& access = {}) const;
};

}  // namespace tilepdb::tools
