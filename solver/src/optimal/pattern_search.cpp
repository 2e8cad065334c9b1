#include "optimal/pattern_search.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "optimal/iterations.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

bool stays_on_board(const Moves& moves, const Board& board) {
  int cell = board.blank();
  for (const Move move : moves) {
    cell = neighbour(board.size(), cell, move);
    if (cell < 0) return false;
  }
  return true;
}

}  // namespace

std::string database_ids(const std::vector<Database>& databases) {
  std::vector<std::string> ids;
  for (const Database& database : databases) ids.push_back(database.info().id);
  return ids.empty() ? "that of the cache" : joined(ids, " and ");
}

PatternSearch::PatternSearch(std::shared_ptr<const PatternHeuristic> heuristic,
                             const SolverOptions& options)
    : kit_(std::move(heuristic), options), databases_(database_ids(options.databases)) {}

void PatternSearch::deepen(const Task& task, const Sharing& sharing) const {
  Iterations(task, kit_, databases_, sharing).run();
}

std::optional<std::string> PatternSearch::mismatch(const Board& board,
                                                   const SearchState& state) const {
  if (state.databases != databases_)
    return fmt::format("its database is {}, not {}", state.databases, databases_);
  BoardSearch search(kit_, board);
  const auto is_subtree = [&](const Moves& moves) {
    return kit_.whole->puzzle().length_of(moves) <= state.bound + state.leap &&
           stays_on_board(moves, state.choice.is_reversed ? kit_.whole->goal() : board);
  };
  const bool fits =
      state.bound >= search.estimate() && search.follow(state.choice, state.bound + state.leap) &&
      (state.leap == 0 ||
       (state.leap > 0 && state.subtrees && search.can_leap_to(state.bound + state.leap))) &&
      (!state.subtrees ||
       (!state.iteration_starts.empty() && std::ranges::all_of(*state.subtrees, is_subtree)));
  if (fits) return std::nullopt;
  return "its search does not fit the board";
}

struct PatternSearch::Prepared {
  Prepared(const SearchKit& kit, Board start, const WorkUnit& unit)
      : board(std::move(start)), bound(unit.bound), search(kit, board) {
    const JobControl unwatched;
    if (!search.follow(unit.choice, bound, {.nodes = HUGE_VAL, .cache = &unwatched}))
      throw std::logic_error("a work unit has an impossible choice of sums");
  }

  Board board;
  int bound;
  BoardSearch search;
};

std::shared_ptr<const PatternSearch::Prepared> PatternSearch::prepared(const Board& board,
                                                                       const WorkUnit& unit) const {
  constexpr std::size_t most_prepared = 256;
  const std::scoped_lock lock(mutex_);
  for (const std::shared_ptr<const Prepared>& known : prepared_) {
    if (known->board == board && known->bound == unit.bound &&
        known->search.choice() == unit.choice)
      return known;
  }
  if (prepared_.size() == most_prepared) prepared_.pop_back();
  return prepared_.emplace_front(std::make_shared<const Prepared>(kit_, board, unit));
}

WorkResult PatternSearch::explore(const Board& board, WorkUnit unit,
                                  const std::stop_token& stop) const {
  if (unit.databases != databases_) {
    throw DatabaseError(
        fmt::format("its database is {}, and rank 0 has {}. Give every rank the same one",
                    databases_, unit.databases),
        {{"database"}});
  }
  const std::shared_ptr<const Prepared> ready = prepared(board, unit);
  const auto due = std::chrono::steady_clock::now() + std::chrono::duration<double>(unit.seconds);
  Tally tally;
  explore_subtrees(
      unit.subtrees, 1,
      [&] { return ready->search.make_explorer(unit.bound, unit.bound - unit.leap); },
      [&](Tally& news) {
        tally.absorb(news);
        return (kit_.all_solutions || tally.solutions.empty()) && !stop.stop_requested() &&
               std::chrono::steady_clock::now() < due;
      });
  return {std::move(tally), std::move(unit.subtrees)};
}

}  // namespace tilepdb::detail
