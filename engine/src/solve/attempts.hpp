#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "board/puzzle.hpp"
#include "tilepdb/solve.hpp"

// The one rule for which database a board gets. It only decides: BoardSolver opens and searches.

namespace tilepdb::detail {

using Seconds = std::chrono::duration<double>;

/// What the tables are wanted for.
enum class Purpose : std::uint8_t {
  search,
  kept_search,     ///< One that is saved to a checkpoint or shared among ranks.
  resumed_search,  ///< One that goes on from a saved state.
  budget,
  estimate,
  hard_search,  ///< One on the default database, whose next iteration is `forecast`.
  at_once,      ///< As `Engine::solve_at_once`.
};

struct AttemptRequest {
  const SolveOptions& options;
  Purpose purpose = Purpose::search;
  /// For `Purpose::budget`.
  Seconds budget{};
  /// For `Purpose::hard_search`: in nodes, and whether it has a timeout within the hour.
  double forecast = 0;
  bool is_hurried = false;
};

/// How things stand with one database of the cache.
enum class Standing : std::uint8_t {
  missing,
  failed_before,  ///< Missing, and an earlier call could not build it.
  failed,         ///< This call or batch could not build or open it.
  built,
  open,
};

struct CacheState {
  /// Of a preset, or of the default for an empty name. A look at the disk takes as long as an easy
  /// board, so it is asked only for what decides the matter.
  std::function<Standing(const std::string& preset)> standing;
  /// The time that the engine's trials have taken so far.
  Seconds spent_without_tables{};
  Seconds spent_with_small_tables{};
  /// The nodes of the engine's hard searches so far.
  double hard_nodes = 0;
  /// Whether the cache and the memory have room to spare for a preset that is missing.
  std::function<bool(const std::string& preset)> has_room = {};
};

/// One way to answer a board.
struct Attempt {
  enum class Tables : std::uint8_t {
    none,
    given,   ///< `SolverOptions::databases`.
    cached,  ///< `preset`, which is built if it is missing.
    saved,   ///< Those that the saved search used.
  };

  Tables tables = Tables::none;
  Heuristic heuristic = Heuristic::pdb;
  /// Empty for the default.
  std::string preset = {};
  /// If set, this is a trial: a cheap search that gives way to the next attempt after so long.
  std::optional<Seconds> limit = {};
  /// Whether it gives way to the next attempt if its tables cannot be built.
  bool is_optional = false;
  /// Whether to tell the user, if this trial fails, that the board looks hopeless. That is better
  /// heard before a long build than after it.
  bool warns_if_hopeless = false;

  friend bool operator==(const Attempt&, const Attempt&) = default;
};

/// The attempts to make, in order, until one answers the board. The last is neither a trial nor
/// optional, except for `Purpose::at_once`, which gets one trial or nothing, and for
/// `Purpose::hard_search`, which gets the optional attempt that should take over, or nothing.
std::vector<Attempt> attempts_for(const Puzzle& puzzle, const AttemptRequest& request,
                                  const CacheState& cache);

/// No search with a smaller iteration is a hard one.
inline constexpr double fewest_hard_nodes = 1e8;

/// The heuristic that guides a board's search if no trial answers it.
Heuristic heuristic_for(const Puzzle& puzzle, const SolveOptions& options);

}  // namespace tilepdb::detail
