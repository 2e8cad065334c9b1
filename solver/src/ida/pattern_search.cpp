#include "solver/src/ida/pattern_search.hpp"

#include "runtime/src/file/database_file.hpp"
#include "runtime/src/system/resources.hpp"
#include "solver/src/ida/plain_explorer.hpp"
#include "solver/src/ida/subtrees.hpp"

namespace tilepdb::detail {
namespace {

MoveAutomaton choose_automaton(const PatternHeuristic& heuristic, const SolverOptions& options) {
  MoveAutomaton deepest = MoveAutomaton::no_undoing();
  if (!options.automaton) return deepest;
  for (const Database& database : heuristic.databases()) {
    const DatabaseFile& file = DatabaseFile::of(database);
    const MoveAutomaton& offered =
        options.all_solutions ? file.strict_automaton() : file.automaton();
    if (offered.depth() > deepest.depth()) deepest = offered;
  }
  return deepest;
}

}  // namespace

/// The search for one board.
class PatternSearch::Run {
 public:
  Run(const PatternSearch& search, const Task& task)
      : search_(search),
        task_(task),
        size_(task.start.size()),
        start_(search.whole_->whereabouts(task.start.tiles())) {
    if (search.move_tables_.empty()) return;
    plan_.emplace(Course(search.leading_.direct().leading(BatchPlan::most_sums), start_, false),
                  search.move_tables_, search.automaton_);
  }

  void deepen() {
    Solution& solution = task_.solution;
    while (true) {
      const int bound = solution.lower_bound;
      task_.watch.begin_iteration();
      const std::uint64_t before = solution.expanded;
      iterate(bound);
      if (!solutions_.empty()) break;
      last_iteration_ = solution.expanded - before;
      task_.watch.prove(bound + 2);
    }
    std::ranges::sort(solutions_);
    solution.moves = solutions_.front();
    if (task_.options.all_solutions) solution.all = std::move(solutions_);
  }

 private:
  // Below this, starting threads costs more than it saves.
  static constexpr std::uint64_t nodes_worth_threads = 5000;
  static constexpr std::size_t most_subtrees = 1 << 15;

  void iterate(int bound) {
    Subtrees subtrees = first_subtrees(bound);
    const int threads =
        last_iteration_ < nodes_worth_threads ? 1 : thread_count(task_.watch.control().threads);
    if (threads > 1) {
      split_subtrees(subtrees,
                     std::min<std::uint64_t>(last_iteration_ / nodes_worth_threads, most_subtrees),
                     size_, task_.start.blank(), search_.automaton_, bound);
    }
    explore_subtrees(
        subtrees, threads, [&] { return make_explorer(bound); },
        [&](Findings& findings) { return record(findings, threads); });
  }

  Subtrees first_subtrees(int bound) const {
    const Moves distinct = distinct_first_moves(start_, size_, task_.goal.blank());
    const auto legal =
        std::ranges::count_if(all_moves, [&](Move move) { return task_.start.can_move(move); });
    if (bound == 0 || task_.options.all_solutions || std::ssize(distinct) == legal)
      return {Moves{}};
    Subtrees subtrees;
    for (const Move move : distinct) subtrees.push_back({move});
    return subtrees;
  }

  std::unique_ptr<Explorer> make_explorer(int bound) const {
    if (plan_ && bound <= BatchPlan::most_moves) return make_batch_explorer(*plan_, bound);
    return make_plain_explorer(search_.leading_, task_.start, search_.automaton_, bound);
  }

  bool record(Findings& findings, int threads) {
    Solution& solution = task_.solution;
    solution.expanded += findings.expanded;
    solution.generated += findings.generated;
    solution.peak_nodes = std::max(solution.peak_nodes, findings.peak_nodes * threads);
    solution.peak_bytes = std::max(solution.peak_bytes, findings.peak_bytes * threads);
    solution.deepest = std::max(solution.deepest, findings.deepest);
    for (Moves& moves : findings.solutions) {
      task_.watch.claim(sizeof(Moves) + moves.size());
      solutions_.push_back(std::move(moves));
    }
    if (!solutions_.empty() && !task_.options.all_solutions) return false;
    task_.watch.check();
    return true;
  }

  const PatternSearch& search_;
  const Task& task_;
  Size size_;
  Whereabouts start_;
  std::optional<BatchPlan> plan_;
  std::uint64_t last_iteration_ = 0;
  std::vector<Moves> solutions_;
};

PatternSearch::PatternSearch(std::shared_ptr<const PatternHeuristic> whole,
                             const SolverOptions& options)
    : whole_(std::move(whole)),
      leading_(whole_->leading()),
      automaton_(choose_automaton(*whole_, options)) {
  if (!BatchPlan::can_serve(*whole_)) return;
  for (const View& view : whole_->direct().views()) {
    const int tiles = view.table->cohorts().tiles();
    move_tables_.try_emplace(tiles, whole_->goal().size().cells(), tiles);
  }
}

void PatternSearch::search(const Task& task) const { Run(*this, task).deepen(); }

}  // namespace tilepdb::detail
