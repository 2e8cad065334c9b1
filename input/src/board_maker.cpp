#include "board_maker.hpp"
#include "text/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace tilepdb::input {
namespace {

using SizeKind = StatedSize::Kind;
using BlankKind = StatedBlank::Kind;

/// For a flat list that nothing gives a shape.
[[noreturn]] void throw_shape_unknown(const Reading& reading, const std::string& missing) {
  const int cells = static_cast<int>(reading.tiles.size());
  const std::string count = std::to_string(cells);
  if (cells > most_cells) throw InputError(count + " numbers are too many: boards run up to 16x16");
  std::vector<std::string> shapes;
  std::vector<Remedy> remedies;
  for (int height = Size::min_side; reading.is_permutation && 2 * height <= cells; ++height) {
    const bool is_supported =
        cells <= Size::max_database_cells || std::max(height, cells / height) <= Size::max_side;
    if (cells % height != 0 || !is_supported) continue;
    shapes.push_back(to_string(Size{cells / height, height}));
    remedies.push_back({"size", shapes.back()});
  }
  if (!shapes.empty()) {
    const bool may_be_square = square_side(cells + 1) > 0 && !missing.empty();
    throw InputError((may_be_square ? missing + ", or else the " : "") + count +
                         " tiles could be " + detail::joined(shapes, " or ") +
                         ": give the size, width first",
                     remedies);
  }
  const std::string lead = count + (cells == 1 ? " number makes" : " numbers make") + " no board: ";
  if (!missing.empty()) throw InputError(lead + missing);
  const std::string cause = lead + "a tile is missing, repeated or one too many";
  if (reading.context.in_record || reading.is_permutation) throw InputError(cause);
  throw InputError(cause + ". If there are other columns, give the size", {{"size"}});
}

/// Names the one tile that a list lacks to be a board of one more cell, or is empty.
std::string missing_tile(const Reading& reading) {
  std::vector<int> tiles = reading.tiles;
  std::ranges::sort(tiles);
  if (tiles.size() < 3 || reading.has_numbered_blank ||
      std::ranges::adjacent_find(tiles) != tiles.end() || tiles.back() > std::ssize(tiles))
    return {};
  int tile = 0;
  while (tile < std::ssize(tiles) && tiles[tile] == tile) ++tile;
  return std::to_string(tile) + " is missing";
}

Board board_from(const Reading& reading, Size size) {
  Board board(size, reading.tiles);
  if (!reading.context.lists_positions) return board;
  std::vector<int> tiles(reading.tiles.size());
  for (int tile = 0; tile < size.cells(); ++tile) tiles[reading.tiles[tile]] = tile;
  return {size, tiles};
}

std::string describe(const StatedSize& stated) {
  if (stated.kind == SizeKind::number || stated.kind == SizeKind::side_or_count)
    return fmt::format("the size as {}", stated.first);
  if (stated.kind == SizeKind::exact && stated.second == 0)
    return fmt::format("the width as {}", stated.first);
  if (stated.kind == SizeKind::exact && stated.first == 0)
    return fmt::format("the height as {}", stated.second);
  return "the size as " + to_string(Size{stated.first, stated.second});
}

bool agrees(const StatedSize& stated, Size shape) {
  const Size size{stated.first, stated.second};
  const bool is_square = shape.width == shape.height;
  switch (stated.kind) {
    case SizeKind::exact:
      return (size.width == 0 || size.width == shape.width) &&
             (size.height == 0 || size.height == shape.height);
    case SizeKind::width_first:
    case SizeKind::sides:
      return shape == size || shape == size.transposed();
    case SizeKind::number:
    case SizeKind::side_or_count:
      return (is_square && stated.first == shape.width) || stated.first == shape.cells() ||
             stated.first + 1 == shape.cells();
    case SizeKind::none:
    case SizeKind::hint:
      break;
  }
  return true;
}

/// The size that a statement leaves no doubt of. One side is enough if the `cells` are known.
std::optional<Size> sure_size(const StatedSize& stated, int cells = 0) {
  Size size{stated.first, stated.second};
  if (stated.kind == SizeKind::exact && size.cells() == 0 && size.width + size.height > 0) {
    (size.width == 0 ? size.width : size.height) = cells / (size.width + size.height);
  }
  const bool is_sure = stated.kind == SizeKind::exact || stated.kind == SizeKind::width_first ||
                       (stated.kind == SizeKind::sides && size.width == size.height) ||
                       (stated.kind == SizeKind::hint && size.cells() == cells);
  const bool is_sound = std::min(size.width, size.height) >= Size::min_side &&
                        std::max(size.width, size.height) <= most_cells;
  return is_sure && is_sound ? std::optional(size) : std::nullopt;
}

/// Puts back the zero that a spreadsheet takes from 035142786. It was read as tiles 1 to 8, the
/// last of them standing for the blank.
void restore_leading_zero(Reading& reading) {
  std::ranges::replace(reading.tiles, 0, static_cast<int>(reading.tiles.size()));
  reading.tiles.insert(reading.tiles.begin(), 0);
  reading.has_numbered_blank = false;
  reading.has_zero = true;
}

bool may_lack_zero(const Reading& reading) {
  return reading.context.was_packed && reading.has_numbered_blank && reading.is_permutation &&
         !reading.shape;
}

void count_from_one(Reading& reading) {
  for (int& tile : reading.tiles) tile = (tile + 1) % static_cast<int>(reading.tiles.size());
}

}  // namespace

