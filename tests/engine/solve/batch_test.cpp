#include <map>

#include "batch/shared_batch.hpp"
#include "cluster/mpi_job.hpp"
#include "engine_test.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"
#include "support/published.hpp"
#include "support/thread_ranks.hpp"

namespace tilepdb::test {
namespace {

class Batches : public EngineTest {
 protected:
  /// Weak tables, with which Korf's easier boards take long enough to be divided.
  void use_korfs(const std::vector<int>& numbers) {
    const Partition fours{{1, 2, 3}, {4, 5, 8, 9}, {6, 7, 10, 11}, {12, 13, 14, 15}};
    options.search.databases = {built({Board::blank_first({4, 4}), {fours}})};
    const std::vector<Instance> instances = published_boards("korf-100.txt", {4, 4});
    for (const int number : numbers) {
      boards.push_back(instances.at(number - 1).board);
      lengths.push_back(instances.at(number - 1).length);
    }
  }

  static std::vector<int> lengths_of(const std::vector<Answer>& answers) {
    std::vector<int> found;
    for (const Answer& answer : answers)
      found.push_back(answer.solution.optimal ? static_cast<int>(answer.solution.moves.size())
                                              : -1);
    return found;
  }

  /// A batch of `records` that puts its answers in `answered`.
  Batch batch_of(std::vector<BoardRecord> records) {
    answered.clear();
    return {.next =
                [records = std::move(records), next = std::size_t{0}]() mutable {
                  return next == records.size() ? std::nullopt : std::optional(records[next++]);
                },
            .on_answer = [this](const BoardRecord&,
                                const Answer& answer) { answered.push_back(answer); }};
  }

  /// 0 ranks stands for an ordinary batch.
  void run_on(int count, const Batch& batch) const {
    if (count == 0) return solve_batch(Engine(options), batch);
    on_thread_ranks(count, [&](detail::Ranks& ranks) {
      detail::solve_shared_batch(Engine(options), batch, &ranks, 1, {});
    });
  }

