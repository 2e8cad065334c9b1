#pragma once

#include <memory>

#include "anytime/line_weights.hpp"
#include "anytime/scored_beam.hpp"
#include "board/puzzle.hpp"

namespace tilepdb::detail {

struct LineStyle {
  /// If not, all tiles count alike until the beam stalls. That suits a board near its goal.
  bool by_lines = true;
  /// Beams that differ in this take different ways.
  std::uint32_t variant = 0;
};

/// The beam that places the lines of a board one after another, as `Region` orders them and
/// `LineScore` guides it. It serves every size and metric. `from` can reach the puzzle's goal.
std::unique_ptr<ScoredBeam> make_line_beam(const Board& from, const Puzzle& puzzle,
                                           const ScoredBeam::Limits& limits, LineStyle style,
                                           const LineWeights& weights = fitted_line_weights);

BeamMemory line_beam_memory(const Puzzle& puzzle) noexcept;

}  // namespace tilepdb::detail
