#include <utility>

#include "solve/board_solver.hpp"
#include "tilepdb/solve.hpp"

namespace tilepdb {

Engine::Engine(SolveOptions options)
    : solver_(std::make_shared<detail::BoardSolver>(std::move(options))) {}

const SolveOptions& Engine::options() const noexcept { return solver_->options(); }

Board Engine::goal_for(Size size) const { return solver_->goal_for(size); }

Answer Engine::solve(const Board& board) const {
  return solve(board, goal_for(board.size()), options().control);
}

Answer Engine::solve(const Board& board, const Board& goal, const SearchControl& control) const {
  return solve(board, goal, control, {});
}

Answer Engine::solve(const Board& board, const Board& goal, const SearchControl& control,
                     const GivenMoves& given) const {
  Answer answer{.goal = goal, .verdict = solver_->verdict_for(board, goal, given)};
  detail::OpenFailures failures;
  solver_->solve(board, {control, failures, given.shorten, {}}, answer);
  return answer;
}

std::optional<Answer> Engine::solve_at_once(const Board& board, const Board& goal) const {
  return solver_->solve_at_once(board, goal);
}

Solution solve(const Board& board, const SolveOptions& options) {
  return Engine(options).solve(board).solution;
}

}  // namespace tilepdb
