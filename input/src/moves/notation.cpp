#include "tilepdb/notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "board/runs.hpp"

namespace tilepdb {

std::string_view explain(Notation notation, Metric metric) {
  if (metric == Metric::multi) {
    constexpr std::array sentences{
        "Moves are the blank's directions: Up, Down, Left, Right. RR is one move, of two tiles.",
        "Moves are the sliding tiles' directions: Up, Down, Left, Right. R2 is one move, of two "
        "tiles to the right.",
        "Moves are the numbers of the tiles to push towards the blank, with all that lie between."};
    return sentences[static_cast<int>(notation)];
  }
  switch (notation) {
    case Notation::blank:
      return "Moves are the blank's directions: Up, Down, Left, Right.";
    case Notation::tile:
      return "Moves are the sliding tiles' directions: Up, Down, Left, Right. R2 is two tiles to "
             "the right.";
    case Notation::numbers:
      break;
  }
  return "Moves are the numbers of the tiles that slide into the blank.";
}

std::vector<int> moved_tiles(Board board, const Moves& moves, Metric metric) {
  std::vector<int> tiles;
  for (const detail::Run run : detail::runs_of(moves, metric)) {
    for (int step = 1; step < run.length; ++step) board.move(run.move);
    tiles.push_back(board.move(run.move));
  }
  return tiles;
}

std::string write_moves(const Board& board, const Moves& moves, Notation notation, Metric metric) {
  if (notation == Notation::blank && metric == Metric::single) return to_string(moves);
  if (notation == Notation::numbers)
    return fmt::format("{}", fmt::join(moved_tiles(board, moves, metric), " "));
  std::string text;
  for (const detail::Run run : detail::runs_of(moves, Metric::multi)) {
    if (notation == Notation::blank) {
      text += (text.empty() ? "" : " ") + to_string(Moves(run.length, run.move));
    } else {
      text +=
          to_string(Moves{opposite(run.move)}) + (run.length > 1 ? std::to_string(run.length) : "");
    }
  }
  return text;
}

}  // namespace tilepdb
