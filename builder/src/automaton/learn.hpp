#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

inline constexpr int max_automaton_depth = 16;

/// Which sequences make a later one with the same effect redundant.
enum class Redundancy : std::uint8_t {
  shorter_or_earlier,  ///< Keeps the first optimal solution in the order of `Move`.
  shorter,             ///< Keeps them all.
};

/// The section for the smallest automaton that rejects every redundant sequence of up to `depth`
/// moves that fits on the board. Its states are numbered breadth first.
std::vector<std::byte> learn_automaton(Size size, int depth, Redundancy redundancy);

/// Upper bounds on the memory that learning takes, and on the length of both kinds of section.
std::uint64_t learning_bytes(Size size, int depth);
std::uint64_t automaton_bytes_bound(int depth);

}  // namespace tilepdb::detail
