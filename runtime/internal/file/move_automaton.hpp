#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <algorithm>
#include "machine/little_endian.hpp"
#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// Recognises move sequences that a search may skip, because another has the same effect wherever
/// they are legal (Taylor and Korf, 1993). It holds on a board of any size.
class MoveAutomaton {
 public:
  using State = std::uint32_t;
  using Row = std::array<State, all_moves.size()>;
  static constexpr State start = 0;
  static constexpr State redundant = ~State{0};

  /// Uses `section` in place. Throws Malformed if a state is out of range.
  explicit MoveAutomaton(Bytes section);
  /// Skips only what `Puzzle::may_follow` rules out. A multi-tile move counts as one, however long.
  static MoveAutomaton no_undoing(Metric metric = Metric::single);
  /// The last move, in a state of that automaton but the first.
  static Move last_move(State state) noexcept { return static_cast<Move>(state - 1); }
  static std::vector<std::byte> encode(int depth, const std::vector<Row>& rows);

  /// The length of the longest sequences that were examined.
  int depth() const noexcept { return depth_; }
  /// Safe for any `state`, since the file may have changed after it was checked.
  const std::byte* row(State state) const noexcept {
    return rows_ + std::size_t{std::min(state, last_)} * sizeof(Row);
  }
  State next(State state, Move move) const noexcept {
    return load_little<State>(row(state) + static_cast<std::size_t>(move) * sizeof(State));
  }
  Row next(State state) const noexcept {
    Row result;
    for (const Move move : all_moves) result[static_cast<int>(move)] = next(state, move);
    return result;
  }

 private:
  int depth_ = 0;
  State last_ = 0;
  const std::byte* rows_ = nullptr;
};

}  // namespace tilepdb::detail
