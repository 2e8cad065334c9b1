#include "engine_test.hpp"
#include "support/built.hpp"

namespace tilepdb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Solving = EngineTest;

TEST_F(Solving, NeedsNoSetUpAndPrintsNothing) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const Solution solution = solve(parse_board("8 6 7/2 5 4/3 0 1"), {.always_use_tables = true});
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(solution.moves.size(), 31U);
  EXPECT_TRUE(solution.optimal);
  EXPECT_EQ(cached_databases().size(), 1U);
}

TEST_F(Solving, BuildsADatabaseOnlyWhenItIsWantedAndOnlyOnce) {
  const Board board = parse_board("8 1 3/4 0 2/7 6 5");
  EXPECT_EQ(Engine(options).solve(board).heuristic, Heuristic::linear_conflict);
  EXPECT_TRUE(cached_databases().empty());
  options.always_use_tables = true;
  EXPECT_EQ(Engine(options).solve(board).heuristic, Heuristic::pdb);
  options.always_use_tables = false;
  EXPECT_EQ(Engine(options).solve(board).heuristic, Heuristic::pdb);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("building")));
}

TEST_F(Solving, AModerateTwentyFourPuzzleGetsTheSmallDatabase) {
  if (is_slow_build) GTEST_SKIP() << "it builds 6-tile tables";
  const Board goal = Board::blank_last({5, 5});
  CachedDatabase{goal, "6-6-6-6"}.open();
  const Answer answer = Engine(options).solve(random_walk(goal, 60, random));
  EXPECT_TRUE(answer.solution.optimal);
  EXPECT_EQ(answer.heuristic, Heuristic::pdb);
  EXPECT_FALSE(CachedDatabase{goal}.is_built());
}

TEST_F(Solving, TheGoalIsTheOptionThenTheDatabasesThenLast) {
  const Board board = parse_board("1 2 5/3 4 0/6 7 8");
  EXPECT_EQ(solve(board).moves.size(), 21U);
  options.search.databases = {built(default_spec(Board::blank_first({3, 3})))};
  EXPECT_EQ(solve(board, options).moves.size(), 3U);
  options.goal = Board::blank_last({3, 3});
  EXPECT_EQ(solve(board, options).moves.size(), 21U);
  EXPECT_THROW(solve(parse_board("1 2/0 3"), options), InputError);
}

TEST_F(Solving, AnErrorNamesNoFlagAndCarriesItsRemedy) {
  options.search.databases = {built(default_spec(Board::blank_last({3, 3})))};
  try {
    solve(parse_board("1 2/0 3"), options);
    FAIL();
  } catch (const DatabaseError& error) {
    EXPECT_THAT(error.what(), testing::Not(HasSubstr("--")));
    EXPECT_THAT(error.remedies(),
                testing::Contains(Remedy{"database", "", Remedy::Action::leave_out}));
  }
}

TEST_F(Solving, ASearchThatIsCutShortHasBothBounds) {
  const Board goal = Board::blank_last({3, 3});
  const auto distances = all_distances(goal);
  options.search.algorithm = Algorithm::bfs;
  options.control.memory = 100'000;
  const Engine engine(options);
  for (std::size_t index = 50'000; index < distances.size(); index += 20'000) {
    const auto& [board, distance] = distances[index];
    const Solution solution = engine.solve(board).solution;
    ASSERT_EQ(solution.status, Status::out_of_memory);
    EXPECT_FALSE(solution.optimal);
    EXPECT_LE(solution.lower_bound, distance);
    EXPECT_TRUE(board.is_solved_by(solution.best.value_or(Moves{}), goal));
  }
}

// Label: threads
TEST_F(Solving, ABudgetStopsAtAProofAndNeverClaimsOneThatItLacks) {
  const auto distances = all_distances(Board::blank_last({3, 3}));
  for (const double seconds : {1e-6, 60.0}) {
    options.budget = std::chrono::duration<double>(seconds);
    const Engine engine(options);
    for (std::size_t index = 0; index < distances.size(); index += 4999) {
      const auto& [board, distance] = distances[index];
      const Solution solution = engine.solve(board).solution;
      EXPECT_EQ(solution.status, Status::solved);
      EXPECT_LE(solution.lower_bound, distance);
      EXPECT_TRUE(board.is_solved_by(solution.moves, distances[0].first));
      EXPECT_EQ(solution.optimal, std::ssize(solution.moves) == solution.lower_bound);
      EXPECT_TRUE(solution.optimal || seconds < 1);
    }
  }
}

