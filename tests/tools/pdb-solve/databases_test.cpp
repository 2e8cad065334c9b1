// How pdb-solve comes by its databases.
#include <filesystem>
#include <list>

#include "solve_runner.hpp"
#include "support/oracle.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::test {
namespace {

namespace fs = std::filesystem;

class Databases : public testing::Test {
 protected:
  static void damage(const fs::path& path) {
    std::string bytes = read_file(path);
    bytes[bytes.size() - 100] ^= 1;
    write_file(path, bytes);
  }

  std::string built(const std::string& name, const Spec& spec) const {
    build(spec, folder / name);
    return folder / name;
  }

  ScratchFolder folder;
  RunOptions cached{.environment = {{"TILEPDB_CACHE", folder / "cache"}}};
  fs::path default_3x3() const { return fs::directory_iterator(folder / "cache/built")->path(); }
};

TEST_F(Databases, AnEasyBoardNeedsNone) {
  EXPECT_EQ(solve_json({easy_board}, 0, cached).at("heuristic"), "linear-conflict");
  EXPECT_FALSE(fs::exists(folder / "cache/built"));
}

// Label: threads
TEST_F(Databases, TheDefaultIsBuiltOnceAndServesOtherGoals) {
  const Outcome first = solve({easy_board, "--heuristic", "pdb"}, cached);
  EXPECT_THAT(first.err, AllOf(HasSubstr("building"), HasSubstr(default_3x3().string())));
  const Outcome second = solve({"806547231", "--goal", "first"}, cached);
  EXPECT_EQ(second.err, "");
  EXPECT_THAT(second.out, AllOf(HasSubstr("31 moves"), HasSubstr("with pdb")));
  EXPECT_EQ(
      solve_json({"283164705", "--goal", "snail", "--heuristic", "pdb"}, 0, cached).at("length"),
      5);
}

TEST_F(Databases, AHardBoardGetsTheDefault) {
  // Linear conflicts are a poor guide on a narrow board.
  const Outcome outcome = solve({"0 11 4 3 2 1/6 5 10 9 8 7", "--timeout", "2"}, cached);
  EXPECT_THAT(outcome.err, HasSubstr("building the default 6x2 database"));
  EXPECT_THAT(outcome.out, HasSubstr("with pdb"));
}

TEST_F(Databases, ProcessesThatStartTogetherBuildItOnce) {
  const Arguments command = solve_command({"1 2 3 4/5 6 7 8/9 10 0 11", "--heuristic", "pdb"});
  std::list<Process> processes;
  for (int count = 0; count < 4; ++count) processes.emplace_back(command, cached);
  int builds = 0;
  for (Process& process : processes) {
    const Outcome outcome = process.finish();
    EXPECT_THAT(outcome.out, HasSubstr("1 move, optimal: R"));
    builds += outcome.err.find("building the default") != std::string::npos ? 1 : 0;
  }
  EXPECT_EQ(builds, 1);
}

TEST_F(Databases, ADamagedCacheIsRebuiltAndAnUnusableOneIsDoneWithout) {
  solve({easy_board, "--estimate"}, cached);
  damage(default_3x3());
  const Outcome rebuilt = solve({easy_board}, cached);
  EXPECT_THAT(rebuilt.err, HasSubstr("damaged"));
  EXPECT_THAT(rebuilt.out, HasSubstr("14 moves"));

  const Outcome homeless = solve({easy_board, "--heuristic", "pdb"},
                                 {.environment = {{"TILEPDB_CACHE", default_3x3() / "cache"}}});
  EXPECT_THAT(homeless.err, HasSubstr("this run only"));
  EXPECT_THAT(homeless.out, HasSubstr("14 moves"));
}

TEST_F(Databases, AGivenOneSuppliesTheGoalAndMustFit) {
  const std::string file = built("first.tpdb", default_spec(Board::blank_first({3, 3})));
  EXPECT_EQ(solve_json({"--db", file, "806547231"}).at("length"), 31);
  EXPECT_EQ(solve_json({"--db", file, easy_board, "--goal", "last"}).at("length"), 14);
  pack(file, folder / "first.tpdb.zst");
  EXPECT_EQ(solve_json({"--db", folder / "first.tpdb.zst", "806547231"}).at("length"), 31);

  EXPECT_EQ(solve_json({"--db", file, "1 2/0 3"}, 3).at("status"), "invalid");
  EXPECT_EQ(solve({"--db", file, "--goal", "snail", "283164705"}).code, 3);
  EXPECT_EQ(solve({"--db", folder / "missing.tpdb", easy_board}).code, 3);
  const Outcome dual = solve({"--db", file, "--lookups", "regular,dual", easy_board});
  EXPECT_EQ(dual.code, 2);
  EXPECT_THAT(dual.err, HasSubstr("--encoding"));
}

TEST_F(Databases, OneThatTheSearchWillNotReadGetsAWarning) {
  const std::string file = built("3x3.tpdb", default_spec(Board::blank_last({3, 3})));
  EXPECT_EQ(solve({easy_board, "--db", file}).err, "");
  for (const Arguments& search :
       std::vector<Arguments>{{"--heuristic", "manhattan"}, {"--algorithm", "bfs"}, {"--quick"}}) {
    Arguments arguments{easy_board, "--db", file};
    arguments.insert(arguments.end(), search.begin(), search.end());
    const Outcome outcome = solve(arguments);
    EXPECT_EQ(outcome.code, 0);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("warning"), HasSubstr("--db")));
  }
}

