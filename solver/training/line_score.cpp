// An evolution strategy. Each generation tries weights scattered round the present ones, all on the
// same new boards, and moves to the mean of the best. The weights are positive and differ by orders
// of magnitude, so it works on their logarithms.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <cmath>

#include "anytime/line_beam.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "tilepdb/quick.hpp"
#include "training.hpp"

namespace tilepdb::detail {
namespace {

using Genes = std::array<double, sizeof(LineWeights) / sizeof(double)>;

/// Genes of 0 give every weight 1, but for these, which must stay below 1.
LineWeights weights_of(Genes genes) {
  for (double& gene : genes) gene = std::exp(gene);
  auto weights = std::bit_cast<LineWeights>(genes);
  weights.fading /= 1 + weights.fading;
  weights.square_exponent /= 1 + weights.square_exponent;
  // Only the ratios matter, so one is the unit.
  weights.linear.always = 1;
  return weights;
}

int line_length(const LineWeights& weights, const Board& board, const Board& goal,
                std::size_t width) {
  // Small boards train the weights for a region that is solved as a whole.
  const LineStyle style{.by_lines = goal.size().width > 5};
  const int quick = solve_quickly(board, goal).length();
  return length_found(*make_line_beam(board, Puzzle(goal), {quick, width}, style, weights), width,
                      quick);
}

struct Candidate {
  Genes genes;
  int moves = 0;
};

Genes next_generation(const Genes& mean, double spread, std::mt19937& random) {
  constexpr std::size_t candidate_count = 32;
  constexpr std::size_t parent_count = 8;
  std::vector<Board> boards;
  for (const int side : {5, 5, 5, 5, 10, 10, 10, 10, 14})
    boards.push_back(random_board(Board::blank_last({side, side}), random));
  std::normal_distribution<double> scatter(0, spread);
  std::vector<Candidate> candidates(candidate_count, {mean});
  // Opposite pairs leave the mean where it is unless the lengths move it.
  for (std::size_t pair = 0; pair < candidate_count; pair += 2) {
    for (std::size_t gene = 0; gene < mean.size(); ++gene) {
      const double step = scatter(random);
      candidates[pair].genes[gene] += step;
      candidates[pair + 1].genes[gene] -= step;
    }
  }
  parallel_for(candidate_count, thread_count(0), [&](std::size_t index, int /*worker*/) {
    constexpr std::size_t width = 128;
    const LineWeights weights = weights_of(candidates[index].genes);
    for (const Board& board : boards)
      candidates[index].moves +=
          line_length(weights, board, Board::blank_last(board.size()), width);
  });
  std::ranges::stable_sort(candidates, {}, &Candidate::moves);
  Genes next{};
  for (const Candidate& parent : std::span(candidates).first(parent_count)) {
    for (std::size_t gene = 0; gene < next.size(); ++gene)
      next[gene] += parent.genes[gene] / parent_count;
  }
  return next;
}

std::string line_weights_text(const LineWeights& weights) {
  const auto values = std::bit_cast<Genes>(weights);
  const auto part = [&](std::size_t first, std::size_t count) {
    return fmt::format("{:.3g}", fmt::join(std::span(values).subspan(first, count), ", "));
  };
  return fmt::format(
      "// The line score's weights, in the order of "
      "LineWeights.\n{},\n{{{}}},\n{{{}}},\n{{{}}},\n{},\n",
      part(0, 1), part(1, 4), part(5, 4), part(9, 4), part(13, values.size() - 13));
}

}  // namespace

std::string fit_line_score(const TrainingRequest& request) {
  constexpr double first_spread = 0.5;
  constexpr double last_spread = 0.15;
  const int generations = request.scaled(80);
  std::mt19937 random(request.seed);
  Genes mean{};
  for (int generation = 0; generation < generations; ++generation) {
    const double done = static_cast<double>(generation) / generations;
    mean = next_generation(mean, first_spread * std::pow(last_spread / first_spread, done), random);
  }

  const LineWeights weights = weights_of(mean);
  for (const int side : {5, 10, 16}) {
    compare_weights({side, side}, request.scaled(1000 / side),
                    [&](const Board& board, const Board& goal, bool is_new) {
                      return line_length(is_new ? weights : fitted_line_weights, board, goal, 256);
                    });
  }
  return line_weights_text(weights);
}

}  // namespace tilepdb::detail
