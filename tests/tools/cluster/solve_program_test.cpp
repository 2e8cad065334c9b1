#include <csignal>
#include <nlohmann/json.hpp>
#include <sstream>

#include "cluster_test.hpp"
#include "support/built.hpp"

namespace tilepdb::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

std::vector<json> answers_in(const Outcome& outcome) {
  std::vector<json> answers;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) answers.push_back(json::parse(line));
  return answers;
}

/// Its tables are weak, so that a 15-puzzle board takes long enough to be divided and interrupted.
class SolveProgramTest : public ClusterTest {
 protected:
  void SetUp() override {
    ClusterTest::SetUp();
    const Board goal = Board::blank_first({4, 4});
    const Partition fours{{1, 2, 3}, {4, 5, 8, 9}, {6, 7, 10, 11}, {12, 13, 14, 15}};
    build({goal, {fours}}, folder_ / "weak");
    build({goal, {fours}, Kind::disjoint, false, Encoding::byte}, folder_ / "other");
  }

  static Words solve(const std::string& more = "") {
    return words("pdb-solve --db weak --json --threads 1 " + more);
  }
  static Words saving(const std::string& more = "") {
    return solve("--checkpoint saved --checkpoint-every 20ms " + more);
  }
  static std::string lines_of(const std::vector<int>& numbers) {
    std::string text;
    for (const int number : numbers) text += to_string(korf_board(number).board) + "\n";
    return text;
  }
  static void expect_published(const Outcome& outcome, const std::vector<int>& numbers) {
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    const std::vector<json> answers = answers_in(outcome);
    ASSERT_EQ(answers.size(), numbers.size()) << outcome.out;
    for (std::size_t index = 0; index < numbers.size(); ++index) {
      EXPECT_EQ(answers[index]["length"], korf_board(numbers[index]).length);
      EXPECT_EQ(answers[index]["optimal"], true);
    }
  }

  /// A checkpoint is only this long once it holds a search that is under way.
  static constexpr std::size_t bytes_with_a_search = 620;
  /// Listing all its solutions takes many times as long as a board is tried before it is divided.
  static constexpr int hard = is_slow_build ? 1 : 3;
};

// Label: threads
TEST_P(SolveProgramTest, AnswersABatchInOrderAndOnce) {
  const std::vector<int> numbers{12, 1, 79, 55, 42, 2, 9};
  const std::string odd = "0 2 1 3/4 5 6 7/8 9 10 11/12 13 14 15\n1 2/3 3\n";
  const Words command = on_ranks(GetParam(), GetParam() == 0 ? saving() : solve());
  const Outcome outcome = run_here(command, lines_of(numbers) + odd);
  EXPECT_EQ(outcome.code, 2);
  const std::vector<json> answers = answers_in(outcome);
  ASSERT_EQ(answers.size(), numbers.size() + 2) << outcome.out << outcome.err;
  for (std::size_t index = 0; index < numbers.size(); ++index)
    EXPECT_EQ(answers[index]["length"], korf_board(numbers[index]).length);
  EXPECT_EQ(answers[numbers.size()]["status"], "unsolvable");
  EXPECT_EQ(answers.back()["status"], "invalid");
}

// With several ranks, only the last is killed, and that must end the others.
TEST_P(SolveProgramTest, GoesOnAfterBeingKilled) {
  const std::vector<int> numbers{12, hard};
  write_file(folder_ / "boards", lines_of(numbers));
  Process job(on_ranks(GetParam(), saving("boards --all")), here());
  wait_for_file("saved", bytes_with_a_search);
  ::kill(ranks_of(job).back(), SIGKILL);
  const Outcome killed = job.finish();
  ASSERT_EQ(killed.code, 128 + SIGKILL);
  const Outcome resumed = run_here(on_ranks(3 - GetParam(), saving("boards --all")));
  EXPECT_THAT(resumed.err, testing::ContainsRegex("answered, [12] under way"));
  expect_published(resumed, numbers);
}

INSTANTIATE_TEST_SUITE_P(Ranks, SolveProgramTest, testing::Values(0, 1, 2, 3));

class SolveCheckpointTest : public SolveProgramTest {};