TEST_F(Databases, OneThatChangesInUseEndsTheAnswers) {
  const Board goal = Board::blank_last({3, 3});
  const std::string other = read_file(built("other.tpdb", {goal, {{{1, 3, 5, 7}, {2, 4, 6, 8}}}}));
  for (const std::string& content : {other, std::string()}) {
    const std::string file = built("used.tpdb", {goal, {{{1, 2, 3, 4}, {5, 6, 7, 8}}}});
    Process process(solve_command({"--db", file}));
    process.write("813402765\n");
    process.wait_for_out("14 moves");
    write_file(file, content);
    process.write("867254301\n");
    const Outcome outcome = process.finish();
    EXPECT_EQ(outcome.code, 3);
    EXPECT_THAT(outcome.err, HasSubstr("used.tpdb"));
    EXPECT_THAT(outcome.out, Not(HasSubstr("8 6 7")));
  }
}

TEST_F(Databases, SeveralCombineByMaximum) {
  const Board goal = Board::blank_last({3, 3});
  const std::string one = built("one.tpdb", {goal, {{{1, 2, 3, 4}}}});
  const std::string other = built("other.tpdb", {goal, {{{5, 6, 7, 8}}}});
  std::mt19937 random(2);
  RunOptions boards;
  for (int count = 0; count < 30; ++count)
    boards.input += to_string(random_solvable(goal, random)) + "\n";
  const auto estimates = [&](Arguments arguments) {
    arguments.insert(arguments.end(), {"--estimate", "--json"});
    std::vector<int> values;
    for (const Json& json : json_lines(solve(arguments, boards).out))
      values.push_back(json.at("estimate"));
    return values;
  };
  std::vector<int> largest = estimates({"--db", one});
  const std::vector<int> both = estimates({"--db", one, "--db", other});
  EXPECT_NE(both, largest);
  std::ranges::transform(largest, estimates({"--db", other}), largest.begin(), std::ranges::max);
  EXPECT_EQ(both, largest);
}

TEST_F(Databases, VerifySaysWhenDamageIsLookedFor) {
  const std::string file = built("3x3.tpdb", default_spec(Board::blank_last({3, 3})));
  EXPECT_EQ(solve({"--db", file, tiny_board}, cached).code, 0);
  damage(file);
  EXPECT_EQ(solve({"--db", file, tiny_board}, cached).code, 3);
  EXPECT_EQ(solve({"--db", file, tiny_board, "--verify", "always"}, cached).code, 3);
  EXPECT_EQ(solve({"--db", file, tiny_board, "--verify", "never"}, cached).code, 0);
}

TEST_F(Databases, PresetsLookupsAndTheAutomatonAreReachable) {
  const auto expanded = [&](Arguments arguments) {
    arguments.insert(arguments.end(),
                     {"867254301", "--threads", "1", "--all", "--preset", "2-2-2-2"});
    const Json json = solve_json(arguments, 0, cached);
    EXPECT_EQ(json.at("length"), 31);
    EXPECT_EQ(json.at("solutions").size(), 40);
    return json.at("expanded");
  };
  EXPECT_LT(expanded({"--lookups", "regular,symmetry,dual"}), expanded({"--lookups", "regular"}));
  EXPECT_LT(expanded({}), expanded({"--no-automaton"}));
  EXPECT_EQ(solve({easy_board, "--preset", "../x"}, cached).code, 2);
}

}  // namespace
}  // namespace tilepdb::test
