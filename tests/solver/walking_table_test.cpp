#include "heuristic/walking_lookup.hpp"

#include <gmock/gmock.h>

#include <deque>
#include <map>

#include "heuristic/evaluator.hpp"
#include "optimal/walking_source.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"
#include "support/published.hpp"
#include "textbook_iteration.hpp"

namespace tilepdb::test {
namespace {

using detail::Census;
using detail::CensusIndex;
using detail::WalkingTable;

std::shared_ptr<const WalkingTable> walking_table(detail::CensusShape shape, int threads = 2) {
  return WalkingTable::build(CensusIndex(shape), threads, [](double) {});
}

class Walks {
 public:
  explicit Walks(const Board& goal)
      : homes_(detail::cells_of_tiles(goal)),
        lookup{{detail::AxisReader(goal.size(), goal.blank(), true),
                detail::AxisReader(goal.size(), goal.blank(), false)}} {
    lookup.tables[0] = walking_table(lookup.readers[0].shape());
    const bool is_same = lookup.readers[0].shape() == lookup.readers[1].shape();
    lookup.tables[1] = is_same ? lookup.tables[0] : walking_table(lookup.readers[1].shape());
  }

  std::vector<detail::Cell> homes_of(const Board& board) const {
    std::vector<detail::Cell> homes;
    for (const Tile tile : board.tiles()) homes.push_back(homes_[tile]);
    return homes;
  }
  int operator()(const Board& board) const {
    return lookup.estimate(homes_of(board).data(), board.blank());
  }

 private:
  std::vector<int> homes_;

