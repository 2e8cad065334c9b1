#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/solver.hpp"

namespace tilepdb::tools {

/// Where the `pdb` heuristic gets its tables: from files, else a preset, else the default.
struct DatabaseChoice {
  std::vector<std::string> files = {};
  std::string preset = {};

  /// The goal of the first file, if there is one.
  std::optional<Board> goal() const;
};

/// One way to search, under the name that the reports use.
struct Configuration {
  std::string name;
  /// Without its databases, which `databases` describes.
  SolverOptions options = {};
  DatabaseChoice databases = {};
  /// Whether "all" brought it in, so that it may be left out where it cannot work.
  bool is_optional = false;

  /// Which of IDA*'s implementations runs it on boards of `size`: "pattern", "packed" or "general".
  /// Empty for the algorithms that have only one.
  std::string_view implementation(Size size) const;
};

/// Reads ALGORITHM[:HEURISTIC][:SETTING]..., where either name may be "all". Throws InputError.
std::vector<Configuration> parse_configurations(const std::string& text);

}  // namespace tilepdb::tools
