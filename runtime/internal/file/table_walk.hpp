#pragma once

#include "file/table.hpp"

namespace tilepdb::detail {

/// Finds a distance in a bit or trit table by walking down to the goal. Each step of it makes one
/// read and fetches the next, so several walks that take turns wait for memory together.
class TableWalk {
 public:
  /// `table` must outlive this.
  TableWalk(const Table& table, const Placement& from);

  /// The distance if a disjoint table's tiles can slide straight home, which takes no read; else
  /// -1. Each page of a mapping costs a fault when first read, and for an easy board those are most
  /// of the time.
  static int straight_distance(const Table& table, Placement placement) noexcept;

  bool is_over() const noexcept { return is_over_; }
  /// Throws DatabaseError if the table does not lead down to the goal.
  void step();
  int finish() {
    while (!is_over_) step();
    return steps_;
  }

 private:
  /// The slides that count from one placement. Most of those that bring a tile nearer its home lead
  /// down, and few others do, so they come first.
  class Slides {
   public:
    Slides(const Table& table, const Placement& from) noexcept;
    /// Returns false if there is none left, or if only those away from home are and they are not
    /// wanted.
    bool next(Placement& placement, bool only_homeward = false) noexcept;

   private:
    bool next_multi_tile(Placement& placement) noexcept;

    const Table* table_;
    Placement from_;
    CellSet blanks_;
    /// The tiles that are yet to be tried in this pass, and the cells that the latest can go to.
    CellSet sources_;
    CellSet targets_ = 0;
    Cell source_ = 0;
    bool is_homeward_ = true;
    /// In the multi-tile metric: the number of the direction, and the steps taken in it so far.
    std::uint8_t direction_ = 0;
    std::uint8_t length_ = 0;
  };

  void fetch() noexcept;

  const Table* table_;
  /// The placement whose entry is being fetched.
  Placement next_;
  std::uint64_t entry_ = 0;
  Slides slides_;
  /// The start's distance modulo 4, or 3 in a trit table, once it has been read.
  int remainder_ = -1;
  int steps_ = 0;
  bool is_over_;
};

}  // namespace tilepdb::detail
