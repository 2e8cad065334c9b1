#pragma once

#include <memory>

#include "solver/src/ida/sieve.hpp"

namespace tilepdb::detail {

/// Makes the children of a batch of nodes that are within the bound.
///
/// A table read that waits for the one before costs many times more than one that does not. So the
/// sieve makes the whole batch's reads together, and only the children that come through are made.
class Expander {
 public:
  static constexpr unsigned every_move = 0b1111;

  struct Result {
    /// The children that were tried, pruned or not.
    std::size_t generated = 0;
    /// The depth of the deepest that was made, or 0.
    int deepest = 0;
  };

  /// `plan` must outlive this.
  explicit Expander(const BatchPlan& plan) : plan_(plan), sieve_(make_sieve(plan)) {}

  /// Pushes the children of the `count` nodes from place `first` up, which stay. The one to search
  /// first ends on top. `count` is at most `most_parents`, and no node is as deep as the
  /// bound. `moves` has a bit for each move to try.
  Result expand(NodeStack& stack, std::size_t first, std::size_t count,
                unsigned moves = every_move);

 private:
  const BatchPlan& plan_;
  std::unique_ptr<Sieve> sieve_;
};

}  // namespace tilepdb::detail