// Label: threads
TEST_P(SolveCheckpointTest, SavesOnSigtermAndRefusesOtherJobs) {
  write_file(folder_ / "boards",
             to_string(Board({4, 4}, {15, 14, 8, 12, 10, 11, 9, 13, 2, 6, 5, 1, 3, 7, 4, 0})));
  Process job(on_ranks(GetParam(), saving("boards")), here());
  wait_for_file("saved", bytes_with_a_search);
  ::kill(ranks_of(job).back(), SIGTERM);
  const Outcome stopped = job.finish();
  ASSERT_EQ(stopped.code, 4) << stopped.err;
  EXPECT_THAT(stopped.err, HasSubstr("the work is saved in saved"));

  const std::string saved = content("saved");
  for (const auto& [command, difference] :
       {std::pair{saving("boards --all"), "its setting 'all' is off, not on"},
        {saving("boards --lookups regular"), "its setting 'lookups' is"},
        {saving("boards --db other"), "its database is"},
        {saving("boards --goal snail"), "with the goal first, not"},
        {saving() + Words{lines_of({1})}, "its board 1 is 15 14 8 12/"},
        {words("pdb-build --size 3x3 -o out --checkpoint saved"), "its program is pdb-solve"}}) {
    const Outcome refused = run_here(command);
    EXPECT_EQ(refused.code, 2);
    EXPECT_EQ(refused.out, "");
    EXPECT_THAT(refused.err, HasSubstr(difference));
    EXPECT_TRUE(content("saved") == saved);
  }

  // With no time to search, it has its figures from the checkpoint and one more turn.
  const json before = answers_in(stopped).at(0);
  const json after = answers_in(run_here(saving("boards --timeout 0.000001ms"))).at(0);
  EXPECT_EQ(before.at("interrupted"), true);
  EXPECT_EQ(after["status"], "timeout");
  // That turn may happen to finish an iteration.
  EXPECT_GE(after["lower_bound"], before["lower_bound"]);
  EXPECT_LE(after["lower_bound"], before["lower_bound"].get<int>() + 2);
  EXPECT_GE(after["expanded"], before["expanded"]);
  EXPECT_LT(after["expanded"], before["expanded"].get<int>() * 11 / 10 + 10'000);
}

// Label: threads
TEST_P(SolveCheckpointTest, ShortRunsAddUpToTheWholeSearch) {
  const std::vector<int> numbers{is_slow_build ? 2 : 1};
  const Words command = on_ranks(GetParam(), solve("--checkpoint saved --all --timeout 0.05"));
  Outcome outcome;
  int runs = 0;
  do {
    ASSERT_LT(++runs, 300);
    outcome = run_here(command, lines_of(numbers));
  } while (outcome.code == 4);
  expect_published(outcome, numbers);
  EXPECT_EQ(answers_in(outcome).at(0).at("solutions"),
            answers_in(run_here(solve("--all"), lines_of(numbers))).at(0).at("solutions"));
}

// Label: threads
TEST_P(SolveCheckpointTest, SaysWhenASearchCannotBeSavedPartWay) {
  const Outcome outcome =
      run_here(on_ranks(GetParam(), saving("--algorithm bfs --timeout 0.01")), lines_of({1}));
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.err, HasSubstr("starts this board again"));
  EXPECT_GE(answers_in(outcome).at(0).at("best_length"), korf_board(1).length);
}

// Label: threads
TEST_P(SolveCheckpointTest, RepeatsFinishedAnswersAndTakesMoreBoards) {
  const Outcome first =
      run_here(on_ranks(GetParam(), saving("--algorithm a-star")), lines_of({12, 55}));
  const Outcome second = run_here(saving("--algorithm a-star"), lines_of({12, 55, 79}));
  expect_published(second, {12, 55, 79});
  EXPECT_THAT(second.err, HasSubstr("2 boards answered"));
  // Even the times are the same.
  EXPECT_THAT(second.out, testing::StartsWith(first.out));
  EXPECT_THAT(run_here(saving("--algorithm a-star"), lines_of({12})).err,
              HasSubstr("not missing from the input"));
}

INSTANTIATE_TEST_SUITE_P(Ranks, SolveCheckpointTest, testing::Values(0, 2));

class SolveRanksTest : public SolveProgramTest {};

TEST_P(SolveRanksTest, ListsEverySolutionOnce) {
  const Outcome shared = run_here(on_ranks(3, solve("--all")), lines_of({1}));
  expect_published(shared, {1});
  const Outcome alone = run_here(solve("--all"), lines_of({1}));
  EXPECT_EQ(answers_in(shared).at(0).at("solutions"), answers_in(alone).at(0).at("solutions"));
}

TEST_P(SolveRanksTest, MustHaveTheSameDatabase) {
  const Outcome outcome = run_here(
      one_rank_each({solve(), words("pdb-solve --db other --json --threads 1")}), lines_of({12}));
  EXPECT_EQ(outcome.code, 3);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("rank 1 differs from rank 0: its database is"));
}

TEST_P(SolveRanksTest, RankZeroWritesTheResultsItself) {
  Outcome outcome = run_here(on_ranks(2, solve("--output results")), lines_of({12, 55}));
  EXPECT_EQ(outcome.out, "");
  outcome.out = content("results");
  expect_published(outcome, {12, 55});
  EXPECT_NE(run_here(on_ranks(2, solve("--output /dev/full")), lines_of({12})).code, 0);
}

TEST_P(SolveRanksTest, PrintsNoColour) {
  const Outcome outcome =
      run(on_ranks(1, words("pdb-solve --show 123456078")), {.environment = {{"TERM", "xterm"}}});
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("| 7 . 8 |"), testing::Not(HasSubstr("\x1b"))));
}

TEST_P(SolveRanksTest, RefusesAnotherMpisLauncher) {
  RunOptions options = here();
  options.environment = {{"PMI_SIZE", "4"},
                         {"OMPI_MCA_ess_singleton_isolated", "1"},
                         {"OMPI_MCA_pml", "ob1"},
                         {"OMPI_MCA_btl", "self"}};
  for (const char* const command :
       {"pdb-solve --mpi 123456078", "pdb-build --mpi --size 3x3 -o out"}) {
    const Outcome outcome = run(words(command), options);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.err, HasSubstr("the launcher started 4 processes"));
  }
  EXPECT_THAT(files(), testing::Not(testing::Contains("out")));
}

INSTANTIATE_TEST_SUITE_P(Ranks, SolveRanksTest, testing::Values(3));

}  // namespace
}  // namespace tilepdb::test
