#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "tilepdb/estimator.hpp"

namespace tilepdb::tools {

/// Where the `pdb` heuristic gets its tables: from files, else a preset, else the default.
struct DatabaseChoice {
  std::vector<std::string> files = {};
  std::string preset = {};

  /// The goal of the first file, if there is one.
  std::optional<Board> goal() const;
  /// Builds what is missing into the cache, in an encoding that serves `lookups`.
  std::vector<Database> open(const Board& goal, Lookups lookups, const std::stop_token& stop) const;
};

}  // namespace tilepdb::tools
