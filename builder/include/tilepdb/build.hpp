#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "tilepdb/database.hpp"

namespace tilepdb {

struct BuildOptions {
  /// The most memory to use, in bytes; 0 for what the machine and its control group have free.
  std::uint64_t memory = 0;
  JobControl control = {};
  /// If set, a build saves its work to this file at intervals and on a stop. If the file exists,
  /// the build gives notice and goes on from it. It is removed once the database is in place.
  std::filesystem::path checkpoint = {};
  /// The time from the end of one save to the start of the next. If unset it is a minute, or longer
  /// where saving would otherwise take over a tenth of the time.
  std::optional<std::chrono::duration<double>> checkpoint_interval = {};
};

/// The encoding that `spec` gets if it names none.
Encoding usual_encoding(const Spec& spec) noexcept;

/// What a build will need. Figures too large for 64 bits stay at the largest value.
struct BuildPlan {
  struct Table {
    Pattern tiles;
    std::uint64_t entries = 0;
    std::uint64_t bytes = 0;
  };

  /// The tables to store, in the file's order. Mirror images are stored once.
  std::vector<Table> tables;
  std::uint64_t entries = 0;
  /// An upper bound, within a few megabytes.
  std::uint64_t file_bytes = 0;
  /// The peak. Where memory is short a table's values go straight to the file, which needs less.
  std::uint64_t memory_bytes = 0;
  /// What `BuildOptions::memory` came to.
  std::uint64_t memory_limit = 0;

  bool fits() const noexcept { return memory_bytes <= memory_limit; }
};

/// Sizes a build in well under a second, however large it is. Throws InputError for a bad spec.
BuildPlan plan_build(const Spec& spec, const BuildOptions& options = {});

/// Builds the database and replaces `path` with it in one step; until then `path` is untouched. The
/// bytes depend on `spec` alone. Throws InputError for a bad spec, and LimitError if memory or disk
/// falls short. Those, a folder that cannot be written, and a checkpoint that is damaged or belongs
/// to another build (an InputError) are found before the work starts.
void build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options = {});

/// Proves that every entry is the true distance, and that the index and the move automaton are
/// right, by searching again. Takes about as long as building. Throws DatabaseError at a fault.
void verify_deep(const Database& database, const BuildOptions& options = {});

}  // namespace tilepdb
