#pragma once

#include <algorithm>

#include "batch/batch_explorer.hpp"
#include "batch/best_first_iterations.hpp"
#include "optimal/board_search.hpp"

namespace tilepdb::test {

using detail::MoveAutomaton;
using detail::Tally;

/// One iteration of IDA* as a textbook has it.
struct TextbookIteration {
  // NOLINTNEXTLINE(misc-no-recursion)
  void visit(const Estimator::Position& position, MoveAutomaton::State state) {
    if (std::ssize(path) + position.estimate() > bound) return;
    if (std::ssize(path) == bound) {
      if (position.board() == goal) found.solutions.push_back(path);
      return;
    }
    ++found.expanded;
    std::vector<std::pair<Move, Estimator::Position>> children;
    bool is_ruled_out = false;
    for (const Move move : all_moves) {
      if (!position.board().can_move(move) ||
          automaton.next(state, move) == MoveAutomaton::redundant)
        continue;
      ++found.generated;
      Estimator::Position& child = children.emplace_back(move, position).second;
      child.move(move);
      is_ruled_out |= has_pathmax && std::ssize(path) + child.estimate() - 1 > bound;
    }
    if (is_ruled_out) return;
    for (const auto& [move, child] : children) {
      path.push_back(move);
      visit(child, automaton.next(state, move));
      path.pop_back();
    }
  }

  Board goal;
  MoveAutomaton automaton;
  int bound;
  bool has_pathmax;
  Moves path = {};
  Tally found = {};
};

/// A board to search with all the sums of some databases.
struct Problem {
  Problem(const std::vector<Database>& databases, const Board& start, Lookups lookups = {})
      : estimator(databases, databases[0].goal(), lookups),
        kit(std::make_shared<detail::PatternHeuristic>(databases, detail::Puzzle(estimator.goal()),
                                                       lookups),
            {.databases = databases}),
        board(start),
        plan({kit.whole->direct(), kit.whole->positions(start.tiles()), false},
             kit.batched.value()) {}

  Tally by_the_textbook(int bound, bool has_pathmax = false) const {
    TextbookIteration iteration{estimator.goal(), kit.automaton, bound, has_pathmax};
    iteration.visit(estimator.start(board), MoveAutomaton::start);
    return iteration.found;
  }

  Tally in_batches(int bound) const {
    detail::BatchExplorer explorer(plan, bound);
    Tally found;
    for (explorer.begin({}); explorer.has_work();) explorer.explore(1000, found);
    std::ranges::sort(found.solutions);
    return found;
  }

  Tally best_first(int bound, std::uint64_t bytes) const {
    Tally found;
    detail::BestFirstIterations(plan, bytes).search(bound, {Moves{}}, [&](Tally& news) {
      found.absorb(news);
    });
    return found;
  }

  Estimator estimator;
  detail::SearchKit kit;
  Board board;
  detail::BatchPlan plan;
};

}  // namespace tilepdb::test
