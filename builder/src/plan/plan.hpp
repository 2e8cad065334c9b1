#pragma once

#include <vector>

#include "board/puzzle.hpp"
#include "file/contents.hpp"
#include "tilepdb/build.hpp"

namespace tilepdb::detail {

/// The puzzle whose distances a database holds.
inline Puzzle puzzle_of(const Spec& spec) { return Puzzle(spec.goal, spec.metric); }
inline Puzzle puzzle_of(const Contents& contents) { return Puzzle(contents.goal, contents.metric); }

/// The memory that one table takes to build, in bytes, on the rank that needs most.
struct TableNeeds {
  /// A bit for each entry.
  std::uint64_t reached = 0;
  std::uint64_t values = 0;
  /// The cohort graph and its index, and the room to exchange cohorts with other ranks.
  std::uint64_t graph = 0;
  /// Whether the values go straight to the file instead.
  bool streamed = false;
};

struct Plan {
  /// Complete but for the histograms, if `summary.fits()` and nothing is beyond the format.
  Contents contents;
  BuildPlan summary = {};
  std::vector<TableNeeds> needs = {};
  int automaton_depth = 0;
  int strict_automaton_depth = 0;
  /// The memory needed besides a table's own.
  std::uint64_t overhead = 0;
  /// Whether a table has more tiles or cohorts than a file can number.
  bool beyond_format = false;
  /// Whether the limit on memory is the caller's, rather than the system's.
  bool is_memory_given = false;

  /// Throws LimitError, with the figures, if `memory` bytes are more than allowed or the tables are
  /// beyond the format.
  void require_room(std::uint64_t memory) const;
};

/// Checks `spec` and decides which tables it needs: one for each pattern that is no image of an
/// earlier one. Their cohorts and histograms are left empty. Throws InputError.
Contents choose_tables(const Spec& spec);

/// Sizes the tables that `contents` lists. The memory is that of each of `ranks`.
Plan make_plan(const Contents& contents, const BuildOptions& options, int ranks = 1);

/// More levels than any search of this pattern can take.
int level_bound(Size size, int tiles) noexcept;

}  // namespace tilepdb::detail