// Label: threads
TEST_F(Solving, AStopLeavesTheBestSolutionOfABudgetAndBuildsNothing) {
  const Board goal = Board::blank_last({6, 6});
  const Board board = random_solvable(goal, random);
  const std::stop_source stop;
  stop.request_stop();
  options.budget = std::chrono::seconds(60);
  options.control.stop = stop.get_token();
  const Solution solution = solve(board, options);
  EXPECT_EQ(solution.status, Status::stopped);
  EXPECT_TRUE(solution.moves.empty());
  EXPECT_TRUE(board.is_solved_by(solution.best.value_or(Moves{}), goal));
  EXPECT_TRUE(cached_databases().empty());
}

TEST_F(Solving, ADatabaseThatChangesInUseGivesNoBound) {
  const Board goal = Board::blank_last({3, 3});
  build({goal, {{{1, 3, 5, 7}, {2, 4, 6, 8}}}}, folder / "other");
  build({goal, {{{1, 2, 3, 4}, {5, 6, 7, 8}}}}, folder / "used");
  options.search.databases = {Database::open(folder / "used")};
  std::vector<Engine> engines{Engine(options)};
  options.budget = std::chrono::seconds(1);
  engines.emplace_back(options);
  options.budget.reset();
  options.search.algorithm = Algorithm::a_star;
  engines.emplace_back(options);
  options.method = Method::estimate;
  engines.emplace_back(options);
  const Board board = parse_board("8 6 7/2 5 4/3 0 1");
  for (const Engine& engine : engines)
    EXPECT_EQ(engine.solve(board).solution.status, Status::solved);
  write_file(folder / "used", read_file(folder / "other"));
  for (const Engine& engine : engines) EXPECT_THROW(engine.solve(board), DatabaseError);
}

TEST_F(Solving, APresetBesideDatabasesIsRefused) {
  options.search.databases = {built(default_spec(Board::blank_last({3, 3})))};
  options.preset = "4-4";
  EXPECT_THROW(Engine{options}, InputError);
}

// Label: threads
TEST_F(Solving, AFailedBuildLastsForOneCallOrBatch) {
  const Board board = parse_board("8 6 7/2 5 4/3 0 1");
  options.always_use_tables = true;
  bool is_short = true;
  int builds = 0;
  options.on_notice = [&](std::string_view) {
    ++builds;
    if (is_short) throw LimitError("there is no room");
  };
  const Engine engine(options);
  EXPECT_THROW(engine.solve(board), LimitError);
  for (const Answer& answer : solve_batch(engine, {board, board, board}))
    EXPECT_EQ(answer.solution.status, Status::error);
  EXPECT_EQ(builds, 2);
  is_short = false;
  EXPECT_EQ(engine.solve(board).solution.length(), 31);
}

TEST_F(Solving, AnOverwrittenFileOfTheCacheFailsOneCall) {
  const Board board = parse_board("1 2 3/4 5 6/0 7 8");
  options.always_use_tables = true;
  const Engine engine(options);
  EXPECT_EQ(engine.solve(board).solution.length(), 2);
  const std::filesystem::path file = cached_databases().at(0);
  write_file(file, std::string(std::filesystem::file_size(file), 'x'));
  EXPECT_THROW(engine.solve(board), DatabaseError);
  EXPECT_EQ(engine.solve(board).solution.length(), 2);
}

TEST_F(Solving, ABoardMayHaveItsOwnMoves) {
  const Board board = parse_board("1 2 3/4 5 6/0 7 8");
  const Board goal = Board::blank_last({3, 3});
  const WrittenMoves detour = parse_moves("RLRR", Notation::blank);
  const Answer answer = Engine(options).solve(board, goal, {}, {detour, detour});
  EXPECT_EQ(answer.verdict.value().excess(answer.solution), 2);
  options.search.algorithm = Algorithm::bfs;
  EXPECT_THROW(Engine(options).solve(board, goal, {}, {.shorten = detour}), InputError);
}

TEST_F(Solving, AtOnceOpensNoDatabaseAndSolvesNoUnsolvableBoard) {
  const Board goal = Board::blank_last({3, 3});
  options.always_use_tables = true;
  const Engine engine(options);
  EXPECT_FALSE(engine.solve_at_once(goal, goal));
  EXPECT_TRUE(cached_databases().empty());
  engine.solve(goal);
  EXPECT_TRUE(engine.solve_at_once(goal, goal).value().solution.optimal);
  EXPECT_FALSE(engine.solve_at_once(parse_board("2 1 3/4 5 6/7 8 0"), goal));
}

TEST_F(Solving, EveryMethodSaysItsMetric) {
  options.search.metric = Metric::multi;
  const Board board = parse_board("1 2 3/0 4 5");
  for (const Method method : {Method::search, Method::estimate, Method::quick}) {
    options.method = method;
    EXPECT_EQ(solve(board, options).metric, Metric::multi);
  }
  options.method = Method::search;
  options.budget = std::chrono::seconds(60);
  EXPECT_EQ(solve(board, options).length(), 1);
}

}  // namespace
}  // namespace tilepdb::test
