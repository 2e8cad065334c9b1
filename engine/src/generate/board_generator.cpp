#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>

#include "board/puzzle.hpp"
#include "generate/distance_finder.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/generate.hpp"

namespace tilepdb {
namespace {

using detail::Puzzle;

/// Every board of up to this many cells can be listed in a moment.
constexpr int most_listed_cells = 10;
/// Larger boards are counted only while there are fewer than this at each distance.
constexpr std::size_t most_counted = 20'000;
constexpr std::uint64_t uncounted = std::numeric_limits<std::uint64_t>::max();

/// A board as one byte for each cell.
using TileString = std::string;

TileString tile_string(const Board& board) { return {board.tiles().begin(), board.tiles().end()}; }

template <typename Visit>
void for_each_child(const Puzzle& puzzle, const TileString& parent, const Visit& visit) {
  const auto start = static_cast<int>(parent.find('\0'));
  for (const Move move : all_moves) {
    TileString board = parent;
    for (int blank = start, cell = 0; (cell = neighbour(puzzle.size(), blank, move)) >= 0;
         blank = cell) {
      std::swap(board[blank], board[cell]);
      visit(board, move);
      if (!puzzle.has_runs()) break;
    }
  }
}

/// The boards at each distance from the goal, in the order of a breadth-first search. That order
/// is part of what a seed means.
class DepthLevels {
 public:
  explicit DepthLevels(const Puzzle& puzzle)
      : puzzle_(puzzle), size_(puzzle.size()), levels_{tile_string(puzzle.goal())} {}

  /// How many boards there are at `depth`, which is then listed, or `uncounted`.
  std::uint64_t count(std::size_t depth) {
    while (levels_.size() <= depth && !is_complete_) {
      const bool is_large = size_.cells() > most_listed_cells;
      if (is_large && boards_in(farthest()) > most_counted) return uncounted;
      add_level();
    }
    return depth < levels_.size() ? boards_in(depth) : 0;
  }
  /// The last level that is listed.
  std::size_t farthest() const { return levels_.size() - 1; }
  TileString board(std::size_t depth, std::size_t index) const {
    return levels_[depth].substr(index * size_.cells(), size_.cells());
  }

 private:
  std::size_t boards_in(std::size_t depth) const { return levels_[depth].size() / size_.cells(); }

  // A child can be in the level before, or after a multi-tile move in the same one.
  void add_level() {
    const std::size_t last = farthest();
    std::unordered_set<TileString> seen(4 * boards_in(last));
    for (std::size_t index = 0; last > 0 && index < boards_in(last - 1); ++index) {
      seen.insert(board(last - 1, index));
    }
    for (std::size_t index = 0; !puzzle_.has_parity() && index < boards_in(last); ++index)
      seen.insert(board(last, index));
    std::string level;
    for (std::size_t index = 0; index < boards_in(last); ++index) {
      for_each_child(puzzle_, board(last, index), [&](const TileString& child, Move) {
        if (seen.insert(child).second) level += child;
      });
    }
    is_complete_ = level.empty();
    if (!is_complete_) levels_.push_back(std::move(level));
  }

  Puzzle puzzle_;
  Size size_;
  /// Each holds its boards end to end.
  std::vector<std::string> levels_;
  bool is_complete_ = false;
};

std::uint64_t count_solvable(Size size) {
  std::uint64_t count = 1;
  for (std::uint64_t factor = 3; std::cmp_less_equal(factor, size.cells()); ++factor) {
    if (count > uncounted / factor) return uncounted;
    count *= factor;
  }
  return count;
}

/// How many boards a walk of `steps` moves can end on, or a number that is no smaller.
std::uint64_t count_walk_ends(const Puzzle& puzzle, int steps) {
  const Board& goal = puzzle.goal();
  const std::uint64_t solvable = count_solvable(goal.size());
  // Long before this many steps, walks end on every board of their parity. On 2x2 they only circle.
  constexpr int longest_counted = 100;
  if (goal.size().cells() == 4) return steps % 6 == 0 ? 1 : 2;
  steps = std::min(steps, longest_counted + steps % 2);
  std::set<std::pair<TileString, std::optional<Move>>> ends{{tile_string(goal), std::nullopt}};
  for (int step = 0; step < steps; ++step) {
    if (ends.size() > most_counted) return solvable;
    for (const auto& end : std::exchange(ends, {})) {
      for_each_child(puzzle, end.first, [&](const TileString& child, Move move) {
        if (!end.second || puzzle.may_follow(*end.second, move)) ends.emplace(child, move);
      });
    }
  }
  std::set<TileString> boards;
  for (const auto& end : ends) boards.insert(end.first);
  return boards.size();
}

}  // namespace

class BoardGenerator::Implementation {
 public:
  Implementation(const Board& goal, GenerateOptions options)
      : goal_(goal),
        options_(std::move(options)),
        random_(options_.seed),
        distances_(goal, Size::max_database_cells, options_.control, options_.metric),
        levels_(Puzzle(goal, options_.metric)) {
    if (options_.walk && options_.depth) throw InputError("ask for a walk or a depth, not both");
    if (options_.walk.value_or(0) < 0) throw InputError("a walk has 0 or more moves");
    if (options_.depth.value_or(0) < 0) throw InputError("a depth is 0 or more");
  }

  const Board& goal() const { return goal_; }

