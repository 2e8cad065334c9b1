#include "cluster/remote_solver.hpp"

#include <fmt/format.h>

#include <system_error>

#include "machine/resources.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {

template <>
struct FieldsOf<WorkUnit> {
  static void fields(auto& self, auto visit) {
    visit(self.databases, self.bound, self.choice, self.subtrees, self.seconds, self.leap,
          self.choice.has_walks);
  }
};

template <>
struct FieldsOf<WorkResult> {
  static void fields(auto& self, auto visit) { visit(self.tally, self.left); }
};

template <>
struct FieldsOf<Remedy> {
  static void fields(auto& self, auto visit) { visit(self.setting, self.value, self.action); }
};

template <>
struct FieldsOf<WrittenMoves> {
  static void fields(auto& self, auto visit) { visit(self.notation, self.directions, self.tiles); }
};

/// How long a board is tried whole, if its search could be divided.
constexpr std::chrono::duration<double> attempt_time{0.25};

struct SentBoard {
  Size size;
  std::vector<int> tiles;

  static SentBoard of(const Board& board) {
    return {board.size(), {board.tiles().begin(), board.tiles().end()}};
  }
  Board board() const { return {size, tiles}; }

  static void fields(auto& self, auto visit) {
    visit(self.size.width, self.size.height, self.tiles);
  }
};

/// An exception on its way to the root.
struct Fault {
  enum class Kind : std::uint8_t { input, database, limit, internal };

  Kind kind = Kind::internal;
  std::string message;
  std::vector<Remedy> remedies = {};

  /// The one that is being handled. `rank` is named unless it is the root.
  static Fault current(int rank) {
    const std::string place = rank == 0 ? "" : fmt::format("rank {}: ", rank);
    try {
      throw;
    } catch (const InputError& cause) {
      return {Kind::input, place + cause.what(), cause.remedies()};
    } catch (const DatabaseError& cause) {
      return {Kind::database, place + cause.what(), cause.remedies()};
    } catch (const LimitError& cause) {
      return {Kind::limit, place + cause.what(), cause.remedies()};
    } catch (const std::system_error& cause) {
      return {Kind::limit, place + cause.what()};
    } catch (const std::bad_alloc&) {
      return {Kind::limit, place + "out of memory: " + memory_shortage()};
    } catch (const std::exception& cause) {
      return {Kind::internal, place + cause.what()};
    }
  }

  [[noreturn]] void raise() const {
    if (kind == Kind::input) throw InputError(message, remedies);
    if (kind == Kind::database) throw DatabaseError(message, remedies);
    if (kind == Kind::limit) throw LimitError(message, remedies);
    throw std::logic_error(message);
  }

  static void fields(auto& self, auto visit) { visit(self.kind, self.message, self.remedies); }
};

/// A whole board, or if the unit has subtrees a part of its search.
struct RemoteSolver::Order {
  SentBoard board;
  SentBoard goal;
  bool is_alone = false;
  WorkUnit unit = {};
  std::optional<WrittenMoves> shorten = {};

  static void fields(auto& self, auto visit) {
    visit(self.board, self.goal, self.is_alone, self.unit, self.shorten);
  }
};

/// Has the parts that its order calls for, or a fault.
struct RemoteSolver::Report {
  SearchResult result = {};
  std::optional<SearchState> state = {};
  WorkResult work = {};
  std::optional<Fault> fault = {};

  static void fields(auto& self, auto visit) {
    visit(self.result, self.result.solution.best, self.state, self.work, self.fault);
  }
};

RemoteSolver::RemoteSolver(BoardSolver& solver, Ranks& ranks, const SearchControl& control,
                           const std::stop_source& stop)
    : solver_(solver),
      limits_(control),
      rank_(ranks.rank()),
      threads_(thread_count(control.threads)),
      stop_(stop.get_token()),
      pool_(
          ranks, threads_, [this](Bytes order) { return carry_out(order); }, stop) {}

RemoteSolver::Report RemoteSolver::ask(const Order& order) {
  auto report = from_message<Report>(pool_.ask(to_message(order)));
  if (report.fault) report.fault->raise();
  return report;
}

std::optional<SearchState> RemoteSolver::attempt(const Board& board,
                                                 const std::optional<WrittenMoves>& shorten,
                                                 bool is_alone, Answer& answer) {
  Report report = ask({SentBoard::of(board), SentBoard::of(*answer.goal), is_alone, {}, shorten});
  answer.solution = std::move(report.result.solution);
  answer.heuristic = report.result.heuristic;
  return answer.solution.status == Status::solved ? std::nullopt : std::move(report.state);
}

WorkResult RemoteSolver::explore(const Board& board, const Board& goal, const WorkUnit& unit) {
  return ask({SentBoard::of(board), SentBoard::of(goal), false, unit}).work;
}

void RemoteSolver::solve_whole(const Order& order, Report& report) {
  Answer answer{.goal = order.goal.board()};
  SearchControl control{1, limits_.timeout, limits_.memory, {}, stop_};
  if (control.memory > 0 && !order.is_alone)
    control.memory = std::max<std::uint64_t>(1, control.memory / threads_);
  Sharing sharing;
  if (solver_.can_divide(*answer.goal, order.shorten)) {
    control.timeout = std::min(attempt_time, control.timeout.value_or(attempt_time));
    sharing.keep = [&](const SearchState& state) { report.state = state; };
  }
  solver_.solve(order.board.board(), {control, failures_, order.shorten, sharing}, answer);
  report.result = {std::move(answer.solution), answer.heuristic};
}

Message RemoteSolver::carry_out(Bytes message) {
  Report report;
  try {
    const auto order = from_message<Order>(message);
    if (order.unit.subtrees.empty()) {
      solve_whole(order, report);
    } else {
      report.work.left = order.unit.subtrees;
      report.work =
          solver_.divided_search(order.goal.board(), order.unit.databases, {.stop = stop_})
              .explore(order.board.board(), order.unit, stop_);
    }
  } catch (const std::exception&) {
    // A stop while the database is being built is no fault: the unit goes back untouched.
    const Fault fault = Fault::current(rank_);
    const bool is_stopped = stop_.stop_requested() && fault.kind == Fault::Kind::limit;
    if (!is_stopped || report.work.left.empty()) report.fault = fault;
  }
  return to_message(report);
}

}  // namespace tilepdb::detail
