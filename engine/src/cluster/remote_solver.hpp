#pragma once

#include "cluster/rank_pool.hpp"
#include "cluster/stored_fields.hpp"
#include "solve/board_solver.hpp"

namespace tilepdb::detail {

/// Has the threads of all ranks search for the root. What a search throws there is thrown here.
class RemoteSolver {
 public:
  /// Every rank makes one. On a rank other than the root that is all: the destructor waits until
  /// the root has no more work. `control`, which must outlive this, has this rank's threads and
  /// the limits for a board.
  RemoteSolver(BoardSolver& solver, Ranks& ranks, const SearchControl& control,
               const std::stop_source& stop);

  /// The threads of all ranks.
  int size() const noexcept { return pool_.size(); }

  /// Has one thread search the whole board, and fills in `answer`. A search that can be divided is
  /// cut short after a moment, and its state is returned to go on from. `is_alone` says that no
  /// other board needs memory meanwhile.
  std::optional<SearchState> attempt(const Board& board, const std::optional<WrittenMoves>& shorten,
                                     bool is_alone, Answer& answer);
  WorkResult explore(const Board& board, const Board& goal, const WorkUnit& unit);

 private:
  struct Order;
  struct Report;

  Report ask(const Order& order);
  Message carry_out(Bytes message);
  void solve_whole(const Order& order, Report& report);

  BoardSolver& solver_;
  const SearchControl& limits_;
  OpenFailures failures_;
  int rank_;
  int threads_;
  std::stop_token stop_;
  RankPool pool_;
};

}  // namespace tilepdb::detail
