#pragma once

#include <optional>
#include <span>

#include "layout/reading.hpp"

namespace tilepdb::input {

/// How a bare sequence of numbers divides into boards, as with one number to a line.
struct Framing {
  /// The numbers before the first board: a count, a size or both.
  int head = 0;
  /// The numbers before each board: its size or an id.
  int prefix = 0;
  int cells = 0;
  int boards = 0;
  int faultless_boards = 0;

  /// Where the tiles of the board at `index` start.
  std::size_t start(int index) const {
    return static_cast<std::size_t>(head) +
           static_cast<std::size_t>((prefix + cells) * index + prefix);
  }
};

/// The framing that finds the most tiles in faultless boards, if any finds some. Unless the
/// sequence `goes_on`, it must come out even, apart from a closing 0.
std::optional<Framing> find_framing(std::span<const Cell> cells, std::optional<Size> size,
                                    bool goes_on);

}  // namespace tilepdb::input
