// What pdb-solve says, and how it exits.
#include "solve_runner.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

TEST(Answers, StateTheGoalAndTheMeaningOfTheMoves) {
  const Outcome outcome = solve({tiny_board});
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("Goal: last (1 2 3/4 5 6/7 8 0)"),
                    HasSubstr("the blank's directions"), HasSubstr("2 moves, optimal: RR\n")));
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(solve({tiny_board, "--notation", "tile"}).out,
              AllOf(HasSubstr("tiles' directions"), HasSubstr(": L2\n")));
  EXPECT_THAT(solve({tiny_board, "--notation", "numbers"}).out, HasSubstr(": 7 8\n"));
}

TEST(Answers, JsonKeepsItsContract) {
  const Json json = solve_json({tiny_board, "--notation", "tile"});
  const Json expected =
      Json::parse(R"({"status": "solved", "width": 3, "height": 3, "board": [1,2,3,4,5,6,0,7,8],
      "goal": [1,2,3,4,5,6,7,8,0], "length": 2, "moves": "RR", "optimal": true, "estimate": 2, "tile_moves": "L2"})");
  for (const auto& item : expected.items()) EXPECT_EQ(json.at(item.key()), item.value());
  for (const char* const key : {"expanded", "generated", "seconds"}) EXPECT_GT(json.at(key), 0);

  const Json estimate =
      solve_json({"3 8 1/6 5 4/0 2 7", "--estimate", "--heuristic", "linear-conflict"});
  EXPECT_EQ(estimate.at("status"), "estimated");
  EXPECT_EQ(estimate.at("estimate"), 24);
  EXPECT_FALSE(estimate.contains("moves"));
}

TEST(Answers, TheGoalIsTheFlagThenTheCommentThenLast) {
  const std::string board = "1,2,5,3,4,0,6,7,8\n";
  EXPECT_EQ(solve_json({}, 0, {.input = board}).at("length"), 21);
  EXPECT_EQ(solve_json({"-"}, 0, {.input = "# goal: first\n" + board}).at("length"), 3);
  EXPECT_EQ(solve_json({"--goal", "last"}, 0, {.input = "# goal: first\n" + board}).at("length"),
            21);
  EXPECT_EQ(solve_json({"806547231", "--goal", "first"}).at("length"), 31);
  EXPECT_EQ(solve_json({"1 2 0 4 5 3", "--goal", "1 2 3/4 5 0"}).at("length"), 1);
}

TEST(Answers, AnUnsolvableBoardLearnsWhatItCanReach) {
  const Outcome outcome = solve({"1 2 3 7/12 8 15 4/13 10 11 5/9 6 14 0"});
  EXPECT_EQ(outcome.code, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("Unsolvable"), HasSubstr("--goal first")));
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(solve_json({"812043765"}, 1).at("reachable_goals"), Json({"snail"}));
}

// Label: threads
TEST(Answers, ABatchGoesOnAndExitsWithTheHighestCode) {
  const Outcome outcome =
      solve({"--json", "812043765", "-", tiny_board}, {.input = "8 1 3\n4 0 2\n7 6 6\n"});
  EXPECT_EQ(outcome.code, 2);
  EXPECT_EQ(outcome.err, "pdb-solve: standard input, line 3: 6 appears twice and 5 is missing\n");
  std::vector<std::string> statuses;
  for (const Json& json : json_lines(outcome.out)) statuses.push_back(json.at("status"));
  EXPECT_THAT(statuses, testing::ElementsAre("unsolvable", "invalid", "solved"));
  EXPECT_THAT(
      solve({tiny_board, easy_board, "812043765"}).out,
      AllOf(HasSubstr("Solved 2 of 3 boards optimally, 16 moves"), HasSubstr("1 unsolvable")));
}

