#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pdb-lab/experiment/configuration.hpp"
#include "tilepdb/compare.hpp"

namespace tilepdb::tools {

/// A comparison, with the names and the origin that its reports state.
struct Experiment {
  /// That of the first board. All have its size.
  Board goal;
  /// If the boards were generated: the seed, and the options that make them again.
  std::optional<std::uint64_t> seed = {};
  std::string recipe = {};
  /// The boards are in order of distance, and a configuration's first failure is its last run.
  bool is_sweep = false;
  std::vector<Comparison::Problem> problems = {};
  /// One for each problem.
  std::vector<std::string> names = {};
  std::vector<Configuration> configurations = {};
  /// The limits on each run.
  std::chrono::duration<double> timeout = {};
  std::uint64_t memory = 0;
  Comparison results = {};
};

}  // namespace tilepdb::tools
