#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>

#include "anytime/scored_beam.hpp"

// Fits the weights of the anytime search's two scores, on boards of its own making. The same seed
// gives the same weights.
namespace tilepdb::detail {

struct TrainingRequest {
  std::uint32_t seed = 1;
  /// The share of the usual number of boards to learn from and to test on.
  double effort = 1;

  int scaled(int count) const noexcept { return std::max(1, static_cast<int>(count * effort)); }
};

/// Each returns the text of its file of weights, and prints how they compare with those that ship.
std::string train_learned_score(const TrainingRequest& request);
std::string fit_line_score(const TrainingRequest& request);

Board random_board(const Board& goal, std::mt19937& random);

/// The length of the solution that `beam` finds at `width`, or `otherwise`.
int length_found(ScoredBeam& beam, std::size_t width, int otherwise);

/// Prints the mean lengths that `length(board, goal, is_new)` gives with the weights that ship and
/// with the new ones, on random boards that no training has seen.
void compare_weights(Size size, int boards,
                     const std::function<int(const Board&, const Board&, bool)>& length);

}  // namespace tilepdb::detail