TEST(Answers, BadArgumentsGetOneLine) {
  for (const Arguments& flags : std::vector<Arguments>{{"--goal", "middle"},
                                                       {"--algorithm", "best"},
                                                       {"--weight", "0.5"},
                                                       {"--all", "--algorithm", "dfs"},
                                                       {"--quick", "--all"},
                                                       {"--check", "RQ"},
                                                       {"--size", "17x17"},
                                                       {"--threads", "-1"},
                                                       {"--show", "--json"}}) {
    Arguments arguments = flags;
    arguments.insert(arguments.end(), {tiny_board, easy_board});
    const Outcome outcome = solve(arguments);
    EXPECT_EQ(outcome.code, 2) << flags[0];
    EXPECT_EQ(outcome.out, "");
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
}

TEST(Answers, EveryAlgorithmAndHeuristicIsReachable) {
  for (const std::string algorithm :
       {"ida-star", "a-star", "uniform-cost", "bfs", "iddfs", "bidirectional", "greedy", "dfs"}) {
    const Json json = solve_json({easy_board, "--algorithm", algorithm});
    EXPECT_EQ(json.at("optimal"), algorithm != "greedy" && algorithm != "dfs");
    EXPECT_TRUE(json.at("optimal") == false || json.at("length") == 14);
  }
  for (const std::string heuristic :
       {"pdb", "zero", "misplaced", "out-of-line", "euclidean", "manhattan", "linear-conflict",
        "walking-distance", "symmetric-manhattan", "forward-backward", "even-weighted",
        "manhattan-plus"}) {
    const Json json = solve_json({easy_board, "--algorithm", "a-star", "--heuristic", heuristic});
    EXPECT_EQ(json.at("heuristic"), heuristic);
    EXPECT_EQ(json.at("optimal"), heuristic != "even-weighted" && heuristic != "manhattan-plus");
  }
  const auto expanded = [](const std::string& flag, const std::string& value) {
    return solve_json(
               {"867254301", "--algorithm", "a-star", "--heuristic", "manhattan", flag, value})
        .at("expanded");
  };
  EXPECT_LT(expanded("--tie-break", "newest"), expanded("--tie-break", "oldest"));
  EXPECT_LT(expanded("--cost-weight", "1"), expanded("--cost-weight", "2"));
  EXPECT_LT(expanded("--weight", "2"), expanded("--weight", "1"));
}

TEST(Answers, AllListsEveryOptimalSolution) {
  const Json json = solve_json({"0 3/2 1", "--all"});
  EXPECT_EQ(json.at("solutions"), Json({"RDLURD", "DRULDR"}));
  EXPECT_THAT(solve({"0 3/2 1", "--all"}).out, HasSubstr("2 solutions\n    RDLURD\n    DRULDR\n"));
}

TEST(Answers, CheckJudgesSomeonesMoves) {
  const auto check = [](const std::string& moves, int code, const std::string& notation = "blank") {
    return solve_json({tiny_board, "--check", moves, "--notation", notation}, code).at("check");
  };
  for (const std::string moves : {"RR", "r2", "right, Right", "['R', 'R']", "→→", "7 8"}) {
    EXPECT_EQ(check(moves, 0), Json::parse(R"({"solves": true, "length": 2, "excess": 0})"));
  }
  EXPECT_EQ(check("L2", 0, "tile").at("excess"), 0);
  EXPECT_EQ(check("UDRR", 0).at("excess"), 2);
  EXPECT_EQ(check("R", 1).at("fault"), "they end at 1 2 3/4 5 6/7 0 8");
  EXPECT_THAT(check("RRR", 1).at("fault").get<std::string>(),
              HasSubstr("move 3 (R) is not possible"));
  EXPECT_THAT(check("7 1", 1).at("fault").get<std::string>(), HasSubstr("move 2 (tile 1)"));
  EXPECT_THAT(check("LL", 1).at("fault").get<std::string>(), HasSubstr("--notation tile"));
  EXPECT_THAT(solve({tiny_board, "--check", "UDRR"}).out,
              HasSubstr("solve it in 4, 2 more than optimal"));
}

TEST(Answers, TheLargestBoardsNeedNoTables) {
  std::mt19937 random(3);
  const Board goal = Board::blank_last({16, 16});
  const Json quick = solve_json({to_string(random_solvable(goal, random)), "--quick"});
  EXPECT_EQ(quick.at("status"), "solved");
  EXPECT_EQ(quick.at("optimal"), false);
  const Json near = solve_json({to_string(random_walk(goal, 12, random))});
  EXPECT_EQ(near.at("heuristic"), "linear-conflict");
  EXPECT_LE(near.at("length"), 12);
}

TEST(Answers, ABudgetGivesASolutionAndABound) {
  const Json easy = solve_json({easy_board, "--budget", "60"});
  EXPECT_EQ(easy.at("optimal"), true);
  EXPECT_EQ(easy.at("length"), 14);
  EXPECT_EQ(easy.at("lower_bound"), 14);
  for (const Arguments& clash :
       std::vector<Arguments>{{"--all"}, {"--algorithm", "bfs"}, {"--quick"}}) {
    Arguments arguments{easy_board, "--budget", "1"};
    arguments.insert(arguments.end(), clash.begin(), clash.end());
    EXPECT_EQ(solve(arguments).code, 2) << clash[0];
  }
}

TEST(Answers, ShortenImprovesSomeonesMovesInTheirNotation) {
  EXPECT_EQ(solve_json({tiny_board, "--shorten", "UDUDRR"}).at("moves"), "RR");
  EXPECT_EQ(solve_json({tiny_board, "--shorten", "DUL2", "--notation", "tile"}).at("moves"), "RR");
  const Outcome wrong = solve({tiny_board, "--shorten", "LL"});
  EXPECT_EQ(wrong.code, 2);
  EXPECT_THAT(wrong.err, AllOf(HasSubstr("do not solve"), HasSubstr("--notation tile")));
}

TEST(Answers, PairsGiveEachBoardItsGoal) {
  const RunOptions pair{.input = "1 2 3 4 5 6 0 7 8  1 2 3 4 5 6 7 0 8\n"};
  EXPECT_EQ(solve_json({"--pairs"}, 0, pair).at("moves"), "R");
  EXPECT_THAT(solve({}, pair).err, HasSubstr("--pairs"));
}

TEST(Answers, CsvIsReadBackWithItsIdsAndGoals) {
  const std::vector<std::string> ids{"run 7", "case #1", "=1+1", "a,\"b\"", "-2"};
  std::string input;
  for (const std::string& id : ids)
    input +=
        Json{{"id", id}, {"board", "1 2 5/3 4 0/6 7 8"}, {"goal", id == "run 7" ? "last" : "first"}}
            .dump() +
        "\n";
  const std::string csv = solve({"--csv"}, {.input = input}).out;
  EXPECT_THAT(csv, AllOf(testing::StartsWith("id,board,goal,status,length,"), HasSubstr("'=1+1"),
                         Not(HasSubstr("\n=")), Not(HasSubstr("\n-"))));
  const Outcome again = solve({"--json"}, {.input = csv});
  EXPECT_EQ(again.err, "");
  const std::vector<Json> answers = json_lines(again.out);
  ASSERT_EQ(answers.size(), ids.size());
  for (std::size_t index = 0; index < ids.size(); ++index) {
    EXPECT_EQ(answers[index].at("id"), ids[index]);
    EXPECT_EQ(answers[index].at("length"), index == 0 ? 21 : 3);
  }
}

TEST(Answers, AnIdCannotSteerTheTerminal) {
  const RunOptions input{.input = R"({"id": "a\u001b[2Jb\u202e", "board": "123456078"})"};
  for (const Arguments& format : std::vector<Arguments>{{}, {"--csv"}, {"--json"}}) {
    EXPECT_THAT(solve(format, input).out,
                AllOf(HasSubstr("[2Jb"), Not(HasSubstr("\x1b")), Not(HasSubstr("\xe2\x80"))));
  }
}

TEST(Answers, AFullDiskIsReported) {
  const Outcome outcome = run({"sh", "-c", "yes 813402765 | pdb-solve > /dev/full"});
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.err, HasSubstr("standard output"));
}

}  // namespace
}  // namespace tilepdb::test
