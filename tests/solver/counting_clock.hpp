#pragma once

#include "anytime/anytime_search.hpp"

namespace tilepdb::test {

/// A clock on which every node takes the same time, so that the anytime search runs its real
/// schedule, and the same way on any machine.
inline constexpr double seconds_per_node = 1e-6;
inline const detail::Clock counting_clock = [](std::uint64_t nodes) {
  return static_cast<double>(nodes) * seconds_per_node;
};

/// `control` with a budget of `nodes` on that clock.
inline SearchControl within_nodes(std::uint64_t nodes, SearchControl control = {}) {
  control.timeout = std::chrono::duration<double>(counting_clock(nodes));
  return control;
}

inline Solution solve_within(const detail::AnytimeSearch& search, const Board& board,
                             std::uint64_t nodes, const std::optional<Moves>& known = {},
                             const SearchControl& control = {}) {
  return search.solve(board, known, within_nodes(nodes, control), counting_clock);
}

}  // namespace tilepdb::test
