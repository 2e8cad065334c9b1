#include "tilepdb/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "board/puzzle.hpp"
#include "text/figures.hpp"

namespace tilepdb {

std::string_view explain(Notation notation, Metric metric) {
  constexpr std::array sentences{
      "Moves are the blank's directions: Up, Down, Left, Right.",
      "Moves are the sliding tiles' directions: Up, Down, Left, Right. R2 is two tiles to the "
      "right.",
      "Moves are the numbers of the tiles that slide into the blank.",
      "Moves are the blank's directions: Up, Down, Left, Right. RR is one move, of two tiles.",
      "Moves are the sliding tiles' directions: Up, Down, Left, Right. R2 is one move, of two "
      "tiles to the right.",
      "Moves are the numbers of the tiles to push towards the blank, with all that lie between."};
  return sentences[3 * static_cast<int>(metric) + static_cast<int>(notation)];
}

std::vector<Moves> split_moves(const Moves& moves, Metric metric) {
  std::vector<Moves> pieces;
  for (const detail::Run run : detail::runs_of(moves, metric))
    pieces.emplace_back(run.length, run.move);
  return pieces;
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
  if (notation == Notation::numbers) return detail::joined(moved_tiles(board, moves, metric), " ");
  std::string text;
  for (const Moves& run : split_moves(moves, Metric::multi)) {
    const std::string count = run.size() > 1 ? std::to_string(run.size()) : "";
    text += notation == Notation::tile ? to_string(Moves{opposite(run[0])}) + count
                                       : (text.empty() ? "" : " ") + to_string(run);
  }
  return text;
}

PlayedMoves play_moves(const WrittenMoves& written, const Board& board, Metric metric) {
  const bool has_numbers = written.notation == Notation::numbers;
  if (!(has_numbers ? written.directions.empty() : written.tiles.empty()) ||
      (!written.paired.empty() && written.paired.size() != written.tiles.size())) {
    throw InputError("the moves are not written in the notation that they claim");
  }
  const detail::Puzzle puzzle(board, metric);
  const Moves& directions = has_numbers ? written.paired : written.directions;
  PlayedMoves played{board};
  bool are_tiles = written.notation == Notation::tile;
  for (std::size_t index = 0; index < written.size(); ++index) {
    const std::vector<detail::Run> runs = puzzle.successors(played.end.blank());
    const auto run = std::ranges::find_if(runs, [&](detail::Run one) {
      const int cell = played.end.blank() + one.length * detail::cell_step(board.size(), one.move);
      if (has_numbers && played.end[cell] != written.tiles[index]) return false;
      if (directions.empty()) return true;
      // The first pair shows whose directions they are.
      if (has_numbers && index == 0) are_tiles = directions[0] != one.move;
      return directions[index] == (are_tiles ? opposite(one.move) : one.move);
    });
    if (run == runs.end()) {
      std::string what = has_numbers ? fmt::format("tile {}", written.tiles[index]) : "";
      if (!directions.empty())
        what += (has_numbers ? " " : "") + to_string(Moves{directions[index]});
      played.fault = fmt::format("{} {} ({}) is not possible on {}",
                                 has_numbers || !puzzle.has_runs() ? "move" : "step", index + 1,
                                 what, to_string(played.end));
      break;
    }
    for (int step = 0; step < run->length; ++step) played.end.move(run->move);
    append(played.moves, *run);
  }
  return played;
}

}  // namespace tilepdb
