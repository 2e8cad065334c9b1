#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "anytime/features.hpp"
#include "machine/huge_pages.hpp"

namespace tilepdb::detail {

/// The other cells that make a pair with {0, 0} or with `second`.
template <int Count>
constexpr std::array<Offset, Count> cells_around(Offset second) noexcept {
  std::array<Offset, Count> cells{};
  std::size_t count = 0;
  for (int y = -Plane::margin; y <= Plane::margin; ++y) {
    for (int x = -Plane::margin; x <= Plane::margin; ++x) {
      const int steps = std::min(Offset{x, y}.steps(), (Offset{x, y} - second).steps());
      if (steps > 0 && steps <= pair_reach) cells[count++] = {x, y};
    }
  }
  return cells;
}

/// The weights of the learned score, added up ahead so that a slide's effect takes few reads.
class ScoreTables {
 public:
  using Weight = std::int16_t;
  static constexpr int units_per_move = 64;
  /// Tells apart the tiles whose pairs a slide changes differently.
  static constexpr Alphabet slide_alphabet{pair_alphabet.radius + 1};

  /// One weight for each feature.
  explicit ScoreTables(std::span<const Weight> weights);
  /// With the weights that ship. The first call takes some milliseconds.
  static const ScoreTables& trained();

  std::span<const Weight> weights() const noexcept { return weights_; }
  int weigh(const Terms& terms) const noexcept;

  static constexpr Offset step_of(Move move) noexcept {
    constexpr std::array<Offset, all_moves.size()> steps{{{0, -1}, {-1, 0}, {1, 0}, {0, 1}}};
    return steps[static_cast<int>(move)];
  }

  /// What a move adds to the tuples' score. The two pointers are to the blank on the cell plane and
  /// the sliding tile on the home plane, in `pair_alphabet`. `way` is that tile's, in
  /// `slide_alphabet`.
  template <Move Made>
  [[gnu::always_inline]] int change(const Alphabet::Symbol* blank, const Alphabet::Symbol* home,
                                    int way) const noexcept {
    const Slide& slide = tables_->slides[way][static_cast<int>(Made)];
    static constexpr auto around_blank = cells_around<cell_pairs>(step_of(Made));
    static constexpr auto around_home = cells_around<home_pairs>({});
    int sum = 0;
#pragma GCC unroll 64
    for (int pair = 0; pair < cell_pairs; ++pair)
      add(sum, slide.on_cells[pair][blank[Plane::step(around_blank[pair])]]);
#pragma GCC unroll 64
    for (int pair = 0; pair < home_pairs; ++pair)
      add(sum, slide.on_homes[pair][home[Plane::step(around_home[pair])]]);
    return sum +
           change_of_squares<step_of(Made)>(cell_plane, blank, slide.cell_symbol,
                                            triple_alphabet.blank()) +
           change_of_squares<Offset{}>(home_plane, home, slide.home_symbol, slide.home_symbol);
  }

 private:
  static constexpr int home_pairs = 2 * pair_reach * (pair_reach + 1);
  static constexpr int cell_pairs = home_pairs + 2 * pair_reach;
  static constexpr int square_side = triple_alphabet.size();

  /// Left to itself, gcc reads all the terms of a long sum first, and spills them to the stack.
  [[gnu::always_inline]] static void add(int& sum, int term) noexcept {
    sum += term;
    asm volatile("" : "+r"(sum));  // NOLINT(hicpp-no-assembler)
  }

  using Row = std::array<Weight, pair_alphabet.size()>;
  struct Slide {
    /// The tile's symbols afterwards, in `triple_alphabet`.
    Alphabet::Symbol cell_symbol;
    Alphabet::Symbol home_symbol;
    /// [a cell around][its symbol]: the change in its pairs.
    std::array<Row, cell_pairs> on_cells;
    std::array<Row, home_pairs> on_homes;
  };
  /// A 2x2 square's own weight and its four triples', by its symbols in reading order.
  using Squares =
      std::array<Weight, std::size_t{square_side} * square_side * square_side * square_side>;
  struct Tables {
    std::array<Alphabet::Symbol, pair_alphabet.size()> coarser;
    std::array<std::array<Slide, all_moves.size()>, slide_alphabet.blank()> slides;
    std::array<Squares, plane_count> squares;
  };

  /// When the cells at {0, 0} and at `Second`, which may be the same, get new symbols.
  template <Offset Second>
  [[gnu::always_inline]] int change_of_squares(int plane, const Alphabet::Symbol* centre,
                                               int first_symbol, int second_symbol) const noexcept {
    constexpr Offset first{std::min(0, Second.x) - 1, std::min(0, Second.y) - 1};
    constexpr Offset last{std::max(0, Second.x), std::max(0, Second.y)};
    int sum = 0;
#pragma GCC unroll 3
    for (int y = first.y; y <= last.y; ++y) {
#pragma GCC unroll 3
      for (int x = first.x; x <= last.x; ++x) {
        unsigned before = 0;
        unsigned after = 0;
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; ++corner) {
          const Offset cell{x + corner % 2, y + corner / 2};
          const int symbol = tables_->coarser[centre[Plane::step(cell)]];
          const bool is_first = cell.x == 0 && cell.y == 0;
          const bool is_second = cell.x == Second.x && cell.y == Second.y;
          before = before * square_side + symbol;
          after = after * square_side + (is_first    ? first_symbol
                                         : is_second ? second_symbol
                                                     : symbol);
        }
        add(sum, tables_->squares[plane][after] - tables_->squares[plane][before]);
      }
    }
    return sum;
  }

  void fill_slides();
  void fill_squares(int plane);

  std::vector<Weight> weights_;
  HugeBuffer memory_;
  Tables* tables_;
};

}  // namespace tilepdb::detail
