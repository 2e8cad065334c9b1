#include "anytime/line_score.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "anytime/tuning.hpp"

namespace tilepdb::detail {
namespace {

int in_units(double weight) { return static_cast<int>(std::lround(weight * LineScore::unit)); }

/// For each of `lines`, `fading` to the power of how many are due before it.
std::vector<double> urgencies(Lines lines, double fading) {
  std::vector<double> urgency(lines.last() + 1);
  for (double next = 1; lines.count > 0; next *= fading, lines.drop_outer())
    urgency[lines.outer()] = next;
  return urgency;
}

}  // namespace

LineScore::LineScore(const LineWeights& weights, const Board& goal, std::uint32_t variant)
    : fitted_(weights), size_(goal.size()), blank_(static_cast<Tile>(goal.blank())), region_(goal) {
  if (variant != 0) {
    std::mt19937 random(variant);
    const auto shift = [&] { return 0.8 + 0.4 * static_cast<double>(random()) / 0x1p32; };
    focus_scale_ = shift();
    square_scale_ = shift();
  }
  const int span = 2 * size_.width - 1;
  for (int cell = 0; cell < size_.cells(); ++cell) {
    axes_[0].line_of_cell[cell] = cell / size_.width;
    axes_[1].line_of_cell[cell] = cell % size_.width;
    offsets_[cell] = cell / size_.width * span + cell % size_.width;
  }
  for (Axis& axis : axes_) {
    axis.line_of_tile = axis.line_of_cell;
    axis.line_of_tile[blank_] = most_cells - 1;
  }
  no_gap_ = offsets_[size_.cells() - 1];
  for (int rows = 1 - size_.height; rows < size_.height; ++rows) {
    for (int columns = 1 - size_.width; columns < size_.width; ++columns) {
      gaps_.push_back({static_cast<std::int16_t>(std::abs(rows) + std::abs(columns)),
                       static_cast<std::int16_t>(rows * rows + columns * columns)});
    }
  }
}

void LineScore::focus(const Region& region, bool by_lines, std::size_t width) {
  region_ = region;
  list_steps(region);
  line_ = by_lines ? region.next_line() : std::vector<int>{};
  line_bits_ = {};
  for (std::size_t place = 0; place < line_.size(); ++place) line_bits_[line_[place]] = 1U << place;

  const std::vector<double> of_row = urgencies(region.rows, fitted_.fading);
  const std::vector<double> of_column = urgencies(region.columns, fitted_.fading);
  const int side = std::max(region.rows.count, region.columns.count);
  const double square_scale = square_scale_ * std::pow(10.0 / side, fitted_.square_exponent);
  for (const int home : region.cells()) {
    double parallel = of_row[home / size_.width];
    double across = of_column[home % size_.width];
    if (!region.next_is_row()) std::swap(parallel, across);
    const auto weight = [&](const LineWeights::Emphasis& emphasis) {
      return emphasis.always + (line_bits_[home] != 0 ? focus_scale_ * emphasis.in_line : 0) +
             emphasis.parallel * parallel + emphasis.across * across;
    };
    if (!by_lines) {
      weights_[home] = {unit, in_units(fitted_.even_square * square_scale_)};
      for (Axis& axis : axes_) axis.price[home] = in_units(fitted_.even_conflict / 2);
      continue;
    }
    weights_[home] = {in_units(weight(fitted_.linear)),
                      in_units(weight(fitted_.square) * square_scale)};
    for (Axis& axis : axes_) axis.price[home] = in_units(weight(fitted_.conflict) / 2);
  }
  weights_[blank_] = {};
  gap_price_ = in_units(fitted_.gap);
  hole_price_ = in_units(fitted_.hole);
  // Long boards have larger gains to distract a beam, and a narrow one has no room for them.
  const double narrowness = tuning::narrowest_line_beam / static_cast<double>(width);
  const double length = std::max(side, 8) / 10.0;
  likeness_price_ = in_units(fitted_.likeness * length * length * (1 + 6 * narrowness));
  pull_ = in_units(fitted_.blank + narrowness / 2);
  pull_step_ = in_units(fitted_.blank_insistence + narrowness);
}

void LineScore::list_steps(const Region& region) {
  for (const int blank : region.cells()) {
    const auto next_to = [&](int cell, Move move) {
      const int next = neighbour(size_, cell, move);
      const bool is_inside = next >= 0 && region.rows.contains(axes_[0].line_of_cell[next]) &&
                             region.columns.contains(axes_[1].line_of_cell[next]);
      return static_cast<std::uint8_t>(is_inside ? next : blank);
    };
    StepList& steps = steps_[blank];
    steps.count = 0;
    for (const Move move : all_moves) {
      const std::uint8_t to = next_to(blank, move);
      if (to == blank) continue;
      const Move side = move == Move::up || move == Move::down ? Move::left : Move::up;
      steps.list[steps.count++] = {move,
                                   to,
                                   {next_to(to, side), next_to(to, opposite(side))},
                                   {next_to(blank, side), next_to(blank, opposite(side))}};
    }
  }
}

int LineScore::of(const Tile* board) const {
  int score = 0;
  std::array<Tile, most_cells> above;
  above.fill(blank_);
  for (int row = region_.rows.first; row <= region_.rows.last(); ++row) {
    Tile left = blank_;
    for (int column = region_.columns.first; column <= region_.columns.last(); ++column) {
      const int cell = row * size_.width + column;
      const Tile tile = board[cell];
      if (tile == blank_) continue;
      score += of_tile(tile, cell) + axes_[0].conflict(left, tile, row) +
               axes_[1].conflict(above[column], tile, column);
      left = above[column] = tile;
    }
  }
  return score;
}

int LineScore::insist(std::span<const Tile> tiles) {
  for (const Tile tile : tiles) weights_[tile].linear += in_units(fitted_.insistence);
  pull_ += pull_step_;
  return in_units(fitted_.insistence);
}

}  // namespace tilepdb::detail
