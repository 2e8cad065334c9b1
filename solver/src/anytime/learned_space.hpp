#pragma once

#include <span>
#include <vector>

#include "anytime/score_tables.hpp"
#include "machine/huge_pages.hpp"

namespace tilepdb::detail {

/// Boards with their learned scores, as the nodes of a `Beam`. A child is scored from its parent's
/// board, and gets a board of its own only if the beam keeps it.
class LearnedSpace {
 public:
  struct Node {
    /// The score, less the start's; or `goal_cost`.
    std::int32_t cost;
    /// The parent's place in its depth, times four, plus the move.
    std::uint32_t step;
    std::uint64_t hash;
  };
  static constexpr std::int32_t goal_cost = -(1 << 30);

  /// `tables` must outlive this. No child is made that Manhattan distance puts beyond `most_moves`.
  LearnedSpace(const ScoreTables& tables, ScoreFrame frame, const Homes& start, int most_moves,
               std::size_t most_width);

  /// What each node of a depth takes here.
  static std::size_t board_bytes(Size size) noexcept;
  Node start() const noexcept { return {0, 0, 0}; }

  void begin_depth() noexcept;
  void expand(std::size_t part, std::span<const Node> beam, std::size_t first, std::size_t count,
              std::vector<Node>& children) const;

 private:
  /// A board begins with this. Three bytes for each cell follow: its tile's home, and its symbols
  /// on the two planes.
  struct alignas(16) Head {
    /// The misplaced tiles and the blank's home, with the cells in order of rows and of columns.
    std::array<CellSet, 2> misplaced;
    std::int32_t manhattan;
    Cell blank;
    /// As bits: those that stay on the board and do not undo the last.
    std::uint8_t moves;

    Cell* homes() noexcept { return reinterpret_cast<Cell*>(this + 1); }
    const Cell* homes() const noexcept { return reinterpret_cast<const Cell*>(this + 1); }
  };

  /// What it means that a certain tile stands on a certain cell.
  struct Stand {
    std::uint64_t hash;
    std::int32_t score;
    std::uint8_t steps;
    /// In `ScoreTables::slide_alphabet`.
    Alphabet::Symbol way;
    std::array<Alphabet::Symbol, plane_count> symbols;
  };

  /// The cells in order of rows, or of columns.
  struct Axis {
    std::array<CellSet, max_cells> bit;
    /// The row or the column of each cell, and of each bit.
    std::array<std::uint8_t, max_cells> line_of_cell;
    std::array<std::uint8_t, max_cells> line_of_bit;
    /// [the first line with a misplaced tile, or the last][the blank's line].
    using Scores = std::array<std::array<std::int16_t, Plane::most_height>, Plane::most_height>;
    Scores first_scores;
    Scores last_scores;
  };

  using Planes = std::array<Plane, plane_count>;

  void fill_stands();
  void fill_axis(Axis& axis, bool is_by_rows) const;
  void set_to_start(Head& board, const Homes& start) const;

  const Stand& stand(unsigned home, unsigned cell) const noexcept {
    return stands_[home * max_cells + cell];
  }
  Head& board(int depth, std::size_t place) const noexcept {
    return *reinterpret_cast<Head*>(boards_[depth % 2].data() + place * board_bytes_);
  }
  std::array<CellSet, 2> misplaced_after(const Head& board, unsigned from,
                                         unsigned home) const noexcept;
  int side_score(std::array<CellSet, 2> misplaced, unsigned blank) const noexcept;
  void slide(Head& board, unsigned move) const noexcept;
  void spread(const Head& board, Planes& planes) const noexcept;
  template <Move Made>
  void add_child(const Head& board, const Planes& planes, Node parent, Node*& next) const noexcept;

  const ScoreTables& tables_;
  ScoreFrame frame_;
  int most_moves_;
  /// Of the nodes that are being expanded.
  int depth_ = -1;
  std::size_t board_bytes_;
  /// For even and for odd depths.
  std::array<HugeBuffer, 2> boards_;
  std::vector<Stand> stands_;
  std::array<Axis, 2> axes_{};
  std::array<std::uint16_t, max_cells> places_{};
  std::array<std::uint8_t, max_cells> legal_moves_{};
  std::array<int, all_moves.size()> blank_steps_{};
};

}  // namespace tilepdb::detail
