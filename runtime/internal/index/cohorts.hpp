#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "index/set_ranks.hpp"
#include "machine/little_endian.hpp"
#include "tilepdb/spec.hpp"

namespace tilepdb::detail {

using Cohort = std::uint32_t;

/// What a cohort knows of the blank, besides the cells that the pattern occupies.
enum class BlankKnowledge : std::uint8_t { nothing, region, cell };

/// What the entries of a stored table know. A classic table is searched by region all the same.
constexpr BlankKnowledge blank_knowledge(Kind kind, bool classic) noexcept {
  if (kind != Kind::disjoint) return BlankKnowledge::cell;
  return classic ? BlankKnowledge::nothing : BlankKnowledge::region;
}

/// Numbers the cohorts of all patterns of one size.
///
/// A set of cells may leave any number of regions, so numbering by region takes an index, which
/// the file carries. It has a record for each set, by rank: the cohort of the set's first region,
/// then two bits for each cell with the number of its region. Regions go by falling size, so a 3,
/// which stands for "3 or more", is rare enough to work out afresh. Sets of colour 0 are numbered
/// before those of colour 1, so each level of a build touches one half of the table.
class Cohorts {
 public:
  /// `index` is used in place, and only with BlankKnowledge::region.
  Cohorts(Size size, int tiles, BlankKnowledge knowledge, Bytes index, Cohort count) noexcept
      : grid_(size),
        tiles_(tiles),
        knowledge_(knowledge),
        index_(index.data()),
        record_bytes_(record_bytes(size)),
        last_(count - 1) {}

  static constexpr std::uint32_t record_bytes(Size size) noexcept {
    return 4 + (size.cells() + 15) / 16 * 4;
  }
  static constexpr std::uint64_t index_bytes(Size size, int tiles) noexcept {
    return binomials[size.cells()][tiles] * record_bytes(size);
  }
  static std::vector<std::byte> make_index(Size size, int tiles);

  const Grid& grid() const noexcept { return grid_; }
  int tiles() const noexcept { return tiles_; }
  BlankKnowledge knowledge() const noexcept { return knowledge_; }
  Cohort count() const noexcept { return last_ + 1; }

  Cohort find(CellSet occupied, int blank) const noexcept {
    const std::uint64_t rank = set_rank(occupied);
    if (knowledge_ == BlankKnowledge::region) return find_by_region(record(rank), blank);
    if (knowledge_ == BlankKnowledge::nothing) return static_cast<Cohort>(rank);
    return static_cast<Cohort>(rank * (grid_.size().cells() - tiles_) +
                               count_cells(~occupied & cells_before(blank)));
  }

  // `find` by region in steps, for a search that takes many sets through each together.
  const std::byte* record(std::uint64_t rank) const noexcept {
    return index_ + rank * record_bytes_;
  }
  static Cohort first_cohort(const std::byte* record) noexcept {
    return load_little<std::uint32_t>(record);
  }
  /// The codes of sixteen cells, of which `cell` is number `cell % 16`.
  static std::uint32_t region_codes(const std::byte* record, unsigned cell) noexcept {
    return load_little<std::uint32_t>(record + 4 + cell / 16 * 4);
  }
  /// What to add to a code that is `later_region`.
  unsigned later_regions_before(const std::byte* record, unsigned blank) const noexcept;
  static constexpr unsigned later_region = 3;

  Cohort find_by_region(const std::byte* record, unsigned blank) const noexcept {
    unsigned region = region_codes(record, blank) >> blank % 16 * 2 & 3;
    if (region == later_region) region += later_regions_before(record, blank);
    // Checking every record on opening would take time that grows with the tables.
    return std::min(first_cohort(record) + region, last_);
  }

 private:
  Grid grid_;
  int tiles_;
  BlankKnowledge knowledge_;
  const std::byte* index_;
  std::uint32_t record_bytes_;
  Cohort last_;
};

}  // namespace tilepdb::detail
