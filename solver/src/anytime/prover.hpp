#pragma once

#include <functional>
#include <memory>

#include "optimal/board_search.hpp"

namespace tilepdb::detail {

/// IDA* in slices, between which other searches have their turns.
class Prover {
 public:
  /// Is told the nodes that were expanded and generated since the last call, and returns whether to
  /// go on.
  using Meter = std::function<bool(std::uint64_t, std::uint64_t)>;

  virtual ~Prover() = default;

  /// The heuristic's value for the board, or 0 until it has been looked up.
  virtual int estimate() const = 0;
  /// No solution is shorter than this.
  virtual int bound() const noexcept = 0;
  /// About how many more nodes it takes to raise the bound to `target`, or to solve the board.
  virtual double nodes_to_reach(int target) const noexcept = 0;
  /// Works until the bound is `target` or `meter` ends it. Returns an optimal solution if it meets
  /// one, which is then as long as the bound.
  virtual std::optional<Moves> work_towards(int target, const Meter& meter) = 0;
};

/// With pattern databases; each slice goes on where the last one ended. `kit` and `board`, which is
/// solvable, must outlive it. Of `control`, only the threads and the memory count.
std::unique_ptr<Prover> make_pattern_prover(const SearchKit& kit, const Board& board,
                                            const SearchControl& control);

/// Without them; each slice starts afresh. Both must outlive it.
std::unique_ptr<Prover> make_table_free_prover(const Board& board, const Puzzle& puzzle);

}  // namespace tilepdb::detail
