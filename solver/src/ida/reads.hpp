#pragma once

#include "solver/src/ida/batch_plan.hpp"

namespace tilepdb::detail {

/// The most nodes that are expanded together. More were measured to be no faster.
inline constexpr std::size_t most_parents = 128;
inline constexpr std::size_t most_children = most_parents * all_moves.size();

/// A number for each child of a batch, and room for a whole vector after the last.
struct alignas(Line) Column : std::array<std::uint32_t, most_children + 16> {};

/// One table read for each of many children.
struct Reads {
  std::size_t count = 0;
  /// As in the child's `BatchPlan::Probe`.
  Column views{};
  Column facts{};
  /// The view's state, supposing that its distance fell.
  Column low_halves{};
  Column high_halves{};

  /// The outcome: the view's sums if its distance rose, otherwise 0.
  Column risen{};

  // What each stage of `carry_out` leaves for the next.
  Column occupied{};
  /// Where bit 1 of the entry's distance is in its cohort.
  Column bits{};
  Column cohorts{};
  Column region_codes{};
  /// The reads whose region the codes do not settle.
  Column unsettled{};
  /// First of the set's index record, then of the entry.
  std::array<const std::byte*, most_children> addresses{};
  Column bytes{};
};

/// Fills in `reads.risen`.
void carry_out(Reads& reads, const BatchPlan& plan);

}  // namespace tilepdb::detail