  /// Without a `depth`, the options' own applies.
  Board make(std::optional<int> depth) {
    if (!depth) depth = options_.depth;
    // Counting the boards takes time, so it waits until draws keep repeating.
    const std::uint64_t patience = 1000 + 100 * made_.size();
    for (std::uint64_t repeats = 0; repeats < patience; ++repeats) {
      if (options_.control.stop.stop_requested()) throw_stopped();
      Board board = draw(depth);
      if (!options_.unique) return board;
      if (made_.insert(tile_string(board)).second) {
        ++made_at_[depth];
        return board;
      }
      if (repeats == 10) check_count(made_at_[depth] + 1, depth);
    }
    throw LimitError(
        fmt::format("found only {} different boards, and there may be no more", made_at_[depth]),
        {{"unique", "", Remedy::Action::leave_out}});
  }

  void check_count(std::uint64_t count, std::optional<int> depth) {
    if (!depth) depth = options_.depth;
    if (depth) check_depth(*depth);
    if (!options_.unique) return;
    if (!depth && !without_depth_) {
      without_depth_ = options_.walk
                           ? count_walk_ends(Puzzle(goal_, options_.metric), *options_.walk)
                           : count_solvable(goal_.size());
    }
    const std::uint64_t most = depth ? levels_.count(*depth) : *without_depth_;
    if (count <= most) return;
    std::string which = "can reach this goal";
    if (options_.walk) which = fmt::format("can end a walk of {} moves", *options_.walk);
    if (depth) which = fmt::format("can be solved in {} moves and no fewer", *depth);
    throw InputError(fmt::format("cannot make {} different boards: no more than {} of size {} {}",
                                 count, most, to_string(goal_.size()), which),
                     {{"count", std::to_string(most)}, {"unique", "", Remedy::Action::leave_out}});
  }

 private:
  [[noreturn]] static void throw_stopped() { throw LimitError("stopped while making the boards"); }

  void check_depth(int depth) {
    if (depth < 0) throw InputError("a depth is 0 or more");
    const Size size = goal_.size();
    int farthest = depth;
    if (size == Size{4, 4} && options_.metric == Metric::multi) {
      // As below, with 43 moves (Norskog and Davidson, 2010).
      const auto off_edge = [](int line) { return line % 3 == 0 ? 0 : 1; };
      farthest = 43 + off_edge(goal_.blank() / 4) + off_edge(goal_.blank() % 4);
    } else if (size == Size{4, 4}) {
      // No board is more than 80 moves from a goal with its blank in a corner (Korf and Schultze,
      // 2005). Each step from there to this goal's blank can add one.
      const auto off_edge = [](int line) { return std::min(line, 3 - line); };
      farthest = 80 + off_edge(goal_.blank() / 4) + off_edge(goal_.blank() % 4);
    } else if (size.cells() <= most_listed_cells && levels_.count(depth) == 0) {
      farthest = static_cast<int>(levels_.farthest());
    }
    if (depth <= farthest) return;
    throw InputError(fmt::format("no {} board is {} moves from this goal: ask for at most {}",
                                 to_string(size), depth, farthest));
  }

  Board draw(std::optional<int> depth) {
    if (!depth)
      return options_.walk
                 ? random_.walk(goal_, *options_.walk, options_.metric, options_.control.stop)
                 : random_.solvable(goal_);
    check_depth(*depth);
    if (goal_.size().cells() > most_listed_cells) return climb_to(*depth);
    const TileString tiles = levels_.board(*depth, random_.below(levels_.count(*depth)));
    return {goal_.size(), {tiles.begin(), tiles.end()}};
  }

  // Walks as many moves as are missing, and keeps the result unless it is nearer the goal or too
  // far. Failures lengthen the walk, to get away from boards whose every neighbour is nearer. Only
  // true distances steer this, so the boards do not depend on how those were found.
  Board climb_to(int depth) {
    constexpr int most_failures = 2000;
    constexpr int failures_per_detour = 4;
    constexpr int most_detours = 10;
    const std::stop_token& stop = options_.control.stop;
    Board board = goal_;
    for (int reached = 0, failures = 0; reached < depth; ++failures) {
      if (failures == most_failures) {
        throw LimitError(fmt::format(
            "found no {} board {} moves from the goal, and there may be none: the farthest was {}",
            to_string(goal_.size()), depth, reached));
      }
      const int detours = failures / failures_per_detour % most_detours;
      const Board candidate = random_.walk(board, depth - reached + 2 * detours, options_.metric);
      const std::optional<int> distance = distances_.find(candidate, {.stop = stop});
      if (!distance || stop.stop_requested()) throw_stopped();
      if (*distance < reached || *distance > depth) continue;
      if (*distance > reached) failures = -1;
      board = candidate;
      reached = *distance;
    }
    return board;
  }

  Board goal_;
  GenerateOptions options_;
  RandomBoards random_;
  detail::DistanceFinder distances_;
  DepthLevels levels_;
  std::unordered_set<TileString> made_;
  std::map<std::optional<int>, std::uint64_t> made_at_;
  /// How many boards there are to draw from when no depth is asked for.
  std::optional<std::uint64_t> without_depth_;
};

BoardGenerator::BoardGenerator(const Board& goal, GenerateOptions options)
    : implementation_(std::make_unique<Implementation>(goal, std::move(options))) {}
BoardGenerator::BoardGenerator(BoardGenerator&&) noexcept = default;
BoardGenerator& BoardGenerator::operator=(BoardGenerator&&) noexcept = default;
BoardGenerator::~BoardGenerator() = default;

const Board& BoardGenerator::goal() const { return implementation_->goal(); }
Board BoardGenerator::next() { return implementation_->make(std::nullopt); }
Board BoardGenerator::at_depth(int depth) { return implementation_->make(depth); }

void BoardGenerator::check_count(std::uint64_t count) {
  implementation_->check_count(count, std::nullopt);
}

}  // namespace tilepdb
