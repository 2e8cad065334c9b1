#include "tilepdb/estimator.hpp"

#include <fmt/format.h>

#include "file/database_file.hpp"
#include "lookup/pattern_heuristic.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace {

void require_reachable(const Board& board, const Board& goal) {
  if (board.can_reach(goal)) return;
  throw InputError(fmt::format("the board {} cannot reach the goal {}, so it has no estimate",
                               to_string(board), to_string(goal)));
}

}  // namespace

Estimator::Estimator(const Database& database, Lookups lookups)
    : Estimator({database}, database.goal(), lookups) {}

Estimator::Estimator(const std::vector<Database>& databases, const Board& goal, Lookups lookups)
    : Estimator(databases, goal, lookups, Metric::single) {}

Estimator::Estimator(const std::vector<Database>& databases, const Board& goal, Lookups lookups,
                     Metric metric)
    : heuristic_(std::make_shared<detail::PatternHeuristic>(databases, detail::Puzzle(goal, metric),
                                                            lookups)) {}

const Board& Estimator::goal() const noexcept { return heuristic_->goal(); }

bool Estimator::is_consistent() const noexcept { return heuristic_->is_consistent(); }

Estimator::Position Estimator::start(const Board& board) const {
  require_reachable(board, goal());
  return detail::while_unchanged(heuristic_->databases(),
                                 [&] { return Position(*heuristic_, board); });
}

std::vector<Explanation> Estimator::explain(const Board& board) const {
  require_reachable(board, goal());
  return detail::while_unchanged(heuristic_->databases(),
                                 [&] { return heuristic_->explain(board.tiles()); });
}

Estimator::Position::Position(const detail::PatternHeuristic& heuristic, Board board)
    : heuristic_(&heuristic),
      board_(std::move(board)),
      distances_(heuristic.state_size()),
      estimate_(heuristic.start(board_.tiles(), distances_.data())) {}

int Estimator::Position::move(Move move) {
  detail::poll_unchanged(heuristic_->databases());
  const Tile moved = board_.move(move);
  return estimate_ = heuristic_->step(board_.tiles(), moved, distances_.data());
}

}  // namespace tilepdb
