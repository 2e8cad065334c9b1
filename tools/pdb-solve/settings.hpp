#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "common/command.hpp"
#include "common/job.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/solve.hpp"

namespace tilepdb::tools {

/// What the command line of pdb-solve asks for.
struct Settings {
  std::vector<std::string> inputs;
  /// Without what other settings imply: see `scramble`, `notation` and `metric`.
  ReadOptions reading;
  bool scramble = false;

  std::vector<std::string> database_files;
  /// Without its databases, callbacks and stop token.
  SolveOptions solving;
  ClusterSettings cluster;

  Notation notation = Notation::blank;
  bool json = false;
  bool csv = false;
  std::string output;
  bool show = false;
  bool play = false;

  bool is_estimate() const noexcept { return solving.method == Method::estimate; }
  Metric metric() const noexcept { return solving.search.metric; }
  int length(const Moves& moves) const noexcept { return length_of(moves, metric()); }
  std::string written(const Board& board, const Moves& moves) const {
    return write_moves(board, moves, notation, metric());
  }
  /// The name of the search in the output.
  std::string_view algorithm_name() const noexcept;
};

/// The program, without its action. Reading the arguments fills in `settings`.
Command describe_pdb_solve(Settings& settings);

}  // namespace tilepdb::tools
