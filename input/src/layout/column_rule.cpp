#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "layout/rules.hpp"

namespace tilepdb::input {
namespace {

using Window = ColumnRule::Window;

constexpr int most_leading_columns = 32;
constexpr std::size_t most_voters = 64;

std::span<const Cell> cells_in(const Row& row, Window window) {
  if (window.first + window.count > std::ssize(row.cells)) return {};
  return std::span(row.cells).subspan(window.first, window.count);
}

/// The lengths of the runs that the breaks cut `cells` into.
std::vector<int> row_lengths(std::span<const Cell> cells, Cell::Break weakest) {
  std::vector<int> lengths;
  for (const Cell& cell : cells) {
    if (lengths.empty() || cell.break_before >= weakest) lengths.push_back(0);
    ++lengths.back();
  }
  return lengths;
}

std::optional<Size> shape_by_breaks(std::span<const Cell> cells) {
  for (const Cell::Break weakest : {Cell::Break::slash, Cell::Break::other_separator}) {
    const std::vector<int> lengths = row_lengths(cells, weakest);
    if (lengths.size() < 2) continue;
    if (lengths[0] < 2 || std::ranges::count(lengths, lengths[0]) != std::ssize(lengths)) break;
    return Size{lengths[0], static_cast<int>(lengths.size())};
  }
  return std::nullopt;
}

Reading read_window(const Row& row, Window window) {
  const std::span<const Cell> cells = cells_in(row, window);
  RowContext context = row.context;
  if (&row.first() < cells.data() && context.id.empty() && row.first().kind != Cell::Kind::mark) {
    const auto column = static_cast<std::size_t>(cells.empty() ? 0 : cells[0].column);
    const bool has_lead = !row.line_text.empty() && row.first().is_word() && column > 0;
    context.id = has_lead ? id_in(row.line_text.substr(0, column)) : row.first().text;
    if (context.id.ends_with('.')) context.id.pop_back();
  }
  Reading reading = read_tiles(cells, std::move(context));
  if (const std::optional<Size> shape = shape_by_breaks(cells)) reading.shape = shape;
  const std::vector<int> lengths = row_lengths(cells, Cell::Break::slash);
  if (reading.shape || lengths.size() < 2 || std::ranges::max(lengths) == 1) return reading;
  const int rows = static_cast<int>(lengths.size());
  const int width = std::ranges::count(lengths, rows) > 0 ? rows : lengths[0];
  const auto odd = std::ranges::find_if(lengths, [&](int length) { return length != width; });
  return ragged_row(odd - lengths.begin() + 1, *odd, width, row.context);
}

/// All of the row but the words and empty cells at its sides.
Window whole_row(const Row& row) {
  const auto first = std::ranges::find_if(row.cells, &Cell::is_filled);
  auto last = row.cells.end();
  while (last > first && !(last - 1)->is_filled()) --last;
  return {static_cast<int>(first - row.cells.begin()), static_cast<int>(last - first)};
}

/// How many filled cells outside `window` there are, and how many of them would fit a larger board.
std::pair<int, int> count_outside(const Row& row, Window window) {
  int outside = 0;
  int tile_like = 0;
  for (int column = 0; column < std::ssize(row.cells); ++column) {
    const Cell& cell = row.cells[column];
    if (!cell.is_filled() || (column >= window.first && column < window.first + window.count))
      continue;
    ++outside;
    if (cell.value >= window.count && cell.value <= row.filled() + 1) ++tile_like;
  }
  return {outside, tile_like};
}

/// Whether the tiles in `window` make a board, and not just a corner of a larger, faulty one.
bool holds_board(const Row& row, Window window) {
  const std::span<const Cell> cells = cells_in(row, window);
  if (!is_board(cells) || std::ranges::count(row.cells, "=", &Cell::text) > 0) return false;
  const auto [outside, tile_like] = count_outside(row, window);
  if (outside >= 3 && tile_like + 2 >= outside && tile_like >= 2) return false;
  const auto is_slash = [](const Cell& cell) { return cell.break_before == Cell::Break::slash; };
  // With one slash outside, it is the first or last rows of a board.
  const std::span<const Cell> after = std::span(row.cells).subspan(window.first + window.count);
  const bool is_cut = std::ranges::any_of(after, is_slash) || is_slash(cells[0]);
  return outside == 0 || !is_cut || !shape_by_breaks(cells) || window.first == 1;
}

void add_windows(const Row& row, std::optional<Size> size, std::optional<int> skip,
                 std::map<Window, int>& votes) {
  const int columns = static_cast<int>(row.cells.size());
  for (int first = skip.value_or(0); first <= skip.value_or(most_leading_columns); ++first) {
    for (int count = 4; count <= std::min(columns - first, most_cells); ++count) {
      const Window window{first, count};
      if (!holds_board(row, window)) continue;
      const int outside = count_outside(row, window).first;
      const bool is_usual = size ? count == size->cells() : square_side(count) > 2;
      if (is_usual || outside == 0 || (!size && shape_by_breaks(cells_in(row, window))) ||
          (!size && count == 4 && outside <= 2 && (skip || row.context.has_id_column))) {
        votes.emplace(window, 0);
      }
    }
  }
}

/// What decides between windows, in order: the rows that they fit, then what the front row shows.
auto merit(const Row& row, Window window, int votes, std::optional<Size> size) {
  const std::span<const Cell> cells = cells_in(row, window);
  const auto is_doubtful_blank = [&](const Cell& cell) {
    return cell.is_empty() || (cell.kind == Cell::Kind::mark && row.cells.size() > cells.size());
  };
  const bool is_unbroken = row_lengths(cells, Cell::Break::other_separator).size() == 1;
  const auto is_edge = [&](std::size_t column) {
    return column == 0 || column >= row.cells.size() ||
           row.cells[column].break_before != Cell::Break::none;
  };
  return std::tuple(votes, size && size->cells() == window.count,
                    (window.first > 0) == row.context.has_id_column || !row.context.has_id_column,
                    window.count, is_unbroken || shape_by_breaks(cells).has_value(),
                    !is_doubtful_blank(cells.front()) && !is_doubtful_blank(cells.back()),
                    is_edge(window.first) && is_edge(window.first + window.count));
}

struct Election {
  /// More than one if they tie.
  std::vector<Window> winners;
  int votes = 0;
};

Election elect(RowQueue& queue, std::size_t voters, std::optional<Size> size,
               std::optional<int> skip) {
  const Row& front = queue[0];
  std::map<Window, int> votes;
  // A faulty first row must not hide the right window, so the next two propose theirs as well.
  for (std::size_t index = 0; index < std::min<std::size_t>(voters, 3); ++index) {
    if (queue[index].cells.size() == front.cells.size())
      add_windows(queue[index], size, skip, votes);
  }
  Election election;
  for (auto& [window, count] : votes) {
    const bool fits_front = holds_board(front, window);
    for (std::size_t index = 0; index < voters; ++index) {
      const bool is_alike = queue[index].cells.size() == front.cells.size();
      // A longer row that is a board of its own says nothing about this one.
      const bool may_vote = is_alike || (fits_front && !is_board(queue[index].cells));
      count += may_vote && holds_board(queue[index], window) ? 1 : 0;
    }
    if (!election.winners.empty()) {
      const auto best = merit(front, election.winners[0], election.votes, size);
      const auto mine = merit(front, window, count, size);
      if (mine < best) continue;
      if (mine > best) election.winners.clear();
    }
    election.winners.push_back(window);
    election.votes = count;
  }
  return election;
}

/// Whether the cells after `window`, on a row with no id, may as well be tiles too many.
bool has_doubtful_tail(const Row& row, Window window) {
  const std::span<const Cell> tail = std::span(row.cells).subspan(window.first + window.count);
  const auto is_tile = [&](const Cell& cell) {
    return cell.is_empty() || (cell.value >= 0 && cell.value <= window.count + 1);
  };
  if (&row.first() < &row.cells[window.first] || std::ranges::none_of(tail, &Cell::is_filled))
    return false;
  // Another separator sets a length and a path apart.
  const bool is_apart = tail.size() > 2 && tail[0].break_before == Cell::Break::other_separator;
  return !is_apart && std::ranges::all_of(tail, is_tile) &&
         !is_solution(tail, read_window(row, window));
}

/// Whether nothing but its place shows that the cell before `window` is no tile.
bool has_doubtful_id(const Row& row, Window window) {
  const Cell& first = row.first();
  return &first < &row.cells[window.first] && !row.context.has_id_column && first.is_number() &&
         first.value <= window.count && !first.text.ends_with('.') &&
         row.cells[window.first].break_before == Cell::Break::none;
}

Reading two_starts(const Row& row, Window one, Window other) {
  return fault(
      fmt::format("the tiles could start in column {} or in column {}: say how many columns stand "
                  "before them",
                  one.first + 1, other.first + 1),
      row.context,
      {{"skip-columns", std::to_string(one.first)}, {"skip-columns", std::to_string(other.first)}});
}

}  // namespace

std::vector<Reading> ColumnRule::read_pair(const Row& row, std::optional<Size> size) {
  constexpr int most_other_columns = 5;
  const int columns = static_cast<int>(row.cells.size());
  std::vector<std::pair<Window, Window>> pairs;
  for (int count = columns / 2;
       count >= 4 && columns - 2 * count <= most_other_columns && pairs.empty(); --count) {
    const int others = columns - 2 * count;
    if ((size && count != size->cells()) || (count < 9 && !size && others > 1)) continue;
    for (int gap = 0; gap <= std::min(others, 1) && pairs.empty(); ++gap) {
      for (int first = skip_columns_.value_or(0);
           first <= skip_columns_.value_or(others) && first + gap <= others; ++first) {
        const Window left{first, count};
        const Window right{first + count + gap, count};
        if (is_board(cells_in(row, left)) && is_board(cells_in(row, right)))
          pairs.emplace_back(left, right);
      }
    }
  }
  if (pairs.empty()) return {};
  const auto [left, right] = pairs[0];
  if (pairs.size() > 1) return {two_starts(row, left, pairs[1].first)};
  std::vector readings{read_window(row, left), read_window(row, right)};
  // The 3 of `3 8 1 3 ...` is the side, unless other lines show that it counts them.
  const bool may_be_side = left.first > 0 && row.first().value == square_side(left.count);
  pairs_have_ids_ = pairs_have_ids_ || (left.first > 0 && !may_be_side);
  if (!pairs_have_ids_) readings[0].context.id = row.context.id;
  if (may_be_side || skip_columns_)
    ledger_.use(std::span(row.cells).first(skip_columns_.value_or(1)));
  readings[1].context.id.clear();
  readings[1].context.is_goal = readings[1].context.is_start = false;
  return readings;
}

Reading ColumnRule::read_alone(const Row& row, Window window) const {
  if (skip_columns_)
    ledger_.use(std::span(row.cells).first(std::min<std::size_t>(window.first, row.cells.size())));
  if ((!options_.pairs && row.context.goal_column == 0) || window.count < 9 ||
      count_outside(row, window).first + 2 < window.count)
    return read_window(row, window);
  return fault("this line should hold a start and a goal, but one of them is no board",
               row.context);
}

Reading ColumnRule::read(RowQueue& queue, std::optional<Size> size) {
  const Row& row = queue[0];
  const auto settled = settled_.find(row.cells.size());
  if (settled != settled_.end() && (!size || size->cells() == settled->second.count)) {
    return read_alone(row, settled->second);
  }
  const Window all{0, static_cast<int>(row.cells.size())};
  if (!skip_columns_ && all == whole_row(row) && square_side(all.count) > 0 &&
      is_board(row.cells)) {
    return read_window(row, all);
  }

  std::size_t voters = 1;
  while (true) {
    while (voters < most_voters && queue.peek(voters, Wait::briefly) != nullptr) ++voters;
    const Election election = elect(queue, voters, size, skip_columns_);
    if (election.winners.empty()) break;
    const Window window = election.winners[0];
    const bool is_doubtful =
        election.votes == 1 && !skip_columns_ && has_doubtful_tail(row, window);
    if (election.winners.size() == 1 && !is_doubtful) {
      if (election.votes > 1) settled_[row.cells.size()] = window;
      if (election.votes == 1 && !skip_columns_ && has_doubtful_id(row, window)) {
        options_.warn(
            row.context.line,
            "the first number was read as an id or a size, though it may be a tile too many",
            {{"skip-columns", std::to_string(window.first)}});
      }
      return read_alone(row, window);
    }
    if (voters < most_voters && queue.peek(voters, Wait::unless_typed) != nullptr) continue;
    if (is_doubtful) {
      return fault(fmt::format("there are {} numbers, and the first {} make a board. Remove the "
                               "rest, or say that no columns stand before the tiles",
                               row.filled(), window.count),
                   row.context, {{"skip-columns", "0"}});
    }
    return two_starts(row, window, election.winners[1]);
  }

  Window window = whole_row(row);
  if (skip_columns_)
    window = {std::min(*skip_columns_, all.count), std::max(0, all.count - *skip_columns_)};
  const int expected = size ? size->cells() : 0;
  if (skip_columns_ && size) window.count = std::min(window.count, expected);
  // A word at the side may be a mistyped tile.
  if (!skip_columns_ && window.count != expected && square_side(window.count) == 0 &&
      square_side(all.count) > 2 &&
      row.filled() + std::ranges::count_if(row.cells, &Cell::is_word) == all.count) {
    window = all;
  }
  return read_window(row, window);
}

}  // namespace tilepdb::input
