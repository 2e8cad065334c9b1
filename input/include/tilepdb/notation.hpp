#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/board.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {

enum class Notation : std::uint8_t {
  blank,    ///< The blank's directions: LLU.
  tile,     ///< The sliding tiles' directions, with counts: R2D.
  numbers,  ///< The tiles that slide: 8 7 4. Of a multi-tile move, the farthest from the blank.
};

/// One sentence that says how to read moves.
std::string_view explain(Notation notation, Metric metric = Metric::single);

/// The blank's steps of each move, as `metric` counts moves: RRD is RR and D in the multi-tile one.
std::vector<Moves> split_moves(const Moves& moves, Metric metric);
/// The tile that each move slides. Throws InputError if a move leaves the board.
std::vector<int> moved_tiles(Board board, const Moves& moves, Metric metric = Metric::single);
/// `moves` on `board`, as `parse_moves` reads them. Throws as `moved_tiles` does for `numbers`.
std::string write_moves(const Board& board, const Moves& moves, Notation notation,
                        Metric metric = Metric::single);

/// Someone's moves, which need not be legal.
struct WrittenMoves {
  Notation notation = Notation::blank;
  /// As written: the blank's or the tiles'. Empty in the notation `numbers`.
  Moves directions = {};
  /// Empty in any other.
  std::vector<int> tiles = {};
  /// The direction that was written with each of `tiles`, if any: all the tiles' or all the
  /// blank's.
  Moves paired = {};

  std::size_t size() const { return directions.size() + tiles.size(); }
};

/// Reads directions as `notation` means them: letters, words or arrows, perhaps with counts or in a
/// numbered list (docs/input.md). Numbers, alone or each before its direction, are tiles whatever
/// `notation` is. Throws InputError, also for text that is neither moves nor an empty list.
WrittenMoves parse_moves(std::string_view text, Notation notation);

struct PlayedMoves {
  /// The board after `moves`.
  Board end;
  /// The blank's steps, up to the first move that is not possible.
  Moves moves = {};
  /// Names that move; empty if there is none.
  std::string fault = {};
};

/// Makes the moves on `board`. Throws InputError if `written` does not keep to its notation.
PlayedMoves play_moves(const WrittenMoves& written, const Board& board,
                       Metric metric = Metric::single);

}  // namespace tilepdb