void BoardMaker::take_statement(const Reading& statement) {
  if (statement.kind == Reading::Kind::blank) {
    blank_ = statement.context.blank;
    return;
  }
  size_ = statement.context.size;
  size_is_passing_ = size_.kind == SizeKind::sides && !statement.context.in_comment;
  size_is_unused_ = true;
}

std::optional<Size> BoardMaker::known_size() const {
  return options_.size ? options_.size : sure_size(size_);
}

Size BoardMaker::guess_shape(const Reading& reading, const Reading* goal) const {
  const int cells = static_cast<int>(reading.tiles.size());
  for (const std::optional<Size>& hint :
       {goal != nullptr ? goal->shape : std::nullopt, options_.likely_size}) {
    if (hint && hint->cells() == cells) return *hint;
  }
  const int side = square_side(cells);
  if (side >= Size::min_side) return {side, side};
  if (reading.is_permutation && reading.has_numbered_blank && square_side(cells + 1) > 0 &&
      options_.blank != cells) {
    throw InputError(
        fmt::format(
            "there are {0} tiles and no blank: add a 0. If {0} stands for the blank, give the size",
            cells),
        {{"size"}});
  }
  throw_shape_unknown(reading, missing_tile(reading));
}

Size BoardMaker::shape_of(const Reading& reading, const Reading* goal,
                          const StatedSize& stated) const {
  const int cells = static_cast<int>(reading.tiles.size());
  const std::optional<Size> known = options_.size ? options_.size : sure_size(stated, cells);
  const auto mismatch = [&](const std::string& found) {
    if (!options_.size)
      return InputError(
          fmt::format("{}, but line {} gives {}", found, stated.line, describe(stated)));
    return InputError(
        fmt::format("{}, but the size asked for is {}", found, to_string(*options_.size)),
        {{"size", "", Remedy::Action::leave_out}});
  };
  // A square board may be wrapped at any width.
  if (known && known->cells() == cells &&
      (!reading.shape || (known->width == known->height && !reading.context.in_record)))
    return *known;
  if (known && !reading.shape) {
    const std::string tile = cells + 1 == known->cells() ? missing_tile(reading) : "";
    throw mismatch(fmt::format("{}{}there are {} numbers", tile, tile.empty() ? "" : ": ", cells));
  }
  const Size shape = reading.shape ? *reading.shape : guess_shape(reading, goal);
  const Size wanted =
      known.value_or(stated.kind == SizeKind::number ? Size{stated.first, stated.first}
                                                     : Size{stated.first, stated.second});
  if (reading.shape && wanted.width == shape.width && wanted.height > shape.height)
    throw mismatch(fmt::format("a row is missing: there are {} rows", shape.height));
  if (options_.size ? shape == options_.size : agrees(stated, shape)) return shape;
  if (!options_.size && stated.kind == SizeKind::side_or_count) {
    if (stated.first > 1 && stated.first <= Size::max_side) {
      options_.warn(stated.line,
                    fmt::format("n is {}, which is not the size of this {} board", stated.first,
                                to_string(shape)),
                    {});
    }
    return shape;
  }
  // Two sides in either order leave a flat list as open as it was.
  if (!reading.shape && stated.first * stated.second == cells) throw_shape_unknown(reading, "");
  throw mismatch("the board is " + to_string(shape));
}

