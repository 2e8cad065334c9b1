#pragma once

#include <functional>
#include <memory>

#include "heuristic/census_index.hpp"
#include "machine/huge_pages.hpp"

namespace tilepdb::detail {

/// For each census: its walking distance, and what escapes add to that.
///
/// Tiles that are in their home line cannot pass each other there. If some are in the wrong order,
/// so many must *escape*: leave the line, and come back. Any solution then plays the census puzzle
/// with that many escapes from that line, which may take longer than the shortest way does. The
/// idea is Michael Spiegel's. Escapes from different lines can share the blank's journey, so only
/// the dearest line counts.
class WalkingTable {
 public:
  /// The distance in the low bits. Then, for each line, the number of one of `surcharges`.
  using Entry = std::uint32_t;
  /// For each line: how many tiles must escape from it, from 0 to 4.
  using Escapes = std::array<std::uint8_t, CensusShape::most_lines>;

  /// `tick` is called often, from the calling thread, with the share that is done. It may throw.
  static std::shared_ptr<const WalkingTable> build(CensusIndex index, int threads,
                                                   const std::function<void(double)>& tick);
  /// The most memory that `build` takes.
  static std::uint64_t bytes_to_build(const CensusIndex& index) noexcept;

  /// `entries` has one for each census.
  WalkingTable(CensusIndex index, HugeBuffer entries)
      : index_(std::move(index)), entries_(std::move(entries)) {}

  const CensusIndex& index() const noexcept { return index_; }
  std::span<const std::byte> bytes() const noexcept { return entries_.bytes(); }
  const Entry* entry(const Census& census) const noexcept {
    return reinterpret_cast<const Entry*>(entries_.data()) + index_.rank(census);
  }

  static int distance(Entry entry, const Escapes& escapes) noexcept {
    int most = 0;
    for (std::size_t line = 0; line < escapes.size(); ++line) {
      const Entry curve = entry >> (distance_bits + curve_bits * line) & (surcharges.size() - 1);
      most = std::max<int>(most, surcharges[curve][escapes[line]]);
    }
    return static_cast<int>(entry % (1U << distance_bits)) + most;
  }

  static constexpr int distance_bits = 7;
  static constexpr int curve_bits = 5;
  /// The moves that 0 to 4 escapes add. They never fall and are at most 6, and no line goes from
  /// free escapes straight to 6. That leaves 32 ways. A true surcharge is rounded down to fit.
  using Curve = std::array<std::uint8_t, 8>;
  static constexpr auto surcharges = [] {
    std::array<Curve, 1 << curve_bits> curves{};
    std::size_t count = 0;
    for (unsigned digits = 0; digits < 256; ++digits) {
      Curve curve{};
      bool is_allowed = true;
      for (std::size_t escapes = 1; escapes <= 4; ++escapes) {
        curve[escapes] = 2 * (digits >> 2 * (4 - escapes) & 3);
        is_allowed &= curve[escapes] >= curve[escapes - 1] &&
                      (escapes == 1 || curve[escapes] - curve[escapes - 1] < 6);
      }
      if (is_allowed) curves[count++] = curve;
    }
    return curves;
  }();

 private:
  CensusIndex index_;
  HugeBuffer entries_;
};

}  // namespace tilepdb::detail
