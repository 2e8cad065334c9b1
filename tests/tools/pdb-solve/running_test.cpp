// Streams, threads, limits and the terminal.
#include <csignal>

#include "solve_runner.hpp"
#include "support/built.hpp"
#include "support/oracle.hpp"

namespace tilepdb::test {
namespace {

// Label: threads
TEST(Running, AnswersComeInInputOrderOnAnyNumberOfThreads) {
  const auto boards = all_distances(Board::blank_last({4, 2}));
  std::string input;
  std::vector<int> expected;
  // More boards than are ever read ahead, with hard and easy ones mixed.
  for (std::size_t index = 0; index < 5000; ++index) {
    const auto& [board, distance] = boards[index * 7919 % (index % 50 == 0 ? boards.size() : 500)];
    input += to_string(board) + "\n";
    expected.push_back(distance);
  }
  for (const std::string threads : {"1", "7"}) {
    const Outcome outcome =
        solve({"--json", "--heuristic", "manhattan", "--threads", threads}, {.input = input});
    std::vector<int> lengths;
    for (const Json& json : json_lines(outcome.out)) lengths.push_back(json.at("length"));
    EXPECT_EQ(lengths, expected);
  }
}

TEST(Running, EachBoardIsAnsweredWhileTheInputStaysOpen) {
  for (const bool terminal : {false, true}) {
    Process process(solve_command({}), {.terminal = terminal});
    process.write("1 2 3 4 5 6 0 7 8\n");
    process.wait_for_out("2 moves");
    process.write("8 1 3\n4 0 2\n7 6 5\n");
    process.wait_for_out("14 moves");
    process.write("4 5 0\n1 2 3\n\n");
    process.wait_for_out("21 moves");
    process.write("806547231\n");
    process.wait_for_out("8 0 6/5 4 7/2 3 1");
    process.signal(SIGINT);
    terminal ? process.wait_for_out("interrupted") : process.wait_for_err("interrupted");
    EXPECT_EQ(process.finish().code, 4);
  }
}

TEST(Running, InputThatASignalCutsShortIsNotTakenForComplete) {
  for (int attempt = 0; attempt < 50; ++attempt) {
    Process process(solve_command({}));
    process.write("1 2 3 4 5 6 0 7 8\n");
    process.wait_for_out("2 moves");
    process.signal(attempt % 2 == 0 ? SIGINT : SIGTERM);
    ASSERT_EQ(process.finish().code, 4);
  }
}

TEST(Running, LimitsReportTheLowerBound) {
  const Json late = solve_json({hard_board, "--heuristic", "manhattan", "--timeout", "0.1"}, 4);
  EXPECT_EQ(late.at("status"), "timeout");
  EXPECT_EQ(late.at("optimal"), false);
  EXPECT_GE(late.at("lower_bound"), late.at("estimate"));
  EXPECT_LE(late.at("lower_bound"), 80);
  EXPECT_GE(late.at("best_length"), 80);
  const Json check = solve_json({hard_board, "--quick", "--check", late.at("best_moves")});
  EXPECT_EQ(check.at("check").at("length"), late.at("best_length"));
  EXPECT_THAT(
      solve({hard_board, "--heuristic", "zero", "--weight", "1.5", "--timeout", "0.01"}).out,
      AllOf(HasSubstr("The best so far has"), HasSubstr("--budget"), Not(HasSubstr("--weight"))));

  const Outcome full =
      solve({hard_board, "--heuristic", "manhattan", "--algorithm", "a-star", "--memory", "4MB"});
  EXPECT_EQ(full.code, 4);
  EXPECT_THAT(full.out, AllOf(HasSubstr("Out of memory. No solution is shorter than"),
                              HasSubstr("--memory is 4 MB"), HasSubstr("ida-star")));
}

TEST(Running, ASearchThatOutgrowsUlimitNamesIt) {
  if (is_slow_build) GTEST_SKIP() << "sanitizers reserve terabytes of address space";
  const Outcome outcome = run(
      {"sh", "-c", "ulimit -v 200000; pdb-solve --threads 1 --algorithm bfs '" + hard_board + "'"});
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("needs more than"), HasSubstr("ulimit -v")));
}

TEST(Running, ABoardThatNeedsAllTheMemoryGetsIt) {
  Arguments arguments{"--algorithm", "uniform-cost", "--memory", "16MB",
                      "--threads",   "16",           "--json"};
  arguments.insert(arguments.end(), 2, "867254301");
  arguments.insert(arguments.end(), 14, tiny_board);
  EXPECT_EQ(solve({"867254301", "--algorithm", "uniform-cost", "--memory", "1MB"}).code, 4);
  EXPECT_EQ(solve(arguments).code, 0);
}

TEST(Running, CtrlCEndsASearchThatShowsItsProgress) {
  Process process(solve_command({hard_board, "--heuristic", "linear-conflict", "--json"}));
  EXPECT_THAT(process.wait_for_err("nodes/s"), HasSubstr("between "));
  process.signal(SIGINT);
  const Outcome outcome = process.finish();
  EXPECT_EQ(outcome.code, 4);
  const Json json = Json::parse(outcome.out);
  EXPECT_EQ(json.at("interrupted"), true);
  EXPECT_GE(json.at("best_length"), 80);
  EXPECT_GE(json.at("lower_bound"), json.at("estimate"));
}

