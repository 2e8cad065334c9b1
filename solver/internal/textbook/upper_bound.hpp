#pragma once

#include "tilepdb/solver.hpp"

namespace tilepdb::detail {

/// A solution in hand, beside a search that has none until it ends. The search decides when to give
/// it a turn, and calls it from one thread at a time.
class UpperBound {
 public:
  virtual ~UpperBound() = default;

  /// How long a turn it is owed, after `seconds` of this run; mostly 0.
  virtual double seconds_due(const SearchProgress& progress, double seconds) = 0;
  /// Takes that turn. With `has_all_threads`, the search's own are halted meanwhile.
  virtual void improve(const SearchProgress& progress, double seconds, bool has_all_threads) = 0;
  /// The length of its solution, if ruling out all shorter ones would settle the board; else 0.
  virtual int length_to_prove() const = 0;
  /// Takes a solution from elsewhere, if it is shorter.
  virtual void offer(const Moves& moves) = 0;
  /// Adds what it knows to `progress`. Returns whether that makes the rest of the search needless.
  virtual bool settles(SearchProgress& progress) const = 0;
};

}  // namespace tilepdb::detail