bool BoardMaker::has_largest_as_blank(const Reading& reading, Size size,
                                      const StatedBlank& stated) {
  const std::vector<int>& tiles = reading.tiles;
  const int largest = size.cells() - 1;
  if (!reading.is_permutation) return false;
  if (const std::optional<int> blank = options_.blank;
      blank && (reading.has_zero || reading.has_numbered_blank)) {
    if (reading.has_zero ? blank == 0 || blank == largest : blank == largest + 1)
      return blank == largest;
    throw InputError(
        fmt::format("the blank is given as {}, but on this board it can only be {}{}", *blank,
                    reading.has_zero ? "0 or " : "", largest + (reading.has_zero ? 0 : 1)),
        {{"blank", "", Remedy::Action::leave_out}});
  }
  if (!stated || !reading.has_zero) return false;
  // Cells may be counted from 0 or from 1, and coordinates may give the column first.
  const auto stands_there = [&](int tile) {
    const auto cell = static_cast<int>(std::ranges::find(tiles, tile) - tiles.begin());
    if (stated.kind != BlankKind::coordinates)
      return cell == stated.first || cell + 1 == stated.first;
    const Size place{cell / size.width, cell % size.width};
    const auto is_stated = [&](Size one) {
      return one == Size{stated.first, stated.second} ||
             one == Size{stated.first - 1, stated.second - 1};
    };
    return is_stated(place) || is_stated(place.transposed());
  };
  const bool may_be_tile = stated.kind == BlankKind::tile || stated.kind == BlankKind::either;
  if (may_be_tile && stated.first == 0) return false;
  const bool as_tile = may_be_tile && stated.first == largest;
  const bool as_cell = stands_there(0) && (!as_tile || stated.kind != BlankKind::tile);
  if (as_tile && as_cell) {
    if (blank_meaning_ == BlankKind::either) {
      throw InputError(
          fmt::format("line {0} gives the blank as {1}, which may be its number or its cell. Call "
                      "that 'blank_value' or 'blank_index'",
                      stated.line, stated.first));
    }
    return blank_meaning_ == BlankKind::tile;
  }
  if (as_tile || as_cell) {
    blank_meaning_ = as_tile ? BlankKind::tile : BlankKind::cell;
    return as_tile;
  }
  if (stated.kind != BlankKind::tile && stands_there(largest)) return true;
  throw InputError(
      fmt::format("what line {} says of the blank fits neither the 0 nor the largest tile. Write "
                  "the blank as 0",
                  stated.line));
}

Board BoardMaker::board(Reading reading, const Reading* goal) {
  const StatedSize file_size = size_is_passing_ ? std::exchange(size_, {}) : size_;
  size_is_unused_ = false;
  const RowContext& context = reading.context;
  const bool has_own = context.size && (!file_size || context.size.kind != SizeKind::hint);
  const StatedSize stated = has_own ? context.size : file_size;
  if (context.is_near_hash && (reading.has_numbered_blank || !reading.is_permutation ||
                               (!reading.has_zero && !reading.shape))) {
    throw InputError("a # starts a comment, so these tiles make no board. Write the blank as 0");
  }
  if (reading.shape && reading.shape->width == 1) {
    if (!options_.size && !sure_size(stated))
      throw InputError(fmt::format("rows of one tile make a {} board, which is not supported. If "
                                   "they are a flat list, give the size",
                                   to_string(*reading.shape)),
                       {{"size"}});
    reading.shape.reset();
  }
  if (reading.shape) reading.shape->check();
  if (!reading.error.empty()) throw InputError(reading.error, reading.remedies);
  if (may_lack_zero(reading)) {
    const int cells = static_cast<int>(reading.tiles.size()) + 1;
    const std::optional<Size> known = options_.size ? options_.size : sure_size(stated, cells);
    const bool is_expected = context.in_record || context.has_board_column ||
                             (last_size_ && last_size_->cells() == cells);
    if (known ? known->cells() == cells : is_expected && square_side(cells) > 0)
      restore_leading_zero(reading);
  }
  const Size size = shape_of(reading, goal, stated);
  last_had_largest_as_blank_ =
      has_largest_as_blank(reading, size, context.blank ? context.blank : blank_);
  if (last_had_largest_as_blank_) count_from_one(reading);
  if (reading.has_doubtful_null) {
    options_.warn(
        context.line,
        "there is a 0 and an empty value, so the tiles were taken to count from 0. Write -1 for "
        "such a blank",
        {});
  }
  last_size_ = size;
  return board_from(reading, size);
}

