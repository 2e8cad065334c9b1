#include <fmt/format.h>

#include <algorithm>

#include "heuristic/evaluator.hpp"
#include "heuristic/table_free.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb {
namespace {

void check_weights(const SolverOptions& options) {
  constexpr int most = SolverOptions::max_weight;
  const Algorithm algorithm = options.algorithm;
  // Written so that a weight that is not a number fails too.
  if (const bool in_range = options.weight >= 1 && options.weight <= most; !in_range) {
    throw InputError(fmt::format("the weight must be from 1 to {}, not {}", most, options.weight));
  }
  if (options.cost_weight < 0 || options.cost_weight > most) {
    throw InputError(
        fmt::format("the cost weight must be from 0 to {}, not {}", most, options.cost_weight));
  }
  if (options.weight != 1 && algorithm != Algorithm::ida_star && algorithm != Algorithm::a_star) {
    throw InputError(
        fmt::format("{} takes no weight: use ida-star or a-star", to_string(algorithm)));
  }
  const bool changes_nothing = (algorithm == Algorithm::greedy && options.cost_weight == 0) ||
                               (algorithm == Algorithm::uniform_cost && options.cost_weight > 0);
  if (options.cost_weight != 1 && algorithm != Algorithm::a_star && !changes_nothing) {
    throw InputError(fmt::format("{} cannot take a cost weight of {}: use a-star",
                                 to_string(algorithm), options.cost_weight));
  }
}

void check_heuristic_fits(Heuristic heuristic, Size size, Metric metric) {
  if (heuristic == Heuristic::walking_distance && std::max(size.width, size.height) > 4) {
    throw InputError(fmt::format(
        "walking-distance serves boards up to 4x4, not {}: use linear-conflict", to_string(size)));
  }
  const int most_cells = heuristic == Heuristic::forward_backward ? 12
                         : heuristic == Heuristic::pdb            ? Size::max_database_cells
                                                                  : size.cells();
  if (size.cells() > most_cells) {
    const detail::Puzzle puzzle(Board::blank_last(size), metric);
    throw InputError(fmt::format("{} serves boards of up to {} cells, not {}: use {}",
                                 to_string(heuristic), most_cells, to_string(size),
                                 to_string(detail::table_free_heuristic(puzzle))));
  }
}

void check_multi_tile(const SolverOptions& options) {
  const Heuristic heuristic = options.heuristic;
  const Remedy single{"metric", "single"};
  if (options.algorithm != Algorithm::ida_star && options.algorithm != Algorithm::iddfs) {
    throw InputError(fmt::format("{} counts only single-tile moves: use ida-star or iddfs",
                                 to_string(options.algorithm)),
                     {{"algorithm", "ida-star"}, single});
  }
  if (options.weight != 1) {
    throw InputError("a weighted search counts only single-tile moves. Give it a time instead",
                     {{"budget", "1"}, single});
  }
  if (is_informed(options.algorithm) && heuristic != Heuristic::pdb &&
      heuristic != Heuristic::manhattan && heuristic != Heuristic::zero) {
    throw InputError(fmt::format("{} estimates only single-tile moves: use pdb, manhattan or zero",
                                 to_string(heuristic)),
                     {{"heuristic", "pdb"}, single});
  }
}

void check_all_solutions(const SolverOptions& options) {
  if (options.algorithm != Algorithm::ida_star && options.algorithm != Algorithm::iddfs) {
    throw InputError(fmt::format("{} cannot list every optimal solution: use ida-star or iddfs",
                                 to_string(options.algorithm)));
  }
  if (options.weight != 1) {
    throw InputError("a weighted search cannot list every optimal solution: leave out the weight");
  }
  if (!options.is_optimal()) {
    throw InputError(
        fmt::format("{} overestimates, so it cannot list every optimal solution: use manhattan",
                    to_string(options.heuristic)));
  }
}

}  // namespace

bool SolverOptions::is_optimal() const noexcept {
  switch (algorithm) {
    case Algorithm::ida_star:
      return detail::is_admissible(heuristic) && weight == 1;
    case Algorithm::a_star:
      return detail::is_admissible(heuristic) && weight <= cost_weight;
    case Algorithm::greedy:
    case Algorithm::dfs:
      return false;
    default:
      return true;
  }
}

void SolverOptions::check(Size size) const {
  check_weights(*this);
  if (metric == Metric::multi) check_multi_tile(*this);
  if (is_informed(algorithm)) check_heuristic_fits(heuristic, size, metric);
  if (all_solutions) check_all_solutions(*this);
}

}  // namespace tilepdb
