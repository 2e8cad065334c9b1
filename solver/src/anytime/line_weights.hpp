#pragma once

namespace tilepdb::detail {

/// The weights of `LineScore`, counted in steps of a tile that has no special weight.
struct LineWeights {
  /// A tile's weight is the sum of these.
  struct Emphasis {
    double always;
    /// For a tile of the line that is being placed.
    double in_line;
    /// These fade with each line that is due before the tile's: of the lines parallel to the one
    /// that is being placed, and of those across it.
    double parallel;
    double across;
  };

  /// What is left of an emphasis for each line that is due earlier.
  double fading;
  /// On a tile's distance from home, on the square of that, and on its linear conflicts.
  Emphasis linear;
  Emphasis square;
  Emphasis conflict;
  /// The same two for a region that is solved as a whole.
  double even_square;
  double even_conflict;
  /// Squares grow faster with the region than steps do, so their weight falls by this power of its
  /// side.
  double square_exponent;
  /// As the functions of `LineScore` with those names describe them.
  double gap;
  double hole;
  double blank;
  double likeness;
  /// What a stalled beam adds to the weights of the line's tiles, and of the blank.
  double insistence;
  double blank_insistence;
};

/// The weights that ship. `tools/scripts/train line` writes the file.
inline constexpr LineWeights fitted_line_weights{
#include "anytime/line_weights.inc"
};

}  // namespace tilepdb::detail
