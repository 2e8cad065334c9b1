#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "tilepdb/board.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/notation.hpp"

namespace tilepdb {

/// What the caller knows about the input. A `Remedy` names these as "size", "goal", "skip-columns",
/// "pairs", "blank", "scramble" and "notation".
struct ReadOptions {
  /// Every board must have this size.
  std::optional<Size> size = {};
  /// As `parse_goal` takes it. It overrides the goals that the input states.
  std::optional<std::string> goal = {};
  /// How many columns stand before the tiles, where each line of free text holds a board.
  std::optional<int> skip_columns = {};
  /// The shape for a flat list of just this many tiles, if nothing else gives one.
  std::optional<Size> likely_size = {};
  /// Ends the input early, even while it is being waited for.
  std::stop_token stop = {};
  /// Boards come in twos, on one line or on several: a start and then its goal.
  bool pairs = false;
  /// Is told of text that looks like a board or a goal but was not used as one. The message names
  /// the source and the line, as a record's error does. `BoardReader::next` calls it.
  std::function<void(const std::string& message, const std::vector<Remedy>& remedies)> on_warning =
      {};
  /// The number that stands for the blank, in the boards and in their goals: 0,
  /// or the largest on the board. It overrides what the input says of that.
  std::optional<int> blank = {};
  /// Each line holds moves in this notation, which lead from the goal to the board. The size comes
  /// from `size`, else from the input, else from `likely_size`.
  std::optional<Notation> scramble = {};
  /// How far a tile's number in a scramble may push: one tile, or a run of them.
  Metric metric = Metric::single;
  /// The goal that a scramble of its size starts from if nothing else gives one, in place of last.
  std::optional<Board> likely_goal = {};
};

/// One board of the input, or the reason why some of the input is not a board.
struct BoardRecord {
  /// Empty if there is an `error`.
  std::optional<Board> board = {};
  /// From `ReadOptions::goal`, else from the input; empty if neither gives one, except that a
  /// scramble always has its goal.
  std::optional<Board> goal = {};
  /// What the input calls the board, if anything: UTF-8 without control characters.
  std::string id = {};
  /// The file's name; empty for a board that was given as an argument.
  std::string source = {};
  /// Where the board starts, from 1. It is 0 in a NumPy array, whose ids are the indexes.
  std::uint64_t line = 0;
  /// Names the file, the line and the cause. It may quote the input, control characters excepted.
  std::string error = {};
  /// The settings that may mend the `error`, the likeliest first. There may be none.
  std::vector<Remedy> remedies = {};
};

/// Reads boards in any of the layouts in docs/input.md, compressed or not, one at a time and in
/// constant memory.
class BoardReader {
 public:
  /// Reads the file or pipe at `path`, which is opened by the first call of `next`.
  static BoardReader from_file(const std::filesystem::path& path, ReadOptions options = {});
  /// Reads `text`. Records and messages call it `name`.
  static BoardReader from_text(std::string text, std::string name = "", ReadOptions options = {});
  /// Reads each of a program's arguments in turn: "-" is standard input, then a file, then a board
  /// written out. Loose numbers, as in `8 1 3 4 0 2 7 6 5` without quotes, count as one argument.
  BoardReader(std::vector<std::string> arguments, ReadOptions options);

  BoardReader(BoardReader&&) noexcept;
  BoardReader& operator=(BoardReader&&) noexcept;
  ~BoardReader();

  /// The next record, as soon as it has arrived, or nothing at the end. Bad input never throws: a
  /// bad board, an unreadable file and a file with no board each give a record with an `error`.
  std::optional<BoardRecord> next();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// The one board in `text`. Throws InputError if there is none, a bad one or several. It gives no
/// warnings, as of numbers beside the board: `BoardReader` does.
Board parse_board(std::string_view text, std::optional<Size> size = {});

/// The goal that `text` names: last, first, snail or a board of that size. Throws InputError.
Board parse_goal(std::string_view text, Size size);

/// The size of the goal in `text`, if that is a board that shows its shape. Throws InputError if it
/// could not be a goal of any size.
std::optional<Size> goal_size(std::string_view text);

/// "last", "first" or "snail" if `goal` is one of those, otherwise its tiles. `parse_goal` reads
/// it.
std::string goal_name(const Board& goal);

/// The names of the standard goals that `board` can reach.
std::vector<std::string> reachable_goals(const Board& board);

}  // namespace tilepdb
