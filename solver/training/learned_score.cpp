// It solves each board with a beam and learns two things from the search. By temporal differences,
// the score along the solution comes to count the moves that are left. By a logistic loss, the
// solution's node at each depth comes to score below the beam's other nodes. The first sees far
// ahead; the second is worth more, since a beam only ever compares nodes of one depth.
//
// Long boards are kept rare: a narrow beam seldom finishes one, and many such make it diverge.

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "anytime/learned_beam.hpp"
#include "tilepdb/quick.hpp"
#include "training.hpp"

namespace tilepdb::detail {
namespace {

/// Weights in moves, which learn by AdaGrad.
class Learner {
 public:
  explicit Learner(std::vector<float> weights)
      : weights_(std::move(weights)), squares_(weights_.size(), 4), gradients_(weights_.size()) {}

  /// The score of `one` less that of `other`, which `raise` then asks to change.
  float compare(const ScoreFrame& frame, const Homes& one, const Homes& other) {
    terms_.clear();
    frame.add_difference(one, other, terms_);
    float sum = 0;
    for (const Term term : terms_) sum += weights_[term.feature] * static_cast<float>(term.count);
    return sum;
  }

  void raise(float gradient) {
    for (const Term term : terms_)
      gradients_[term.feature] += gradient * static_cast<float>(term.count);
  }

  /// Follows the gradients that have gathered.
  void step(float rate) {
    for (std::size_t feature = 0; feature < weights_.size(); ++feature) {
      const float gradient = std::exchange(gradients_[feature], 0.F);
      squares_[feature] += gradient * gradient;
      weights_[feature] += rate * gradient / std::sqrt(squares_[feature]);
    }
  }

  const std::vector<float>& weights() const noexcept { return weights_; }

  std::vector<ScoreTables::Weight> rounded() const {
    std::vector<ScoreTables::Weight> result(weights_.size());
    std::ranges::transform(weights_, result.begin(), [](float weight) {
      return static_cast<ScoreTables::Weight>(std::lround(weight * ScoreTables::units_per_move));
    });
    return result;
  }

 private:
  std::vector<float> weights_;
  std::vector<float> squares_;
  std::vector<float> gradients_;
  Terms terms_;
};

/// A board whose tiles are named by their homes, with the blank's home for the blank.
struct Position {
  void move(Size size, Move move) {
    const Offset step = ScoreTables::step_of(move);
    const int next = blank + step.y * size.width + step.x;
    std::swap(homes[std::exchange(blank, next)], homes[next]);
  }

  Board board(const ScoreFrame& frame) const {
    std::vector<int> tiles(homes.begin(), homes.begin() + frame.size.cells());
    for (int& tile : tiles)
      tile = tile == frame.blank_home ? 0 : tile == 0 ? frame.blank_home : tile;
    return {frame.size, tiles};
  }

  Homes homes;
  int blank;
};

class Trainer {
 public:
  Trainer(std::vector<float> weights, std::size_t width, unsigned seed)
      : learner_(std::move(weights)), width_(width), random_(seed) {}

  const Learner& learner() const noexcept { return learner_; }

  void learn_from_a_board(const ScoreTables& tables, float rate) {
    const ScoreFrame frame = random_frame();
    Position goal{.homes = {}, .blank = frame.blank_home};
    std::iota(goal.homes.begin(), goal.homes.end(), 0);
    const Position start = scrambled(frame.size, goal);
    if (start.homes == goal.homes) return;

    int manhattan = 0;
    for (int cell = 0; cell < frame.size.cells(); ++cell)
      manhattan += (frame.at(cell) - frame.at(start.homes[cell])).steps();
    LearnedBeam beam(tables, start.board(frame), goal.board(frame), {1 << 20, width_});
    while (!beam.is_over() && beam.depth() < 2 * manhattan + 40) beam.advance(width_, [] {});
    std::vector<Position> path{start};
    for (const Move move : beam.best_path()) path.emplace_back(path.back()).move(frame.size, move);

    learn_distances(frame, path, goal);
    if (beam.is_solved()) learn_order(frame, path, beam);
    learner_.step(rate);
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }

