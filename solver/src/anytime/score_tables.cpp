#include "anytime/score_tables.hpp"

#include <map>
#include <stdexcept>

namespace tilepdb::detail {
namespace {

using Weight = ScoreTables::Weight;

// NOLINTNEXTLINE(*-avoid-c-arrays): the file decides the length.
constexpr Weight trained_weights[]{
#include "anytime/learned_weights.inc"
};

/// The weight of each filling of a tuple.
std::vector<Weight> weights_of(const Tuple& tuple, std::span<const Weight> weights, int plane) {
  std::vector<Weight> result(tuple.features.size());
  const Weight* const first = &weights[Tuples::get().first_feature(plane)];
  std::ranges::transform(tuple.features, result.begin(),
                         [&](std::uint16_t feature) { return first[feature]; });
  return result;
}

/// The weights of one plane's pairs.
class PairWeights {
 public:
  static constexpr int side = pair_alphabet.size();

  PairWeights(std::span<const Weight> weights, int plane) {
    for (const Tuple& tuple : Tuples::get().all) {
      if (tuple.cells.size() != 2) continue;
      const std::vector<Weight>& forwards = pairs_[tuple.cells[1]] =
          weights_of(tuple, weights, plane);
      std::vector<Weight>& backwards = pairs_[Offset{} - tuple.cells[1]] = forwards;
      for (int filling = 0; filling < side * side; ++filling)
        backwards[filling] = forwards[filling % side * side + filling / side];
    }
  }

  /// For each symbol at `offset` from a cell that has `symbol`.
  const Weight* row(int symbol, Offset offset) const {
    static constexpr std::array<Weight, side> none{};
    const auto found = pairs_.find(offset);
    return found == pairs_.end() ? none.data() : &found->second[std::size_t{side} * symbol];
  }

  /// Adds to `sums` what it does to those pairs when the cell's symbol changes.
  void add_change(int before, int after, Offset offset, std::array<Weight, side>& sums) const {
    const Weight* const taken = row(before, offset);
    const Weight* const added = row(after, offset);
    for (int other = 0; other < side; ++other)
      sums[other] = static_cast<Weight>(sums[other] + added[other] - taken[other]);
  }

 private:
  std::map<Offset, std::vector<Weight>> pairs_;
};

}  // namespace

ScoreTables::ScoreTables(std::span<const Weight> weights)
    : weights_(weights.begin(), weights.end()),
      memory_(sizeof(Tables)),
      tables_(reinterpret_cast<Tables*>(memory_.data())) {
  if (weights.size() != feature_count())
    throw std::logic_error("the score's weights were trained for other features");
  for (int symbol = 0; symbol < pair_alphabet.size(); ++symbol)
    tables_->coarser[symbol] = triple_alphabet.from(pair_alphabet, symbol);
  fill_slides();
  for (int plane = 0; plane < plane_count; ++plane) fill_squares(plane);
}

const ScoreTables& ScoreTables::trained() {
  static const ScoreTables tables(trained_weights);
  return tables;
}

int ScoreTables::weigh(const Terms& terms) const noexcept {
  int sum = 0;
  for (const Term term : terms) sum += weights_[term.feature] * term.count;
  return sum;
}

void ScoreTables::fill_slides() {
  const PairWeights on_cells(weights_, cell_plane);
  const PairWeights on_homes(weights_, home_plane);
  constexpr int blank = pair_alphabet.blank();
  constexpr auto around_home = cells_around<home_pairs>({});
  for (const Move move : all_moves) {
    const Offset step = step_of(move);
    const auto around_blank = cells_around<cell_pairs>(step);
    for (int symbol = 0; symbol < slide_alphabet.blank(); ++symbol) {
      Slide& slide = tables_->slides[symbol][static_cast<int>(move)];
      const Offset way = slide_alphabet.way(symbol);
      slide.cell_symbol = triple_alphabet.symbol(way + step);
      slide.home_symbol = triple_alphabet.symbol(Offset{} - way - step);

      const int before = pair_alphabet.symbol(way);
      const int after = pair_alphabet.symbol(way + step);
      // The pair of the tile and the blank has no row of its own.
      slide.on_cells[0].fill(static_cast<Weight>(on_cells.row(after, step)[blank] -
                                                 on_cells.row(blank, step)[before]));
      for (int pair = 0; pair < cell_pairs; ++pair) {
        on_cells.add_change(blank, after, around_blank[pair], slide.on_cells[pair]);
        on_cells.add_change(before, blank, around_blank[pair] - step, slide.on_cells[pair]);
      }
      for (int pair = 0; pair < home_pairs; ++pair) {
        on_homes.add_change(pair_alphabet.symbol(Offset{} - way),
                            pair_alphabet.symbol(Offset{} - way - step), around_home[pair],
                            slide.on_homes[pair]);
      }
    }
  }
}

void ScoreTables::fill_squares(int plane) {
  constexpr int last_corner = 3;
  for (const Tuple& tuple : Tuples::get().all) {
    if (tuple.cells.size() == 2) continue;
    // [a corner][its symbol]: what that adds to the tuple's filling.
    std::array<std::array<int, square_side>, last_corner + 1> digits{};
    const int top = std::ranges::min(tuple.cells, {}, &Offset::y).y;
    int place_value = 1;
    for (auto cell = tuple.cells.rbegin(); cell != tuple.cells.rend(); ++cell) {
      for (int symbol = 0; symbol < square_side; ++symbol) {
        digits[(cell->y - top) * 2 + cell->x][symbol] =
            tuple.alphabet.from(triple_alphabet, symbol) * place_value;
      }
      place_value *= tuple.alphabet.size();
    }
    const std::vector<Weight> weights = weights_of(tuple, weights_, plane);
    Weight* square = tables_->squares[plane].data();
    for (const int first : digits[0]) {
      for (const int second : digits[1]) {
        for (const int third : digits[2]) {
          const Weight* const row = &weights[first + second + third];
          for (const int last : digits[last_corner]) {
            *square = static_cast<Weight>(*square + row[last]);
            ++square;
          }
        }
      }
    }
  }
}

}  // namespace tilepdb::detail
