#include "training.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

namespace tilepdb::detail {

Board random_board(const Board& goal, std::mt19937& random) {
  std::vector<int> tiles(goal.tiles().begin(), goal.tiles().end());
  for (;;) {
    for (std::size_t left = tiles.size(); left > 1; --left)
      std::swap(tiles[left - 1], tiles[random() % left]);
    if (Board board(goal.size(), tiles); board.can_reach(goal)) return board;
  }
}

int length_found(ScoredBeam& beam, std::size_t width, int otherwise) {
  const std::function<void()> tick = [] {};
  while (!beam.is_over()) beam.advance(width, tick);
  return beam.is_solved() ? beam.depth() : otherwise;
}

void compare_weights(Size size, int boards,
                     const std::function<int(const Board&, const Board&, bool)>& length) {
  // Training seeds its generators with one number, so none of them gives these boards.
  std::seed_seq seed{size.width, size.height};
  std::mt19937 random(seed);
  const Board goal = Board::blank_last(size);
  std::array<double, 2> means{};
  for (int number = 0; number < boards; ++number) {
    const Board board = random_board(goal, random);
    for (const bool is_new : {false, true})
      means[is_new ? 1 : 0] += length(board, goal, is_new) / static_cast<double>(boards);
  }
  fmt::print(stderr,
             "{}, {} boards: {:.1f} moves with the new weights, {:.1f} with the old ({:.3f})\n",
             to_string(size), boards, means[1], means[0], means[1] / means[0]);
}

}  // namespace tilepdb::detail

int main(int count, char** arguments) try {
  using tilepdb::detail::fit_line_score;
  using tilepdb::detail::train_learned_score;
  const std::string score = count > 1 ? arguments[1] : "";
  if (count > 4 || (score != "learned" && score != "line"))
    throw std::runtime_error("give learned or line, then perhaps a seed and a share of the effort");
  tilepdb::detail::TrainingRequest request;
  if (count > 2) request.seed = static_cast<std::uint32_t>(std::stoul(arguments[2]));
  if (count > 3) request.effort = std::stod(arguments[3]);
  fmt::print("{}", score == "learned" ? train_learned_score(request) : fit_line_score(request));
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "train-scores: {}\n", error.what());
  return 2;
}
