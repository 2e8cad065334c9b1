#include <array>

#include "heuristic/census_index.hpp"
#include "heuristic/evaluator.hpp"

namespace tilepdb::detail {
namespace {

/// The censuses of one axis, with every move between them, so that a step takes one read.
class LineWalks {
 public:
  LineWalks(const Board& goal, bool is_by_rows)
      : axis_(goal.size(), goal.blank(), is_by_rows),
        index_(axis_.shape),
        entries_(index_.count()) {
    for (const int cell : cells_of_tiles(goal)) home_line_.push_back(axis_.line_of[cell]);
    std::vector<Census> queue{index_.goal()};
    entries_[index_.rank(queue[0])].distance = 0;
    for (std::size_t done = 0; done < queue.size(); ++done) {
      const Census here = queue[done];
      Entry& entry = entries_[index_.rank(here)];
      index_.for_each_move(here, [&](const Census& next, int line, int home) {
        const auto rank = static_cast<Distance>(index_.rank(next));
        const bool is_from_before =
            line + 1 < axis_.shape.lines && next[line + 1] != here[line + 1];
        entry.next[is_from_before ? 0 : 1][home] = rank;
        if (entries_[rank].distance != unreached) return;
        entries_[rank].distance = entry.distance + 1;
        queue.push_back(next);
      });
    }
  }

  Distance find(std::span<const Tile> tiles) const {
    Census census{};
    for (std::size_t cell = 0; cell < tiles.size(); ++cell) {
      if (tiles[cell] != 0) census[axis_.line_of[cell]] += census_units[home_line_[tiles[cell]]];
    }
    return static_cast<Distance>(index_.rank(census));
  }
  int distance(Distance rank) const { return entries_[rank].distance; }
  Distance after(Distance rank, Slide slide) const {
    const bool is_from_before = axis_.line_of[slide.from] < axis_.line_of[slide.to];
    return entries_[rank].next[is_from_before ? 0 : 1][home_line_[slide.tile]];
  }

 private:
  /// Ranks must fit a Distance.
  static constexpr int most_lines = 4;
  static constexpr Distance unreached = 0xffff;

  struct Entry {
    Distance distance = unreached;
    /// By whether the tile comes from the line before or after the blank's, and by its home line.
    std::array<std::array<Distance, most_lines>, 2> next = {};
  };

  CensusAxis axis_;
  CensusIndex index_;
  std::vector<int> home_line_;
  std::vector<Entry> entries_;
};

/// The vertical moves that the rows need plus the horizontal moves that the columns need. The state
/// is the index of each census.
class WalkingDistance final : public Evaluator {
 public:
  explicit WalkingDistance(const Board& goal) : rows_(goal, true), columns_(goal, false) {}

  std::size_t state_size() const override { return 2; }

  double start(std::span<const Tile> tiles, Distance* state) const override {
    state[0] = rows_.find(tiles);
    state[1] = columns_.find(tiles);
    return total(state);
  }

  double step(std::span<const Tile> /*tiles*/, Slide slide, double /*before*/,
              Distance* state) const override {
    if (std::abs(slide.from - slide.to) == 1) {
      state[1] = columns_.after(state[1], slide);
    } else {
      state[0] = rows_.after(state[0], slide);
    }
    return total(state);
  }

 private:
  int total(const Distance* state) const {
    return rows_.distance(state[0]) + columns_.distance(state[1]);
  }

  LineWalks rows_;
  LineWalks columns_;
};

}  // namespace

EvaluatorPointer make_walking_distance(const Board& goal) {
  return std::make_unique<WalkingDistance>(goal);
}

}  // namespace tilepdb::detail
