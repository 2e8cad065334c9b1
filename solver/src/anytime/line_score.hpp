#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "anytime/line_weights.hpp"
#include "quick/region.hpp"

namespace tilepdb::detail {

/// Scores boards while the next line of a region is being placed; lower is better. Every tile is
/// drawn towards its home, by its distance and by the square of it, and the more so the sooner its
/// line is due. So the moves that fetch the line's tiles also sort the rest.
///
/// A board here is an array that holds, for each cell, the home of the tile on it.
class LineScore {
 public:
  static constexpr int most_cells = Size::max_side * Size::max_side;
  /// The score of a step by a tile with no special weight.
  static constexpr int unit = 64;

  /// A move of the blank within the region.
  struct Step {
    Move move;
    std::uint8_t to;
    /// The cells on either side of `to` and of the blank's, across the move. Beyond an edge they
    /// are the blank's own cell, which conflicts with nothing.
    std::array<std::uint8_t, 2> beside_to;
    std::array<std::uint8_t, 2> beside_blank;
  };

  /// Each `variant` but 0 shifts the weights a little, which leads a search another way.
  LineScore(const LineWeights& weights, const Board& goal, std::uint32_t variant);

  /// Turns to the next line of `region`; or, if not `by_lines`, to all its tiles alike. A beam
  /// of small `width` is held to the line more firmly.
  void focus(const Region& region, bool by_lines, std::size_t width);
  std::span<const int> line() const noexcept { return line_; }
  /// One bit for each cell of the line; 0 for the other cells.
  std::uint32_t line_bit(int cell) const noexcept { return line_bits_[cell]; }

  std::span<const Step> steps(int blank) const noexcept {
    return {steps_[blank].list.data(), steps_[blank].count};
  }
  int distance(int from, int to) const noexcept { return gap(from, to).steps; }

  /// The part of the score that `change` keeps up to date.
  int of(const Tile* board) const;
  int of_tile(Tile tile, int cell) const noexcept {
    const Gap& apart = gap(tile, cell);
    return weights_[tile].linear * apart.steps + weights_[tile].square * apart.square;
  }
  int change(const Tile* board, int blank, const Step& step) const noexcept {
    const Tile tile = board[step.to];
    const Axis& across = axes_[step.move == Move::up || step.move == Move::down ? 0 : 1];
    return of_tile(tile, blank) - of_tile(tile, step.to) +
           across.insertion(board, tile, blank, step.beside_blank) -
           across.insertion(board, tile, step.to, step.beside_to);
  }

  /// The price of the gaps in the line, whose `unplaced` cells are given as bits. A lone hole is
  /// dear, because no tile can enter it without displacing a neighbour, unless the blank is in it.
  int of_gaps(std::uint32_t unplaced, int blank) const noexcept {
    const std::uint32_t starts = unplaced & ~(unplaced << 1);
    const std::uint32_t holes = starts & ~(unplaced >> 1) & ~line_bits_[blank];
    return gap_price_ * count_bits(starts) + hole_price_ * count_bits(holes);
  }
  /// The price of a blank that is `steps` from the nearest unplaced tile of the line.
  int of_blank(int steps) const noexcept { return steps > 1 ? pull_ * (steps - 1) : 0; }
  /// The handicap of a node when a better one has the blank and the line's tiles on the same cells.
  /// Without it a beam fills with ways to tidy the rest while the line waits.
  int of_likeness() const noexcept { return likeness_price_; }

  /// Draws `tiles` of the line harder, and the blank towards them. Returns how much that adds to
  /// the score for each step that one of them is from home.
  int insist(std::span<const Tile> tiles);

 private:
  struct Gap {
    std::int16_t steps;
    std::int16_t square;
  };
  struct Weight {
    int linear;
    int square;
  };
  struct StepList {
    std::array<Step, all_moves.size()> list;
    std::uint8_t count;
  };

  /// Prices the linear conflicts between neighbours in rows, or in columns. The blank does not
  /// part two neighbours, so only a move across a line changes its price.
  struct Axis {
    std::array<std::uint8_t, most_cells> line_of_cell;
    /// The blank has no line.
    std::array<std::uint8_t, most_cells> line_of_tile;
    std::array<int, most_cells> price;

    int conflict(Tile first, Tile second, int line) const noexcept {
      const int strays = (line_of_tile[first] ^ line) | (line_of_tile[second] ^ line);
      return (price[first] + price[second]) & -int{strays == 0} & -int{first > second};
    }
    int insertion(const Tile* board, Tile tile, int cell,
                  const std::array<std::uint8_t, 2>& beside) const noexcept {
      const int line = line_of_cell[cell];
      const Tile before = board[beside[0]];
      const Tile after = board[beside[1]];
      return conflict(before, tile, line) + conflict(tile, after, line) -
             conflict(before, after, line);
    }
  };

  // Without a compiler flag, std::popcount is a call.
  static int count_bits(std::uint32_t bits) noexcept {
    static constexpr auto counts = [] {
      std::array<std::uint8_t, 256> table{};
      for (unsigned byte = 0; byte < table.size(); ++byte) table[byte] = std::popcount(byte);
      return table;
    }();
    return counts[bits & 255] + counts[bits >> 8];
  }
  const Gap& gap(int from, int to) const noexcept {
    return gaps_[no_gap_ + offsets_[from] - offsets_[to]];
  }
  void list_steps(const Region& region);

  LineWeights fitted_;
  Size size_;
  Tile blank_;
  double focus_scale_ = 1;
  double square_scale_ = 1;
  /// The difference of two cells' offsets tells how many rows and columns lie between them.
  std::array<int, most_cells> offsets_{};
  int no_gap_ = 0;
  std::vector<Gap> gaps_;

  Region region_;
  std::vector<int> line_;
  std::array<std::uint32_t, most_cells> line_bits_{};
  std::array<StepList, most_cells> steps_{};
  std::array<Weight, most_cells> weights_{};
  std::array<Axis, 2> axes_{};
  int gap_price_ = 0;
  int hole_price_ = 0;
  int likeness_price_ = 0;
  int pull_ = 0;
  int pull_step_ = 0;
};

}  // namespace tilepdb::detail
