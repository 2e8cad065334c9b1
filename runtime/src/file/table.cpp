#include "file/table.hpp"

#include "board/puzzle.hpp"
#include "file/database_file.hpp"
#include "file/table_walk.hpp"

namespace tilepdb::detail {

Table::Table(const DatabaseFile& file, const StoredTable& stored, Bytes values, Bytes index)
    : cohorts_(file.contents().goal.size(), stored.tiles(),
               blank_knowledge(file.contents().kind, file.contents().classic), index,
               stored.cohorts),
      goal_(Placement::home(stored.homes, file.contents().goal.blank())),
      kind_(file.contents().kind),
      encoding_(file.contents().encoding),
      values_(values),
      cohort_bits_(std::uint64_t{block_count(stored.tiles())} * word_bits),
      blank_homes_(blank_homes(cohorts_.grid(), kind_, stored.homes, goal_.blank)),
      farthest_(static_cast<int>(stored.histogram.size()) - 1),
      file_(&file) {
  const Puzzle puzzle(file.contents().goal, file.contents().metric);
  has_runs_ = puzzle.has_runs();
  has_parity_ = puzzle.has_parity();
}

int Table::distance(const Placement& placement) const {
  if (is_relative(encoding_)) return TableWalk(*this, placement).finish();
  if (!has_parity_) return checked(static_cast<int>(stored(placement)));
  const int low_bit = parity(placement);
  const int value = encoding_ == Encoding::byte
                        ? static_cast<int>(stored(placement))
                        : nibble_distance(stored(placement), low_bit,
                                          placement.manhattan_distance(cohorts_.grid(), goal_));
  // A search that started from such a value would never recognise the goal.
  if (value > farthest_ || value % 2 != low_bit) [[unlikely]] {
    report_damage();
  }
  return value;
}

void Table::report_damage() const {
  file_->require_unchanged();
  throw DamagedDatabase(file_->name(), "is damaged: a table holds impossible distances",
                        file_->description().info.spec);
}

int Table::parity(const Placement& placement) const noexcept {
  return cohorts_.grid().colour(kind_ == Kind::disjoint
                                    ? placement.occupied() ^ goal_.occupied()
                                    : only(placement.blank) ^ only(goal_.blank));
}

bool Table::is_goal(const Placement& placement) const noexcept {
  return is_blank_home(placement.blank) &&
         std::ranges::equal(placement.tile_cells(), goal_.tile_cells());
}

}  // namespace tilepdb::detail