Board BoardMaker::goal(Reading reading, Size size) {
  if (reading.kind == Reading::Kind::goal_name) return parse_goal(reading.text, size);
  if (!reading.error.empty()) throw InputError(reading.error);
  if (reading.shape && reading.shape != size) {
    throw InputError(
        fmt::format("it is {} and the board is {}", to_string(*reading.shape), to_string(size)));
  }
  if (may_lack_zero(reading) && std::ssize(reading.tiles) + 1 == size.cells())
    restore_leading_zero(reading);
  if (reading.is_permutation && reading.has_zero &&
      (last_had_largest_as_blank_ || options_.blank == size.cells() - 1))
    count_from_one(reading);
  return board_from(reading, size);
}

Board BoardMaker::given_goal(Size size) const {
  Board goal = parse_goal(*options_.goal, size);
  if (options_.blank != size.cells() - 1 || numbers_in(*options_.goal).empty()) return goal;
  return BoardReader::from_text(*options_.goal, "", {.size = size, .blank = options_.blank})
      .next()
      .value()
      .board.value_or(goal);
}

Size BoardMaker::scramble_size(const Reading& reading, const Reading* goal) {
  StatedSize stated = reading.context.size ? reading.context.size : size_;
  size_is_unused_ = false;
  if (stated.kind == SizeKind::number && stated.first < 8)
    stated = {SizeKind::exact, stated.first, stated.first};
  for (const std::optional<Size>& size :
       {options_.size, sure_size(stated), goal != nullptr ? goal->shape : std::nullopt,
        options_.likely_size}) {
    if (size) return *size;
  }
  throw InputError("a scramble does not show its board's size: give that", {{"size"}});
}

Board BoardMaker::scrambled(const Reading& reading, Size size, std::optional<Board>& goal) const {
  if (!goal)
    goal = options_.likely_goal && options_.likely_goal->size() == size ? *options_.likely_goal
                                                                        : Board::blank_last(size);
  WrittenMoves moves = parse_moves(reading.text, *options_.scramble);
  const PlayedMoves played = play_moves(moves, *goal, options_.metric);
  if (played.fault.empty()) return played.end;
  const bool is_tile = moves.notation == Notation::tile;
  moves.notation = is_tile ? Notation::blank : Notation::tile;
  std::vector<Remedy> remedies;
  if (moves.tiles.empty() && play_moves(moves, *goal).fault.empty())
    remedies = {{"notation", is_tile ? "blank" : "tile"}};
  throw InputError("the scramble's " + played.fault, remedies);
}

// Counted from 0, such boards can all be solved, and have most tiles on the cell of their number or
// the largest in the last cell. With 0 as the blank, half of them cannot be solved.
void BoardMaker::doubt_blank(const Reading& reading, const Board& board) {
  constexpr int enough = 6;
  const int cells = board.size().cells();
  if (blank_doubts_ < 0) return;
  Reading shifted = reading;
  count_from_one(shifted);
  const Board goal = Board::blank_last(board.size());
  if (options_.blank || blank_ || reading.context.blank || !reading.has_zero ||
      std::ssize(reading.tiles) != cells || cells < 9 ||
      !Board(board.size(), shifted.tiles).can_reach(goal)) {
    blank_doubts_ = -1;
    return;
  }
  int at_home = 0;
  for (int cell = 0; cell < cells; ++cell) at_home += board[cell] == cell ? 1 : 0;
  blank_doubts_ += (2 * at_home > cells && at_home < cells ? (cells > 9 ? 6 : 3) : 0) +
                   (board[cells - 1] == cells - 1 ? 1 : 0) + (board.can_reach(goal) ? 0 : 1);
  if (blank_doubts_ < enough) return;
  blank_doubts_ = -1;
  options_.warn(reading.context.line,
                fmt::format("0 was read as the blank, but the boards look as if they count from 0 "
                            "with {} as the blank, or have another goal",
                            cells - 1),
                {{"blank", std::to_string(cells - 1)}, {"goal", "first"}});
}

void BoardMaker::finish() const {
  if (!size_is_unused_ || options_.size || !last_size_ || agrees(size_, *last_size_)) return;
  options_.warn(
      size_.line,
      fmt::format("this gives {} after the last board, which was read as {}. Put it first",
                  describe(size_), to_string(*last_size_)),
      {{"size"}});
}

}  // namespace tilepdb::input