  /// Mostly the squares that are too large to solve optimally, with the blank's home in a corner.
  ScoreFrame random_frame() {
    constexpr std::array sides{5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 7, 7, 8, 0, 0, 0};
    const int side = sides[below(sides.size())];
    Size size{side, side};
    if (side == 0) {
      size.width = static_cast<int>(2 + below(6));
      const int tallest = max_cells / size.width;
      size.height = size.width + static_cast<int>(below(1 + below(tallest - size.width + 1)));
    }
    return {size, static_cast<Cell>(below(5) == 0 ? below(size.cells()) : 0)};
  }

  Position scrambled(Size size, Position position) {
    const std::size_t moves = below(4) == 0 ? below(1 + below(1500)) : below(15'000);
    for (std::size_t tried = 0; tried < moves; ++tried) {
      const Move move = all_moves[below(all_moves.size())];
      if (neighbour(size, position.blank, move) >= 0) position.move(size, move);
    }
    return position;
  }

  /// TD(lambda), from the end of the path back, on every few positions.
  void learn_distances(const ScoreFrame& frame, const std::vector<Position>& path,
                       const Position& goal) {
    constexpr int stride = 8;
    constexpr float lambda = 0.4F;
    constexpr float share = 0.1F;
    int later = static_cast<int>(path.size()) - 1;
    float left = learner_.compare(frame, path[later].homes, goal.homes);
    for (int depth = later - 1 - static_cast<int>(below(stride)); depth >= 0; depth -= stride) {
      const float score = learner_.compare(frame, path[depth].homes, goal.homes);
      const float error = left + static_cast<float>(std::exchange(later, depth) - depth) - score;
      learner_.raise(share * std::clamp(error, -10.F, 10.F));
      left = score + lambda * error;
    }
  }

  void learn_order(const ScoreFrame& frame, const std::vector<Position>& path,
                   const LearnedBeam& beam) {
    constexpr float temperature = 1.2F;
    for (int depth = 1 + static_cast<int>(below(2)); depth < beam.depth(); depth += 2) {
      Position rival = path.front();
      for (const Move move : beam.moves_to(depth, below(beam.width_at(depth))))
        rival.move(frame.size, move);
      const float lead = learner_.compare(frame, rival.homes, path[depth].homes);
      learner_.raise(1 / (1 + std::exp(lead / temperature)));
    }
  }

  Learner learner_;
  std::size_t width_;
  std::mt19937 random_;
};

std::string learned_weights_text(std::span<const ScoreTables::Weight> weights) {
  constexpr std::size_t line_length = 100;
  std::string text = "// The learned score's weights, one for each feature.\n";
  std::string line;
  for (const int weight : weights) {
    const std::string item = fmt::format("{},", weight);
    if (line.size() + item.size() > line_length) text += std::exchange(line, {}) + '\n';
    line += item;
  }
  return text + line + '\n';
}

/// One run, whose rates start afresh.
Learner learn(std::vector<float> weights, int boards, std::size_t width, unsigned seed) {
  constexpr int boards_per_round = 32;
  constexpr float rate = 0.05F;
  Trainer trainer(std::move(weights), width, seed);
  for (int done = 0; done < boards;) {
    const ScoreTables tables(trainer.learner().rounded());
    // The rate falls over the second half, which averages out the last boards' noise.
    const float left = 1 - static_cast<float>(done) / static_cast<float>(boards);
    for (const int end = std::min(boards, done + boards_per_round); done < end; ++done)
      trainer.learn_from_a_board(tables, rate * std::min(1.F, 2 * left));
  }
  return trainer.learner();
}

}  // namespace

std::string train_learned_score(const TrainingRequest& request) {
  struct Run {
    int boards;
    std::size_t width;
  };
  // It starts from Manhattan distance, which is feature 0.
  std::vector<float> first(feature_count());
  first[0] = 1;
  Learner learner(first);
  std::mt19937 seeds(request.seed);
  for (const auto [boards, width] :
       {Run{4000, 16}, Run{8000, 32}, Run{10'000, 56}, Run{12'000, 80}})
    learner = learn(learner.weights(), request.scaled(boards), width, seeds());

  const ScoreTables tables(learner.rounded());
  for (const int side : {5, 6, 7}) {
    compare_weights(
        {side, side}, request.scaled(200), [&](const Board& board, const Board& goal, bool is_new) {
          constexpr std::size_t width = 256;
          const int quick = solve_quickly(board, goal).length();
          LearnedBeam beam(is_new ? tables : ScoreTables::trained(), board, goal, {quick, width});
          return length_found(beam, width, quick);
        });
  }
  return learned_weights_text(tables.weights());
}

}  // namespace tilepdb::detail
