#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "common/command.hpp"
#include "common/job.hpp"
#include "tilepdb/spec.hpp"

namespace tilepdb::tools {

/// What pdb-build's command line says.
struct BuildSettings {
  std::optional<Size> size;
  std::filesystem::path output;
  std::string goal = "last";
  std::optional<std::string> preset;
  std::optional<Kind> kind;
  /// From each --pattern, and from each --partition.
  Partition patterns;
  std::vector<Partition> partitions;
  Metric metric = Metric::single;
  bool classic = false;
  std::optional<Encoding> encoding;
  int threads = 0;
  std::uint64_t memory = 0;
  ClusterSettings cluster;
  /// How many ranks a dry run plans for, if not those that are running.
  std::optional<int> ranks;
  bool tune = false;
  std::optional<std::uint64_t> seed;
  bool dry_run = false;
  bool list_presets = false;
};

/// Describes pdb-build, with options that fill `settings`.
Command describe_pdb_build(BuildSettings& settings);

/// The file that --preset names. Empty for a built-in preset, or none.
std::filesystem::path preset_file(const BuildSettings& settings);

/// Throws InputError if the size is missing.
Board requested_goal(const BuildSettings& settings);

/// The database that `settings` asks for. Throws InputError.
SpecRequest spec_request(const BuildSettings& settings);

}  // namespace tilepdb::tools
