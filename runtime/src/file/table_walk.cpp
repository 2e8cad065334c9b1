#include "file/table_walk.hpp"

#include <utility>

namespace tilepdb::detail {

TableWalk::Slides::Slides(const Table& table, const Placement& from) noexcept
    : table_(&table),
      from_(from),
      blanks_(blank_homes(table.cohorts_.grid(), table.kind_, from.occupied(), from.blank)),
      sources_(table.cohorts_.grid().beside(blanks_) & from.occupied()) {}

bool TableWalk::Slides::next_multi_tile(Placement& placement) noexcept {
  const Size size = table_->cohorts_.grid().size();
  for (; direction_ < std::uint8_t{all_moves.size()}; ++direction_, length_ = 0) {
    placement = from_;
    int steps = 0;
    for (++length_; steps < length_; ++steps) {
      const int source = neighbour(size, placement.blank, all_moves[direction_]);
      if (source < 0) break;
      const Cell target = std::exchange(placement.blank, static_cast<Cell>(source));
      std::replace(placement.cells.begin(), placement.cells.begin() + placement.tiles,
                   placement.blank, target);
    }
    if (steps == length_) return true;
  }
  return false;
}

bool TableWalk::Slides::next(Placement& placement, bool only_homeward) noexcept {
  if (table_->has_runs_) return next_multi_tile(placement);
  const Grid& grid = table_->cohorts_.grid();
  for (;; targets_ &= targets_ - 1) {
    while (targets_ == 0) {
      if (sources_ == 0) {
        if (only_homeward || !std::exchange(is_homeward_, false)) return false;
        sources_ = grid.beside(blanks_) & ~blanks_;
        continue;
      }
      source_ = first_cell(sources_);
      sources_ &= sources_ - 1;
      targets_ = grid.beside(only(source_)) & blanks_;
    }
    const Cell target = first_cell(targets_);
    int tile = 0;
    while (tile < from_.tiles && from_.cells[tile] != source_) ++tile;
    const bool is_in_pattern = tile < from_.tiles;
    const Cell home = is_in_pattern ? table_->goal_.cells[tile] : source_;
    if ((grid.steps_between(target, home) < grid.steps_between(source_, home)) != is_homeward_)
      continue;
    targets_ &= targets_ - 1;
    placement = from_;
    placement.blank = source_;
    if (is_in_pattern) placement.cells[tile] = target;
    return true;
  }
}

// No way home is shorter than the Manhattan distance, so finding one of that length settles it.
int TableWalk::straight_distance(const Table& table, Placement placement) noexcept {
  if (table.kind_ != Kind::disjoint) return -1;
  const int manhattan = placement.manhattan_distance(table.cohorts_.grid(), table.goal_);
  for (int left = manhattan; left > 0; --left) {
    if (!Slides(table, placement).next(placement, true)) return -1;
  }
  return table.is_goal(placement) ? manhattan : -1;
}

// Every table's goal is checked on opening, and a database may have dozens of tables.
TableWalk::TableWalk(const Table& table, const Placement& from)
    : table_(&table), next_(from), slides_(table, from), is_over_(table.is_goal(from)) {
  if (!is_over_) fetch();
}

void TableWalk::fetch() noexcept {
  entry_ = table_->entry_of(next_);
  __builtin_prefetch(table_->values_.data() +
                     (table_->encoding_ == Encoding::trit ? entry_ / trits_per_byte : entry_ / 8));
}

void TableWalk::step() {
  const Encoding encoding = table_->encoding_;
  const int modulus = encoding == Encoding::trit ? 3 : 4;
  const unsigned stored = stored_value(table_->values_.data(), encoding, entry_);
  if (remainder_ < 0) {
    remainder_ = encoding == Encoding::trit ? static_cast<int>(stored)
                                            : static_cast<int>(stored) * 2 + table_->parity(next_);
  } else if (stored == encode_distance(encoding, remainder_ + (modulus - 1) * (steps_ + 1))) {
    table_->checked(++steps_);
    is_over_ = table_->is_goal(next_);
    if (is_over_ && steps_ % modulus != remainder_) table_->report_damage();
    if (is_over_) return;
    slides_ = Slides(*table_, next_);
  }
  if (!slides_.next(next_)) table_->report_damage();
  fetch();
}

}  // namespace tilepdb::detail
