#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tilepdb/database.hpp"

namespace tilepdb {

/// A database that is built when it is first needed.
struct CachedDatabase {
  /// One file serves all goals whose blank is on an equivalent cell.
  Board goal;
  /// A built-in preset; empty for the size's default.
  std::string preset = {};
  /// Unset for the usual one.
  std::optional<Encoding> encoding = {};
  Metric metric = Metric::single;

  /// Whether `open` will find it in the cache.
  bool is_built() const;
  /// Opens it. If it is missing, damaged or not what this release would build, gives notice and
  /// builds it first: once, however many threads and processes ask. If the cache is full or cannot
  /// be written, it is built for this run alone.
  /// Throws InputError for an unknown preset, and LimitError on a stop or if it does not fit.
  Database open(const OpenOptions& options = {}) const;
};

/// Those of `cached_databases` that this release would not open, such as an earlier default. They
/// can be removed at any time. Throws as `cached_databases` does.
std::vector<std::filesystem::path> stale_databases();

}  // namespace tilepdb
