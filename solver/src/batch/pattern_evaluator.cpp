#include "batch/pattern_evaluator.hpp"

#include <climits>
#include <optional>
#include <utility>

#include "batch/batch_plan.hpp"

namespace tilepdb::detail {
namespace {

/// A heuristic's views, laid out for reading those of many boards together.
struct BatchedViews {
  /// A view that follows a tile, and where that tile is in its state.
  struct Follower {
    ViewKeys keys;
    /// What it adds to the state for each of the table's cells that the tile goes on. 0 if the
    /// view only counts its moves.
    std::uint64_t unit;
    const Cell* table_cell;
  };

  explicit BatchedViews(const PatternHeuristic& heuristic)
      : kit(heuristic, MoveAutomaton::no_undoing(), SIZE_MAX), tables(kit.directory) {
    for (const View& view : heuristic.direct().views()) {
      const ViewKeys keys = tables.add_view(*view.table);
      const int tiles = view.table->goal().tiles;
      absent.push_back(view_state::absent(tiles));
      for (CellSet left = view.watched; left != 0; left &= left - 1) {
        const auto tile = static_cast<int>(std::ranges::find(view.tile_homes, first_cell(left)) -
                                           view.tile_homes.begin());
        followers[heuristic.goal()[first_cell(left)]].push_back(
            {keys, tile < tiles ? only(view_state::tile_shift(tile)) : 0, view.table_cell.data()});
      }
    }
    for (const Sum& sum : heuristic.direct().sums()) needs_boards |= sum.loose != 0;
    needs_boards |= kit.duals.has_value();
  }

  BatchKit kit;
  ReadPlan tables;
  /// For each view: its state with no tile placed.
  std::vector<std::uint64_t> absent;
  /// For each tile.
  std::array<std::vector<Follower>, max_cells> followers;
  /// Whether an estimate takes more than the views' distances.
  bool needs_boards = false;
};

class PatternBatch final : public StepBatch {
 public:
  PatternBatch(const PatternHeuristic& heuristic, const BatchedViews& views)
      : heuristic_(heuristic),
        lookups_(heuristic.direct()),
        views_(views),
        parent_views_(views.absent),
        boards_(views.needs_boards ? capacity : 1) {}

  void set_parent(std::span<const Tile> tiles, double /*estimate*/,
                  const Distance* state) override {
    parent_state_ = state;
    TilePositions where;  // NOLINT(*-member-init): a hot loop.
    for (std::size_t cell = 0; cell < tiles.size(); ++cell)
      where[heuristic_.home_of(tiles[cell])] = static_cast<Cell>(cell);
    const std::uint64_t* absent = views_.absent.data();
    std::uint64_t* placed = parent_views_.data();
    for (const View& view : lookups_.views()) {
      // The absent tiles' bits are all set, so the loop need not leave them out.
      std::uint64_t word = *absent++;
#pragma GCC unroll 9
      for (int tile = 0; tile < view_state::most_tiles; ++tile) {
        word |= std::uint64_t{view.table_cell[where[view.tile_homes[tile]]]}
                << view_state::tile_shift(tile);
      }
      *placed++ = word;
    }
  }

  void add(std::span<const Tile> tiles, Slide slide, Distance* state) override {
    if (views_.needs_boards) keep_board(tiles, boards_[count_]);
    states_[count_++] = state;
    std::copy_n(parent_state_, parent_views_.size(), state);
    for (const BatchedViews::Follower& follower : views_.followers[slide.tile]) {
      if (reads_.count == most_children) read_distances();
      const std::size_t index = reads_.count++;
      const std::uint64_t from = follower.table_cell[slide.from];
      reads_.states[index] = parent_views_[follower.keys.view] + (from << view_state::blank_shift) +
                             (follower.table_cell[slide.to] - from) * follower.unit;
      reads_.keys[index] = follower.keys;
      distances_[index] = state + follower.keys.view;
    }
  }

  std::span<const double> finish() override {
    read_distances();
    const std::size_t count = std::exchange(count_, 0);
    const std::size_t stride = views_.needs_boards ? 1 : 0;
    for (std::size_t child = 0; child < count; ++child)
      estimates_[child] = lookups_.largest_total(boards_[child * stride].where, states_[child]);
    if (views_.kit.duals) look_up_duals(count);
    return std::span(estimates_).first(count);
  }

 private:
  struct KeptBoard {
    TilePositions where;
    TilePositions homes;
  };

  void keep_board(std::span<const Tile> tiles, KeptBoard& board) const noexcept {
    for (std::size_t cell = 0; cell < tiles.size(); ++cell) {
      const Cell home = board.homes[cell] = heuristic_.home_of(tiles[cell]);
      board.where[home] = static_cast<Cell>(cell);
    }
  }

  void read_distances() {
    if (reads_.count == 0) return;
    carry_out(reads_, views_.tables);
    for (std::size_t index = 0; index < reads_.count; ++index) {
      Distance& distance = *distances_[index];
      const Table& table = *views_.tables.views[reads_.keys[index].view].table;
      distance =
          static_cast<Distance>(table.checked(reads_.distance(index, views_.tables, distance)));
    }
    reads_.count = 0;
  }

  void look_up_duals(std::size_t count) {
    queries_.clear();
    for (const KeptBoard& board : std::span(boards_).first(count))
      queries_.push_back({board.homes.data(), board.where[lookups_.blank_home()], INT_MAX});
    views_.kit.duals->raise(queries_, reads_);
    reads_.count = 0;
    for (std::size_t child = 0; child < count; ++child)
      estimates_[child] = std::max<double>(estimates_[child], queries_[child].estimate);
  }

  const PatternHeuristic& heuristic_;
  const LookupSet& lookups_;
  const BatchedViews& views_;
  const Distance* parent_state_ = nullptr;
  /// The parent's view states, without the blank.
  std::vector<std::uint64_t> parent_views_;

  Reads reads_;
  /// For each read: the distance that it brings up to date.
  std::array<Distance*, most_children> distances_{};

  std::size_t count_ = 0;
  std::array<Distance*, capacity> states_{};
  std::array<double, capacity> estimates_{};
  std::vector<KeptBoard> boards_;
  std::vector<DualLookups::Query> queries_;
};

class PatternEvaluator final : public Evaluator {
 public:
  PatternEvaluator(std::shared_ptr<const PatternHeuristic> heuristic, bool makes_batches)
      : heuristic_(std::move(heuristic)) {
    if (makes_batches && BatchKit::can_serve(*heuristic_)) views_.emplace(*heuristic_);
  }

  bool is_consistent() const override { return heuristic_->is_consistent(); }
  std::size_t state_size() const override { return heuristic_->state_size(); }

  double start(std::span<const Tile> tiles, Distance* state) const override {
    return heuristic_->start(tiles, state);
  }

  double step(std::span<const Tile> tiles, Slide slide, double /*before*/,
              Distance* state) const override {
    return heuristic_->step(tiles, slide.tile, state);
  }

  bool gains_from_batches() const override { return views_.has_value(); }
  std::unique_ptr<StepBatch> make_batch() const override {
    if (!views_) return Evaluator::make_batch();
    return std::make_unique<PatternBatch>(*heuristic_, *views_);
  }

 private:
  std::shared_ptr<const PatternHeuristic> heuristic_;
  std::optional<BatchedViews> views_;
};

}  // namespace

EvaluatorPointer make_pattern_evaluator(std::shared_ptr<const PatternHeuristic> heuristic,
                                        bool makes_batches) {
  return std::make_unique<PatternEvaluator>(std::move(heuristic), makes_batches);
}

}  // namespace tilepdb::detail