  std::vector<Answer> answered;
  std::vector<Board> boards;
  std::vector<int> lengths;
};

// Label: threads
TEST_F(Batches, AnswerInOrderOnAnyNumberOfThreads) {
  const auto distances = all_distances(Board::blank_last({4, 2}));
  for (std::size_t index = 0; index < 300; ++index) {
    boards.push_back(distances[index * 7919 % distances.size()].first);
    lengths.push_back(distances[index * 7919 % distances.size()].second);
  }
  options.always_use_tables = true;
  for (const int threads : {5, 1}) {
    options.control.threads = threads;
    EXPECT_EQ(lengths_of(solve_batch(Engine(options), boards)), lengths);
  }
  EXPECT_EQ(notices.size(), 1U);
}

// Label: threads
TEST_F(Batches, AFailureIsPartOfItsAnswer) {
  options.goal = Board::blank_last({2, 2});
  const std::vector<Answer> answers = solve_batch(
      Engine(options), {parse_board("123456078"), parse_board("2 1/3 0"), parse_board("1 2/0 3")});
  EXPECT_THROW(std::rethrow_exception(answers.at(0).error), InputError);
  EXPECT_EQ(answers.at(0).solution.status, Status::error);
  EXPECT_EQ(answers.at(1).solution.status, Status::unsolvable);
  EXPECT_EQ(answers.at(2).solution.moves, Moves{Move::right});
}

// Label: threads
TEST_F(Batches, AStopLeavesAnAnswerForEveryBoard) {
  use_korfs({1, 2, 3});
  const std::stop_source stop;
  stop.request_stop();
  options.control.stop = stop.get_token();
  EXPECT_THAT(lengths_of(solve_batch(Engine(options), boards)), testing::ElementsAre(-1, -1, -1));
}

// Label: threads
TEST_F(Batches, GoOnFromACheckpointUntilTheyAreDone) {
  use_korfs({12, 55, 9});
  options.control = {.threads = 3, .timeout = std::chrono::milliseconds(1)};
  options.search.all_solutions = true;
  int runs = 1;
  while (lengths_of(solve_batch(Engine(options), boards, folder / "saved")) != lengths)
    ASSERT_LT(++runs, 5000);
  options.search.all_solutions = false;
  EXPECT_THROW(solve_batch(Engine(options), boards, folder / "saved"), InputError);
}

// Label: threads
TEST_F(Batches, ACheckpointKeepsTheBestSolutionInHand) {
  const Board goal = Board::blank_last({6, 6});
  boards = {random_solvable(goal, random)};
  options.search.databases = {built({goal, {{{1, 2}, {3, 4}}}})};
  // The first run stops once it has a good solution. The second has no time to find one.
  std::stop_source source;
  const int good = solve_quickly(boards[0], goal).length() * 6 / 10;
  options.control.stop = source.get_token();
  options.control.on_progress = [&](const SearchProgress& progress) {
    if (progress.upper_bound > 0 && progress.upper_bound <= good) source.request_stop();
  };
  const Moves first =
      solve_batch(Engine(options), boards, folder / "saved").at(0).solution.best.value();
  // With too little memory for any beam, it could not find one by itself either.
  options.control = {.timeout = std::chrono::milliseconds(1), .memory = 1000};
  const Solution second = solve_batch(Engine(options), boards, folder / "saved").at(0).solution;
  EXPECT_LE(std::ssize(first), good);
  EXPECT_EQ(second.best, first);
}

// Label: threads
TEST_F(Batches, ACheckpointGetsPastTheTrialWithoutTables) {
  // Linear conflicts are a poor guide on a narrow board.
  boards = {parse_board("0 9 3 2 1/5 4 8 7 6")};
  if (!boards[0].can_reach(Board::blank_last({5, 2})))
    boards = {parse_board("0 9 3 2 1/5 4 8 6 7")};
  options.control.timeout = std::chrono::milliseconds(1);
  options.search.all_solutions = true;
  Answer answer;
  for (int runs = 0; !answer.solution.optimal; ++runs) {
    ASSERT_LT(runs, 5000);
    answer = solve_batch(Engine(options), boards, folder / "saved").at(0);
  }
  EXPECT_EQ(answer.heuristic, Heuristic::pdb);
}

// Label: threads
TEST_F(Batches, RanksShareThem) {
  use_korfs({12, is_slow_build ? 2 : 1, 55});
  options.search.all_solutions = true;
  options.control.threads = 2;
  std::vector<Answer> answers;
  auto next = boards.begin();
  const Batch batch{
      .next =
          [&] { return next == boards.end() ? std::nullopt : std::optional(BoardRecord{*next++}); },
      .on_answer = [&](const BoardRecord&, const Answer& answer) { answers.push_back(answer); },
      .checkpoint = folder / "saved",
      .checkpoint_interval = std::chrono::milliseconds(300)};
  on_thread_ranks(2, [&](detail::Ranks& ranks) {
    detail::solve_shared_batch(Engine(options), batch, &ranks, 1, {});
  });
  ASSERT_EQ(lengths_of(answers), lengths);
  EXPECT_EQ(answers[1].solution.all, solve(boards[1], options).all);
}

// Label: threads
TEST_F(Batches, EachBoardMayHaveItsOwnMoves) {
  const Board near = parse_board("1 2 3/4 5 6/0 7 8");
  const auto moves = [](const char* text) { return parse_moves(text, Notation::blank); };
  const std::map<std::string, GivenMoves> given{{"engine's", {}},
                                                {"own", {.check = moves("RR")}},
                                                {"long", {.shorten = moves("RLRUDR")}},
                                                {"wrong", {.shorten = moves("U")}}};
  options.check = moves("R");
  for (const int ranks : {0, 2}) {
    Batch batch = batch_of({{.board = near, .id = "engine's"},
                            {.board = near, .id = "own"},
                            {.error = "no board"},
                            {.board = near, .id = "long"},
                            {.board = near, .id = "wrong"}});
    batch.moves_for = [&](const BoardRecord& record) { return given.at(record.id); };
    run_on(ranks, batch);
    ASSERT_EQ(answered.size(), 5U);
    EXPECT_FALSE(answered[0].verdict.value().solves);
    EXPECT_TRUE(answered[1].verdict.value().solves);
    EXPECT_EQ(answered[2].solution.status, Status::error);
    EXPECT_EQ(to_string(answered[3].solution.moves), "RR");
    ASSERT_EQ(answered[4].solution.status, Status::error);
    EXPECT_THROW(std::rethrow_exception(answered[4].error), InputError);
  }
}

// Label: threads
TEST_F(Batches, ACheckpointKnowsEachBoardsMovesToShorten) {
  const auto run = [&](const char* moves) {
    Batch batch = batch_of({{parse_board("1 2 3/4 5 6/0 7 8")}});
    batch.checkpoint = folder / "saved";
    batch.moves_for = [&](const BoardRecord&) {
      const WrittenMoves written = parse_moves(moves, Notation::blank);
      return GivenMoves{written, written};
    };
    run_on(0, batch);
    return answered.at(0).verdict.value().length;
  };
  EXPECT_EQ(run("RLRR"), 4);
  EXPECT_EQ(run("RLRR"), 4);
  EXPECT_THROW(run("UDRR"), InputError);
}

// Label: threads
TEST_F(Batches, EveryAnswerHasItsMetric) {
  options.search.metric = Metric::multi;
  // The second run takes its answers from the checkpoint.
  for (const int ranks : {2, 0}) {
    Batch batch = batch_of(
        {{parse_board("1 2 3/4 5 6/0 7 8")}, {parse_board("2 1/3 0")}, {.error = "no board"}});
    batch.checkpoint = folder / "saved";
    run_on(ranks, batch);
    EXPECT_EQ(answered.at(0).solution.length(), 1);
    for (const Answer& answer : answered) EXPECT_EQ(answer.solution.metric, Metric::multi);
  }
}

// Label: threads
TEST_F(Batches, TheirOwnLimitsReachOtherRanks) {
  options.search.algorithm = Algorithm::bfs;
  Batch batch = batch_of({{parse_board("8 6 7/2 5 4/3 0 1")}});
  batch.control = SearchControl{.memory = 100'000};
  run_on(2, batch);
  EXPECT_EQ(answered.at(0).solution.status, Status::out_of_memory);
}

TEST(Cores, AreSplitAmongTheRanksThatMayRunOnThem) {
  const std::vector<detail::CoreSet> ranks{
      {"a", {0, 1, 2, 3}}, {"a", {0, 1, 2, 3}}, {"a", {4, 5, 6}}, {"a", {6}}, {"b", {0, 1, 2, 3}}};
  std::vector<double> shares;
  for (const detail::CoreSet& own : ranks) shares.push_back(share_of_cores(own, ranks));
  EXPECT_THAT(shares, testing::ElementsAre(2, 2, 2.5, 0.5, 4));
}

}  // namespace
}  // namespace tilepdb::test
