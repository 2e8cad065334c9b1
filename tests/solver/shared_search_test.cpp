#include "optimal/shared_search.hpp"

#include <gtest/gtest.h>

#include <atomic>

#include "support/built.hpp"
#include "support/published.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::test {
namespace {

using detail::SearchState;
using detail::SharedSearch;

class SharedSearchTest : public testing::Test {
 protected:
  static Instance korf(int number) {
    return published_boards("korf-100.txt", {4, 4}).at(number - 1);
  }

  /// Stops after every few turns, and goes on from the kept state with other workers. Those of
  /// every other sitting are remote, with work units as short as can be.
  Solution solve_in_sittings(const Board& board, const SolverOptions& options) {
    const SharedSearch search(Solver(goal_, options));
    for (std::optional<SearchState> saved;; ++sittings_) {
      std::stop_source stop;
      int keeps = 0;
      detail::Sharing sharing{.workers = [&] { return 1 + sittings_ % 3; },
                              // As after a kill, only the last state from before the stop survives.
                              .keep =
                                  [&](const SearchState& state) {
                                    if (!stop.stop_requested() || sittings_ % 4 < 2) saved = state;
                                    // Only the first keep of a sitting is due whatever the
                                    // machine's speed.
                                    if (++keeps == (sittings_ < 2 ? 1 : 4 + sittings_))
                                      stop.request_stop();
                                  },
                              .seconds_per_keep = 0,
                              .resume = saved};
      if (sittings_ % 2 == 1) {
        sharing.send = [&](detail::WorkUnit unit) {
          ++units_;
          unit.seconds = 0;
          return search.explore(board, std::move(unit), {});
        };
      }
      EXPECT_FALSE(saved && search.mismatch(board, *saved));
      Solution solution = search.solve(board, {.stop = stop.get_token()}, sharing);
      if (solution.status != Status::stopped) return solution;
    }
  }

  Database database(bool classic = false) const {
    const Partition partition{{1, 2, 3, 5, 6}, {4, 8, 9, 12, 13}, {7, 10, 11, 14, 15}};
    return built({goal_, {partition}, Kind::disjoint, classic});
  }

  Board goal_ = Board::blank_first({4, 4});
  int sittings_ = 0;
  std::atomic<int> units_ = 0;
};

TEST_F(SharedSearchTest, LosesAndRepeatsNoSolutionAcrossSittings) {
  for (const bool classic : {false, true}) {
    const SolverOptions options{.databases = {database(classic)}, .all_solutions = true};
    for (const int number : is_slow_build ? std::vector{9} : std::vector{2, 9, 12, 55}) {
      const Instance known = korf(number);
      const Solution solution = solve_in_sittings(known.board, options);
      EXPECT_EQ(std::ssize(solution.moves), known.length);
      EXPECT_TRUE(solution.optimal);
      EXPECT_EQ(solution.all, Solver(goal_, options).solve(known.board).all);
    }
  }
  EXPECT_GT(sittings_, 1);
}

TEST_F(SharedSearchTest, FindsPublishedLengthsFromEitherEnd) {
  const SolverOptions options{.databases = {database()}};
  for (int number = 1; number <= (is_slow_build ? 2 : 12); ++number) {
    const Instance known = korf(number);
    const Solution solution = solve_in_sittings(known.board, options);
    EXPECT_EQ(std::ssize(solution.moves), known.length);
    EXPECT_EQ(solution.lower_bound, known.length);
    EXPECT_EQ(solution.estimate, Solver(goal_, options).estimate(known.board));
  }
  EXPECT_GT(units_, 0);
}

TEST_F(SharedSearchTest, EverySittingMakesProgressHoweverShortItIs) {
  const SolverOptions options{.databases = {database()}, .all_solutions = true};
  const Solver solver(goal_, options);
  const Board board = korf(12).board;
  const Solution whole = solver.solve(board);
  std::optional<SearchState> saved;
  Solution solution{.status = Status::timeout};
  for (; solution.status == Status::timeout; ++sittings_) {
    ASSERT_LT(sittings_, whole.expanded);
    solution = SharedSearch(solver).solve(
        board, {.timeout = std::chrono::seconds(0)},
        {.keep = [&](const SearchState& state) { saved = state; }, .resume = saved});
  }
  EXPECT_GT(sittings_, 3);
  EXPECT_EQ(solution.all, whole.all);
}

TEST_F(SharedSearchTest, RefusesWorkThatIsNotItsOwn) {
  const SharedSearch search(Solver(goal_, {.databases = {database()}}));
  const Board board = korf(1).board;
  SearchState state;
  search.solve(board, {.timeout = std::chrono::seconds(0)},
               {.keep = [&](const SearchState& kept) { state = kept; }});
  const auto mismatch_after = [&](const auto& change) {
    SearchState changed = state;
    change(changed);
    return search.mismatch(board, changed).has_value();
  };
  EXPECT_FALSE(mismatch_after([](auto& changed) { changed.subtrees = {Moves{Move::up}}; }));
  EXPECT_TRUE(mismatch_after([](auto& changed) { changed.subtrees = {Moves(4, Move::up)}; }));
  EXPECT_TRUE(mismatch_after([](auto& changed) { changed.databases = "other"; }));
  EXPECT_TRUE(mismatch_after([](auto& changed) { changed.bound -= 2; }));
  EXPECT_TRUE(mismatch_after([](auto& changed) { changed.choice.sums = {1000}; }));
  EXPECT_THROW(search.explore(board, {"other", state.bound}, {}), DatabaseError);
}

}  // namespace
}  // namespace tilepdb::test
