#include "board_maker.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace tilepdb::input {
namespace {

using SizeKind = StatedSize::Kind;
using BlankKind = StatedBlank::Kind;

[[noreturn]] void throw_shape_unknown(int cells) {
  if (cells > most_cells) {
    throw InputError(
        fmt::format("{0} numbers are too many: boards run up to {1}x{1}", cells, Size::max_side));
  }
  std::vector<std::string> shapes;
  std::vector<Remedy> remedies;
  for (int height = Size::min_side; height * Size::min_side <= cells; ++height) {
    const bool is_supported =
        cells <= Size::max_database_cells || std::max(height, cells / height) <= Size::max_side;
    if (cells % height != 0 || !is_supported) continue;
    shapes.push_back(to_string(Size{cells / height, height}));
    remedies.push_back({"size", shapes.back()});
  }
  if (shapes.empty()) {
    throw InputError(
        fmt::format("{} numbers make no board: a tile is missing or one too many", cells));
  }
  throw InputError(fmt::format("{} tiles could be {}: give the size, width first", cells,
                               fmt::join(shapes, " or ")),
                   remedies);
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
    case SizeKind::bare_pair:
      if (is_square && (size.width == shape.width || size.height == shape.width)) return true;
      [[fallthrough]];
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
  const bool is_pair = stated.kind == SizeKind::sides || stated.kind == SizeKind::bare_pair;
  const bool is_sure = stated.kind == SizeKind::exact || stated.kind == SizeKind::width_first ||
                       (is_pair && size.width == size.height) ||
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
  if (statement.kind == Row::Kind::blank) {
    blank_ = statement.context.blank;
    return;
  }
  size_ = statement.context.size;
  size_is_passing_ = (size_.kind == SizeKind::bare_pair || size_.kind == SizeKind::sides) &&
                     !statement.context.in_comment;
  size_is_unused_ = true;
}

std::optional<Size> BoardMaker::known_size() const {
  return given_size_ ? given_size_ : sure_size(size_);
}

Size BoardMaker::guess_shape(const Reading& reading, const Reading* goal) const {
  const int cells = static_cast<int>(reading.tiles.size());
  for (const std::optional<Size>& hint :
       {goal != nullptr ? goal->shape : std::nullopt, likely_size_}) {
    if (hint && hint->cells() == cells) return *hint;
  }
  const int side = square_side(cells);
  if (side >= Size::min_side) return {side, side};
  if (!reading.is_permutation && cells <= most_cells) {
    const bool may_have_columns = !reading.context.in_record;
    std::vector<Remedy> remedies;
    if (may_have_columns) remedies.push_back({"size"});
    throw InputError(
        fmt::format("{} number{} no board: a tile is missing, repeated or one too many{}", cells,
                    cells == 1 ? " makes" : "s make",
                    may_have_columns ? ". If there are other columns, give the size" : ""),
        std::move(remedies));
  }
  if (reading.has_numbered_blank && square_side(cells + 1) > 0) {
    throw InputError(
        fmt::format(
            "there are {0} tiles and no blank: add a 0. If {0} stands for the blank, give the size",
            cells),
        {{"size"}});
  }
  throw_shape_unknown(cells);
}

Size BoardMaker::shape_of(const Reading& reading, const Reading* goal,
                          const StatedSize& stated) const {
  const int cells = static_cast<int>(reading.tiles.size());
  const std::optional<Size> known = given_size_ ? given_size_ : sure_size(stated, cells);
  const auto mismatch = [&](const std::string& found) {
    if (!given_size_)
      return InputError(
          fmt::format("{}, but line {} gives {}", found, stated.line, describe(stated)));
    return InputError(
        fmt::format("{}, but the size asked for is {}", found, to_string(*given_size_)),
        {{"size", "", Remedy::Action::leave_out}});
  };
  // A square board may be wrapped at any width.
  if (known && known->cells() == cells &&
      (!reading.shape || (known->width == known->height && !reading.context.in_record)))
    return *known;
  if (known && !reading.shape) throw mismatch(fmt::format("there are {} numbers", cells));
  const Size shape = reading.shape ? *reading.shape : guess_shape(reading, goal);
  if (given_size_ ? shape == given_size_ : agrees(stated, shape)) return shape;
  if (!given_size_ && stated.kind == SizeKind::side_or_count) {
    if (stated.first > 1 && stated.first <= Size::max_side) {
      warn_(stated.line,
            fmt::format("n is {}, which is not the size of this {} board", stated.first,
                        to_string(shape)),
            {});
    }
    return shape;
  }
  // Two sides in either order leave a flat list as open as it was.
  if (!reading.shape && stated.first * stated.second == cells) throw_shape_unknown(cells);
  if (!reading.shape && stated.kind == SizeKind::bare_pair) return shape;
  throw mismatch("the board is " + to_string(shape));
}

bool BoardMaker::has_largest_as_blank(const Reading& reading, Size size,
                                      const StatedBlank& stated) {
  const std::vector<int>& tiles = reading.tiles;
  const int largest = size.cells() - 1;
  if (!stated || !reading.is_permutation || reading.has_numbered_blank) return false;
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
  if (context.is_near_hash && (reading.has_numbered_blank || !reading.is_permutation)) {
    throw InputError("a # starts a comment, so these tiles make no board. Write the blank as 0");
  }
  if (reading.shape) reading.shape->check();
  if (!reading.error.empty()) throw InputError(reading.error, reading.remedies);
  if (may_lack_zero(reading)) {
    const int cells = static_cast<int>(reading.tiles.size()) + 1;
    const std::optional<Size> known = given_size_ ? given_size_ : sure_size(stated, cells);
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
    warn_(context.line,
          "there is a 0 and an empty value, so the tiles were taken to count from 0. Write -1 for "
          "such a blank",
          {});
  }
  last_size_ = size;
  return board_from(reading, size);
}

Board BoardMaker::goal(Reading reading, Size size) {
  if (reading.kind == Row::Kind::goal_name) return parse_goal(reading.goal_name, size);
  if (!reading.error.empty()) throw InputError(reading.error);
  if (reading.shape && reading.shape != size) {
    throw InputError(
        fmt::format("it is {} and the board is {}", to_string(*reading.shape), to_string(size)));
  }
  if (may_lack_zero(reading) && std::ssize(reading.tiles) + 1 == size.cells())
    restore_leading_zero(reading);
  if (last_had_largest_as_blank_ && reading.is_permutation && !reading.has_numbered_blank)
    count_from_one(reading);
  return board_from(reading, size);
}

void BoardMaker::finish() const {
  if (!size_is_unused_ || given_size_ || !last_size_ || size_.kind == SizeKind::bare_pair ||
      agrees(size_, *last_size_))
    return;
  warn_(size_.line,
        fmt::format("this gives {} after the last board, which was read as {}. Put it first",
                    describe(size_), to_string(*last_size_)),
        {{"size"}});
}

}  // namespace tilepdb::input