TEST(Running, AHopelessSearchNamesTheBudget) {
  std::mt19937 random(1);
  Process process(solve_command({to_string(random_solvable(Board::blank_last({9, 9}), random))}));
  EXPECT_THAT(process.wait_for_err("try --budget"), HasSubstr("the optimum is between"));
  process.signal(SIGINT);
  EXPECT_THAT(process.finish().out, HasSubstr("The best so far has"));
}

TEST(Running, TheOutputFileIsNeverAnInputAndOutlastsARefusal) {
  const ScratchFolder folder;
  write_file(folder / "boards", tiny_board);
  write_file(folder / "old", "old results");
  EXPECT_EQ(solve({folder / "boards", "--output", folder / "./boards"}).code, 2);
  EXPECT_EQ(solve({folder / "boards", "--checkpoint", folder / "boards"}).code, 2);
  EXPECT_EQ(read_file(folder / "boards"), tiny_board);
  EXPECT_EQ(solve({tiny_board, "--output", folder / "old", "--checkpoint", folder / "boards"}).code,
            2);
  EXPECT_EQ(read_file(folder / "old"), "old results");
  EXPECT_EQ(solve({tiny_board, "--json", "--output", folder / "old"}).out, "");
  EXPECT_EQ(Json::parse(read_file(folder / "old")).at("moves"), "RR");
}

TEST(Running, AnOutputStaysWholeUntilThereIsAResult) {
  const ScratchFolder folder;
  const std::string old = folder / "old";
  for (const std::string format : {"--json", "--csv", "--show"}) {
    for (Arguments arguments : {Arguments{folder / "missing.txt"},
                                {"1 2/3 3"},
                                {tiny_board, "--preset", "none"},
                                {"/dev/null"}}) {
      write_file(old, "old results");
      arguments.insert(arguments.end(), {format, "--output", old});
      EXPECT_EQ(solve(arguments).code, 2);
      EXPECT_EQ(read_file(old), "old results") << arguments[0];
    }
  }
  // The errors before the first result keep their places, and a new file gets them in any case.
  EXPECT_EQ(solve({"1 2/3 3", tiny_board, "--json", "--output", old}).code, 2);
  const std::vector<Json> rows = json_lines(read_file(old));
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0].at("status"), "invalid");
  EXPECT_EQ(rows[1].at("moves"), "RR");
  solve({"1 2/3 3", "--json", "--output", folder / "new"});
  EXPECT_THAT(read_file(folder / "new"), HasSubstr("invalid"));
}

TEST(Running, AFullDiskNamesTheOutput) {
  const Outcome outcome = solve({tiny_board, tiny_board, "--output", "/dev/full"});
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("could not write /dev/full"), Not(HasSubstr("standard output"))));
}

TEST(Running, AnOutputIsCompressedByItsEnding) {
  const ScratchFolder folder;
  for (const auto& [ending, first_bytes] : {std::pair(".gz", "\x1F\x8B"),
                                            {".bz2", "BZh"},
                                            {".xz", "\3757zXZ"},
                                            {".zst", "\x28\xB5\x2F\xFD"}}) {
    const std::string path = folder / (std::string("answers.csv") + ending);
    EXPECT_EQ(solve({tiny_board, "--csv", "--output", path}).code, 0);
    EXPECT_THAT(read_file(path), testing::StartsWith(first_bytes));
    EXPECT_EQ(solve_json({path}).at("moves"), "RR");
  }
}

TEST(Running, ABoardMayBeAScrambleOrNameItsBlank) {
  EXPECT_EQ(solve_json({"--scramble", "--size", "3x3", "--notation", "tile", "R2 D"}).at("moves"),
            "DRR");
  EXPECT_THAT(solve({"R2 D"}).err, HasSubstr("--scramble"));
  EXPECT_EQ(solve_json({"--blank", "8", "0 1 2/3 4 5/8 6 7"}).at("moves"), "RR");
  for (const std::string flag : {"--check", "--shorten"}) {
    for (const std::string word : {"-", "moves"})
      EXPECT_EQ(solve({tiny_board, flag, word}).code, 2);
  }
}

TEST(Running, ShowUsesColourOnlyWhereItIsWanted) {
  const std::string plain = solve({tiny_board, "--show"}).out;
  EXPECT_THAT(plain, AllOf(HasSubstr("Move 1 of 2: tile 7 slides left"), HasSubstr("| 7 . 8 |"),
                           Not(HasSubstr("\x1b"))));
  EXPECT_THAT(solve({tiny_board, "--play"}).out,
              AllOf(HasSubstr("| 7 . 8 |"), Not(HasSubstr("\x1b"))));
  const auto on_terminal = [](const std::string& no_colour) {
    return solve({tiny_board, "--show"},
                 {.environment = {{"TERM", "xterm"}, {"NO_COLOR", no_colour}}, .terminal = true})
        .out;
  };
  EXPECT_THAT(on_terminal(""), HasSubstr("\x1b[32m"));
  EXPECT_THAT(on_terminal("1"), Not(HasSubstr("\x1b[32m")));
}

TEST(Running, PlayStepsForwardAndBack) {
  Process process(solve_command({easy_board, "--play"}),
                  {.environment = {{"TERM", "xterm"}}, .terminal = true});
  process.wait_for_out("Start: 14 moves");
  process.write("\x1b[C");
  process.wait_for_out("Move 1 of 14");
  process.write("G\x1b[D");
  const std::string screen = process.wait_for_out("Move 13 of 14");
  EXPECT_LT(screen.find("Solved"), screen.find("Move 13 of 14"));
  process.write("q");
  const Outcome outcome = process.finish();
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out, HasSubstr("\x1b[?1049l"));
}

}  // namespace
}  // namespace tilepdb::test
