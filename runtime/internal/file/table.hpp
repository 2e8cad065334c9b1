#pragma once

#include "file/contents.hpp"
#include "index/encodings.hpp"
#include "index/placement.hpp"

namespace tilepdb::detail {

class DatabaseFile;

/// One stored table of any kind and encoding, read in place.
class Table {
 public:
  /// `file` must outlive the table.
  Table(const DatabaseFile& file, const StoredTable& stored, Bytes values, Bytes index);

  const Cohorts& cohorts() const noexcept { return cohorts_; }
  const Placement& goal() const noexcept { return goal_; }
  Kind kind() const noexcept { return kind_; }
  Encoding encoding() const noexcept { return encoding_; }
  /// As `Puzzle` has it, for the puzzle that the table was built for.
  bool has_parity() const noexcept { return has_parity_; }
  bool is_blank_home(int cell) const noexcept { return contains(blank_homes_, cell); }
  Bytes values() const noexcept { return values_; }

  /// Throws DatabaseError if a bit or trit table does not lead down to the goal.
  int distance(const Placement& placement) const;

  /// The same, but one read in any encoding, given the distance before the last move that counted.
  int distance(const Placement& placement, int before) const {
    if (encoding_ == Encoding::bit) return checked(neighbour_distance(before, stored(placement)));
    if (encoding_ != Encoding::trit) return distance(placement);
    return checked(trit_neighbour_distance(before, stored(placement)));
  }

  /// Throws DatabaseError unless the table has such a `distance`.
  int checked(int distance) const {
    if (distance < 0 || distance > farthest_) [[unlikely]] {
      report_damage();
    }
    return distance;
  }
  [[noreturn]] void report_damage() const;

 private:
  friend class TableWalk;

  std::uint64_t entry_of(const Placement& placement) const noexcept {
    std::uint64_t entry = cohorts_.find(placement.occupied(), placement.blank) * cohort_bits_ +
                          arrangement_of(placement.tile_cells());
    if (encoding_ == Encoding::trit)
      entry = entry / word_bits * orders_per_block + entry % word_bits;
    return kind_ == Kind::full ? entry / 2 : entry;
  }
  unsigned stored(const Placement& placement) const noexcept {
    return stored_value(values_.data(), encoding_, entry_of(placement));
  }

  int parity(const Placement& placement) const noexcept;
  bool is_goal(const Placement& placement) const noexcept;

  Cohorts cohorts_;
  Placement goal_;
  Kind kind_;
  Encoding encoding_;
  bool has_runs_ = false;
  bool has_parity_ = true;
  Bytes values_;
  std::uint64_t cohort_bits_;
  CellSet blank_homes_;
  int farthest_;
  const DatabaseFile* file_;
};

}  // namespace tilepdb::detail
