#include <array>
#include <utility>

#include "textbook/searches.hpp"
#include "textbook/successors.hpp"

namespace tilepdb::detail {
namespace {

/// Korf's IDA* without its unpredictable branches. A node is a whole board in one word, so nothing
/// is undone; every child is written to the stack, and the top moves up only for those that fit.
class PackedManhattan {
 public:
  explicit PackedManhattan(const Task& task) : task_(task), successors_(task.start.size()) {
    const Size size = task.puzzle.size();
    const std::vector<int> homes = cells_of_tiles(task.puzzle.goal());
    for (int blank = 0; blank < size.cells(); ++blank) {
      distance_ +=
          blank == task.start.blank() ? 0 : steps_between(size, blank, homes[task.start[blank]]);
      for (const Move last : {Move::up, Move::left, Move::right, Move::down, no_move}) {
        Choices& choices = choices_[situation(blank, last)];
        for (const Successors::Step step : successors_.from(blank, last)) {
          choices.exits[choices.count++] = make_exit(homes, blank, step);
        }
      }
    }
  }

  void run() {
    if (task_.puzzle.is_goal(task_.start)) return;
    deepen_from(distance_, task_, [&](int bound) {
      return search_with((bound - distance_) / 2) ? std::nullopt : std::optional(bound + 2);
    });
  }

 private:
  static constexpr int lasts = all_moves.size() + 1;

  struct Entry {
    std::uint64_t tiles;
    /// The blank's cell and the last move.
    std::uint16_t situation;
    std::uint16_t depth;
    /// How many more moves may take a tile away from its home.
    std::int32_t detours;
  };

  struct Exit {
    /// Multiplied by the tile, this takes it from its cell and puts it on the blank's.
    std::uint64_t exchange = 0;
    /// For each tile: 1 if this move takes it away from home. An unused exit never fits.
    std::array<std::uint8_t, packed_manhattan_cells> detour = {};
    std::int32_t closed = 1 << 20;
    std::uint16_t situation = 0;
    std::uint8_t shift = 0;
  };

  struct Choices {
    std::array<Exit, all_moves.size()> exits;
    int count = 0;
  };

  static std::uint16_t situation(int blank, Move last) {
    return static_cast<std::uint16_t>(blank * lasts + static_cast<int>(last));
  }

  static std::uint64_t pack(const Board& board) {
    std::uint64_t word = 0;
    for (int cell = 0; cell < board.size().cells(); ++cell) {
      word |= std::uint64_t{board[cell]} << 4 * cell;
    }
    return word;
  }

  Exit make_exit(const std::vector<int>& homes, int blank, Successors::Step step) const {
    const Size size = task_.puzzle.size();
    Exit exit{.exchange = (std::uint64_t{1} << 4 * blank) - (std::uint64_t{1} << 4 * step.cell),
              .closed = 0,
              .situation = situation(step.cell, step.move),
              .shift = static_cast<std::uint8_t>(4 * step.cell)};
    for (int tile = 1; tile < size.cells(); ++tile) {
      const int before = steps_between(size, step.cell, homes[tile]);
      exit.detour[tile] = steps_between(size, blank, homes[tile]) > before ? 1 : 0;
    }
    return exit;
  }

  static Entry* push_child(const Entry& parent, const Exit& exit, Entry* top) {
    const std::uint64_t tile = (parent.tiles >> exit.shift) & 15;
    const std::int32_t detours = parent.detours - exit.closed - exit.detour[tile];
    *top = {parent.tiles + tile * exit.exchange, exit.situation,
            static_cast<std::uint16_t>(parent.depth + 1), detours};
    return top + (detours >= 0 ? 1 : 0);
  }

  bool search_with(int detours) {
    const std::size_t length = distance_ + 2 * detours;
    task_.monitor.claim((length + 1 - path_.size()) * (3 * sizeof(Entry) + sizeof(path_[0])));
    stack_.resize(3 * (length + 1));
    path_.resize(length + 1);

    const Entry root{pack(task_.start), situation(task_.start.blank(), no_move), 0, detours};
    path_[0] = root.situation;
    const Choices& first = choices_[root.situation];
    Entry* top = stack_.data();
    for (int index = first.count; index-- > 0;) top = push_child(root, first.exits[index], top);
    task_.count_expansion(0, first.count, 2);

    const std::uint64_t goal = pack(task_.puzzle.goal());
    while (top != stack_.data()) {
      top = expand_some(top, goal);
      if (top != stack_.data() && top[-1].tiles == goal) {
        path_[length] = top[-1].situation;
        record_solution();
        return true;
      }
      task_.monitor.check();
    }
    return false;
  }

  /// Expands nodes for a moment, or until the stack is empty or has the goal on top.
  Entry* expand_some(Entry* top, std::uint64_t goal) {
    constexpr std::uint64_t nodes_per_check = 1 << 14;
    const Entry* const bottom = stack_.data();
    std::uint16_t* const path = path_.data();
    std::uint64_t expanded = 0;
    std::uint64_t generated = 0;
    int deepest = task_.solution.deepest;
    for (; expanded < nodes_per_check && top != bottom && top[-1].tiles != goal; ++expanded) {
      const Entry node = *--top;
      path[node.depth] = node.situation;
      deepest = std::max(deepest, node.depth + 1);
      const Choices& choices = choices_[node.situation];
      generated += choices.count;
      top = push_child(node, choices.exits[2], top);
      top = push_child(node, choices.exits[1], top);
      top = push_child(node, choices.exits[0], top);
    }
    task_.solution.expanded += expanded;
    task_.solution.generated += generated;
    task_.solution.deepest = deepest;
    task_.solution.peak_nodes = deepest + 1;
    return top;
  }

  // A search that makes one child at a time never makes the later siblings of the nodes on its
  // solution, so they are not counted.
  void record_solution() const {
    for (std::size_t depth = 1; depth < path_.size(); ++depth) {
      const auto move = static_cast<Move>(path_[depth] % lasts);
      task_.solution.moves.push_back(move);
      const int parent = path_[depth - 1];
      for (const auto step : successors_.from(parent / lasts, static_cast<Move>(parent % lasts))) {
        if (step.move > move) --task_.solution.generated;
      }
    }
  }

  const Task& task_;
  Successors successors_;
  int distance_ = 0;
  std::array<Choices, std::size_t{packed_manhattan_cells} * lasts> choices_;
  std::vector<Entry> stack_;
  /// The situation at each depth, down to the node being expanded.
  std::vector<std::uint16_t> path_;
};

}  // namespace

void deepen_packed_manhattan(const Task& task) { PackedManhattan(task).run(); }

}  // namespace tilepdb::detail
