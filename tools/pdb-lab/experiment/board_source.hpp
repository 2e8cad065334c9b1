#pragma once

#include "pdb-lab/experiment/experiment.hpp"
#include "pdb-lab/generate/recipe.hpp"

namespace tilepdb::tools {

/// The depths of a sweep, both included.
struct DepthRange {
  int first = 1;
  int last = 1;
};

/// Reads "10-40", or "40" for 1 to 40. Throws InputError.
DepthRange parse_depth_range(const std::string& text);

/// Where a comparison's boards come from.
struct BoardSource {
  std::vector<std::string> inputs;
  std::optional<int> skip_columns;
  std::optional<int> blank;
  bool pairs = false;
  Recipe recipe;
  std::optional<DepthRange> sweep;

  /// An experiment that has only its boards, all solvable and of one size; nothing if there are
  /// none. A board that cannot take part is reported, and raises `code` to its exit code. Input
  /// that states no goal has `usual_goal`, if that is of its size.
  std::optional<Experiment> gather(const std::optional<Board>& usual_goal, int& code) const;
};

}  // namespace tilepdb::tools
