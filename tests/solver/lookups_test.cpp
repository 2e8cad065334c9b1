#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "batch/search_root.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::test {
namespace {

std::vector<Spec> every_kind_and_encoding(const Board& goal) {
  std::vector<Spec> specs;
  const std::vector<Partition> partitions{{{1, 2, 3, 4}, {5, 6, 7, 8}}, {{1, 4, 7}, {2, 5}}};
  for (const Encoding encoding : {Encoding::bit, Encoding::nibble, Encoding::byte}) {
    specs.push_back({goal, partitions, Kind::disjoint, false, encoding});
    specs.push_back({goal, {{{1, 2, 3, 6}, {3, 6, 7, 8}}}, Kind::non_additive, false, encoding});
    specs.push_back({goal, {}, Kind::full, false, encoding});
    if (encoding != Encoding::bit)
      specs.push_back({goal, partitions, Kind::disjoint, true, encoding});
  }
  return specs;
}

std::string label_of(const Spec& spec, Lookups lookups) {
  return fmt::format("{} {} classic {}, symmetry {} dual {}", to_string(spec.kind),
                     to_string(*spec.encoding), spec.classic, lookups.symmetry, lookups.dual);
}

class EightPuzzleLookups : public testing::TestWithParam<Board (*)(Size)> {};

// The estimate is a maximum, so all the lookups together bound each choice of them. Each board is
// reached by a move from one that came earlier, as a search would reach it.
TEST_P(EightPuzzleLookups, NeverOverestimateAndAgreeAcrossEncodings) {
  const Board goal = GetParam()({3, 3});
  auto distances = all_distances(goal);
  if (is_slow_build) distances.erase(distances.begin() + 3000, distances.end());
  std::map<std::string, std::size_t> numbers;
  std::vector<std::pair<std::size_t, Move>> arrivals;
  for (const auto& [board, distance] : distances) {
    const std::size_t number = numbers.size();
    for (const Move move : all_moves) {
      Board before = board;
      if (!before.can_move(move) || arrivals.size() == number) continue;
      before.move(move);
      if (const auto found = numbers.find(to_string(before)); found != numbers.end())
        arrivals.emplace_back(found->second, opposite(move));
    }
    numbers.emplace(to_string(board), number);
  }

  std::map<std::tuple<Kind, bool, bool>, std::vector<int>> first_estimates;
  for (const Spec& spec : every_kind_and_encoding(goal)) {
    const Database database = built(spec);
    for (const bool dual : {false, true}) {
      if (dual && spec.encoding == Encoding::bit) continue;
      SCOPED_TRACE(label_of(spec, {.dual = dual}));
      const Estimator estimator(database, {.dual = dual});
      std::vector<Estimator::Position> positions{estimator.start(goal)};
      positions.reserve(distances.size());
      std::vector<int> estimates{positions[0].estimate()};
      for (const auto& [from, move] : arrivals) {
        const int estimate = positions.emplace_back(positions[from]).move(move);
        const int distance = distances[estimates.size()].second;
        ASSERT_TRUE(spec.kind == Kind::full ? estimate == distance : estimate <= distance);
        ASSERT_TRUE(!estimator.is_consistent() || std::abs(estimate - estimates[from]) == 1);
        if (estimates.size() % 101 == 0) {
          ASSERT_EQ(estimator.estimate(positions.back().board()), estimate);
        }
        estimates.push_back(estimate);
      }
      EXPECT_TRUE(
          first_estimates.try_emplace({spec.kind, spec.classic, dual}, estimates).first->second ==
          estimates);
    }
  }
  EXPECT_TRUE((first_estimates[{Kind::disjoint, true, true}] !=
               first_estimates[{Kind::disjoint, true, false}]));
}

TEST_P(EightPuzzleLookups, KeepBothSearchesOptimal) {
  const Board goal = GetParam()({3, 3});
  const auto distances = all_distances(goal);
  std::mt19937 random(8);
  for (const Spec& spec : every_kind_and_encoding(goal)) {
    const Database database = built(spec);
    for (unsigned choice = 1; choice < (spec.encoding == Encoding::bit ? 4U : 8U); ++choice) {
      const Lookups lookups{(choice & 1) != 0, (choice & 2) != 0, (choice & 4) != 0};
      for (const Algorithm algorithm : {Algorithm::ida_star, Algorithm::a_star}) {
        const Solver solver(goal,
                            {.algorithm = algorithm, .databases = {database}, .lookups = lookups});
        for (int trial = 0; trial < (is_slow_build ? 1 : 25); ++trial) {
          const auto& [board, distance] = distances[random() % distances.size()];
          ASSERT_EQ(std::ssize(solver.solve(board).moves), distance)
              << label_of(spec, lookups) << to_string(board);
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Goals, EightPuzzleLookups,
                         testing::Values(Board::blank_last, Board::blank_first, Board::snail));

// Label: threads
TEST(Lookups, OneDatabaseServesEquivalentGoalsAndTheTransposedSize) {
  std::mt19937 random(9);
  const Board stored = Board::blank_first({4, 2});
  const std::vector<Database> databases{
      built({.goal = stored, .partitions = {{{1, 2, 3}, {5, 6}}}, .encoding = Encoding::byte}),
      built({.goal = Board::blank_last({2, 4}),
             .partitions = {{{1, 2, 3}}},
             .kind = Kind::non_additive,
             .encoding = Encoding::byte})};
  const Database full = built({.goal = stored, .kind = Kind::full});
  int served = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const Board goal = random_arrangement(trial % 2 == 0 ? Size{4, 2} : Size{2, 4}, random);
    const bool in_corner =
        std::ranges::count_if(all_moves, [&](Move move) { return goal.can_move(move); }) == 2;
    ASSERT_EQ(full.serves(goal), in_corner);
    if (!in_corner) {
      EXPECT_THROW(Estimator({full}, goal), DatabaseError);
      continue;
    }
    ++served;
    const Estimator exact({full}, goal);
    const Solver alone(goal, {.databases = {databases[0]}});
    const Solver together(goal, {.databases = databases, .lookups = {.dual = true}});
    const auto distances = all_distances(goal);
    for (std::size_t index = 0; index < distances.size(); index += is_slow_build ? 4001 : 401) {
      const auto& [board, distance] = distances[index];
      ASSERT_EQ(exact.estimate(board), distance);
      ASSERT_EQ(std::ssize(alone.solve(board).moves), distance);
      ASSERT_EQ(std::ssize(together.solve(board).moves), distance);
    }
  }
  EXPECT_GE(served, 3);
}

// Seen from the board, the goal is just as far, wherever the board's blank is.
TEST(Lookups, CoversForAnyBlankCellNeverOverestimate) {
  const Board goal = Board::blank_first({3, 3});
  const std::vector<Database> databases{
      built({.goal = goal, .partitions = {{{1, 3}, {2, 4, 5}, {6, 7, 8}}, {{1, 2}, {3, 4}, {8}}}})};
  std::vector<detail::LookupSet> covers;
  for (int blank = 0; blank < 9; ++blank) {
    covers.push_back(detail::LookupSet::from_covers(databases, {3, 3}, blank, 20));
    ASSERT_FALSE(covers.back().sums().empty()) << blank;
  }
  const auto distances = all_distances(goal);
  for (std::size_t index = 0; index < distances.size(); index += index < 2000 ? 1 : 101) {
    const auto& [board, distance] = distances[index];
    detail::TilePositions goal_seen_from_board{};
    std::ranges::copy(board.tiles(), goal_seen_from_board.begin());
    const int estimate =
        detail::SearchRoot(covers[board.blank()], goal_seen_from_board, true).estimate();
    ASSERT_LE(estimate, distance) << to_string(board);
    ASSERT_EQ(estimate % 2, distance % 2);
  }
}

TEST(Lookups, ACentralBlankHasEightSymmetries) {
  const Board goal = Board::snail({3, 3});
  const Database database = built({.goal = goal, .partitions = {{{1, 2, 4}}}});
  EXPECT_EQ(Estimator(database).explain(goal).size(), 8U);
  EXPECT_EQ(Estimator(database, {.symmetry = false}).explain(goal).size(), 1U);
}

TEST(Lookups, RefusalsNameTheFix) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  const Database database = built({.goal = Board::blank_last({3, 2}), .partitions = {{{1, 2}}}});
  EXPECT_THAT([&] { Estimator(database, {.dual = true}); },
              ThrowsMessage<InputError>(HasSubstr("the nibble encoding")));
  EXPECT_THAT([&] { Estimator(database, {.regular = false}); },
              ThrowsMessage<InputError>(HasSubstr("regular lookup on")));
  EXPECT_THAT(
      [&] {
        Estimator({database}, Board::blank_last({3, 3}));
      },
      ThrowsMessage<DatabaseError>(HasSubstr("is for 3x2 boards, not 3x3")));
  EXPECT_THROW(Estimator(database).estimate(Board({3, 2}, {2, 1, 3, 4, 5, 0})), InputError);
}

}  // namespace
}  // namespace tilepdb::test