 public:
  detail::WalkingLookup lookup;
};

Board turned_round(const Board& goal) {
  return {goal.size(), std::vector<int>(goal.tiles().rbegin(), goal.tiles().rend())};
}

TEST(WalkingTable, HasThePublishedNumbersOfCensuses) {
  EXPECT_EQ(CensusIndex({4, 4, 0}).count(), 24'964U);      // Takahashi
  EXPECT_EQ(CensusIndex({5, 5, 0}).count(), 65'650'495U);  // Spiegel
}

// Label: threads
TEST(WalkingTable, AgreesWithAPlainSearchThatCountsTheEscapes) {
  for (const detail::CensusShape shape :
       {detail::CensusShape{3, 5, 1}, {4, 3, 0}, {4, 4, 1}, {5, 2, 2}}) {
    const auto table = walking_table(shape, 3);
    const CensusIndex& index = table->index();
    for (int line = 0; line < shape.lines; ++line) {
      // Backwards from the goal, so a tile that enters its home line is one that escapes.
      std::vector<std::array<int, 5>> moves(index.count(), {-1, -1, -1, -1, -1});
      std::vector<Census> censuses(index.count());
      std::deque<std::pair<Census, int>> queue{{index.goal(), 0}};
      for (moves[index.rank(index.goal())][0] = 0; !queue.empty(); queue.pop_front()) {
        const Census here = queue.front().first;
        const int escapes = queue.front().second;
        censuses[index.rank(here)] = here;
        index.for_each_move(here, [&](const Census& next, int /*from*/, int home) {
          const int more = std::min(4, escapes + (home == line && next[line] > here[line] ? 1 : 0));
          int& known = moves[index.rank(next)][more];
          if (known >= 0) return;
          known = moves[index.rank(here)][escapes] + 1;
          queue.emplace_back(next, more);
        });
      }
      for (std::uint32_t rank = 0; rank < index.count(); ++rank) {
        const auto with_at_least = [&](int escapes) {
          int least = 1000;
          for (const int count : std::span(moves[rank]).subspan(escapes)) {
            if (count >= 0) least = std::min(least, count);
          }
          return least;
        };
        for (int escapes = 0; escapes <= 4; ++escapes) {
          WalkingTable::Escapes wanted{};
          wanted[line] = escapes;
          const int stored = WalkingTable::distance(*table->entry(censuses[rank]), wanted);
          ASSERT_LE(stored, with_at_least(escapes));
          ASSERT_GE(stored, std::min(with_at_least(escapes), with_at_least(0) + 4));
        }
      }
    }
  }
}

TEST(WalkingTable, NeverOverestimatesOnAnyBoardOfTheSmallSizes) {
  std::mt19937 random(1);
  for (const Size size : {Size{2, 2}, {3, 2}, {2, 4}, {3, 3}}) {
    for (const Board& goal :
         {Board::blank_last(size), Board::snail(size), random_arrangement(size, random)}) {
      const Walks walks(goal);
      const auto plain = detail::make_evaluator(Heuristic::walking_distance, detail::Puzzle(goal));
      int raised = 0;
      for (const auto& [board, distance] : all_distances(goal)) {
        std::array<detail::Distance, 2> state{};
        const auto without_escapes = static_cast<int>(plain->start(board.tiles(), state.data()));
        ASSERT_THAT(walks(board),
                    testing::AllOf(testing::Le(distance), testing::Ge(without_escapes)));
        raised += walks(board) > without_escapes ? 1 : 0;
      }
      EXPECT_TRUE(raised > 0 || size.cells() == 4);
    }
  }
}

TEST(WalkingTable, GivesSpiegelsValuesOnFiveByFiveAndNoMoreThanAnyKnownOptimum) {
  if (is_slow_build) GTEST_SKIP() << "the table has 65 million entries";
  const Board goal = Board::blank_last({5, 5});
  const Walks walks(goal);
  EXPECT_EQ(walks(turned_round(goal)), 144);
  EXPECT_EQ(walks(Board({5, 5}, {22, 2,  16, 9, 3,  12, 10, 7,  8,  15, 14, 5, 13,
                                 6,  23, 19, 4, 11, 20, 17, 24, 18, 1,  21, 0})),
            78);
  for (const Instance& instance : published_boards("deepcubea-5x5.txt", {5, 5}))
    EXPECT_LE(walks(instance.board), instance.length) << instance.id;
  for (const Instance& instance : published_boards("korf-felner-50.txt", {5, 5})) {
    // Their goal has the blank first, which is this one turned round.
    std::vector<int> tiles;
    for (const Tile tile : instance.board.tiles()) tiles.insert(tiles.begin(), (25 - tile) % 25);
    EXPECT_LE(walks(Board({5, 5}, tiles)), instance.length) << instance.id;
  }
}

TEST(WalkingTable, StaysWithinTheDistanceAlongOptimalSolutions) {
  const Board goal = Board::blank_first({4, 4});
  const Walks walks(goal);
  const Solver solver(built({goal, {{{1, 2, 3, 6, 7}, {4, 5, 8, 9, 12}, {10, 11, 13, 14, 15}}}}));
  for (Instance instance : published_boards("korf-100.txt", {4, 4})) {
    if (is_slow_build && instance.id % 20 != 0) continue;
    int left = instance.length;
    for (const Move move : solver.solve(instance.board).moves) {
      ASSERT_LE(walks(instance.board), left--) << instance.id;
      instance.board.move(move);
    }
  }
}

TEST(WalkingTable, PrunesABatchedIterationWithoutLosingASolution) {
  const Board goal = Board::snail({4, 3});
  const std::vector databases{built({goal, {{{1, 2}, {3, 4}}}})};
  const auto walks = std::make_shared<const detail::WalkingLookup>(Walks(goal).lookup);
  std::mt19937 random(2);
  for (int trial = 0; trial < 10; ++trial) {
    const Board board = random_walk(goal, 40, random);
    const int distance = Solver(databases[0]).solve(board).length();
    Problem problem(databases, board);
    const Tally without = problem.in_batches(distance);
    detail::SearchRoot root = problem.plan.root;
    root.walks = walks;
    problem.plan = detail::BatchPlan(root, problem.kit.batched.value());
    const Tally with = problem.in_batches(distance);
    EXPECT_EQ(with.solutions, without.solutions);
    EXPECT_LT(with.expanded, without.expanded);
  }
}

TEST(WalkingTable, TheGuessIsCloseOnADeepBoard) {
  const Board goal = Board::blank_last({4, 4});
  const Walks walks(goal);
  const Board deep = turned_round(goal);
  EXPECT_NEAR(detail::guess_walking_distance(walks.lookup.readers, walks.homes_of(deep).data(),
                                             deep.blank()),
              walks(deep), 4);
}

}  // namespace
}  // namespace tilepdb::test
