#include "layout/rules.hpp"

namespace tilepdb::input {
namespace {

constexpr int longest_head = 3;
constexpr int longest_prefix = 2;

/// Counts the boards of `framing`, and returns whether the numbers around them make sense.
bool fits(Framing& framing, std::span<const Cell> cells, std::optional<Size> size, bool goes_on) {
  const int body = static_cast<int>(cells.size()) - framing.head;
  const int step = framing.prefix + framing.cells;
  if (body < step) return false;
  framing.boards = body / step;
  const int rest = body % step;
  if (!goes_on && rest > 0 && (rest > 1 || cells.back().value != 0 || framing.prefix == 0))
    return false;
  for (int index = 0; index < framing.boards; ++index) {
    if (is_board(cells.subspan(framing.start(index), framing.cells))) ++framing.faultless_boards;
  }
  if (2 * framing.faultless_boards < framing.boards) return false;
  const int explained = framing.head + (framing.faultless_boards > 1 ? 0 : framing.prefix);
  for (int index = 0; index < explained; ++index) {
    const int number = cells[index].value;
    const bool is_count = index == 0 && (goes_on || number == framing.boards);
    if (!is_count && !tells_size(number, framing.cells, size)) return false;
  }
  return true;
}

}  // namespace

bool tells_size(int number, int cells, std::optional<Size> size) {
  return number == square_side(cells) || number == cells || number == cells - 1 ||
         (size && (number == size->width || number == size->height));
}

std::optional<Framing> find_framing(std::span<const Cell> cells, std::optional<Size> size,
                                    bool goes_on) {
  std::optional<Framing> best;
  const auto score = [](const Framing& framing) {
    return framing.faultless_boards * framing.cells;
  };
  for (int side = Size::min_side; side <= (size ? Size::min_side : Size::max_side); ++side) {
    for (int prefix = 0; prefix <= longest_prefix; ++prefix) {
      for (int head = 0; head <= longest_head; ++head) {
        Framing framing{head, prefix, size ? size->cells() : side * side};
        if (fits(framing, cells, size, goes_on) && (!best || score(framing) > score(*best))) {
          best = framing;
        }
      }
    }
  }
  return best;
}

}  // namespace tilepdb::input
