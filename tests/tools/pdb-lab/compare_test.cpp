#include <gmock/gmock.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>

#include "support/built.hpp"
#include "support/process.hpp"
#include "support/published.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

Outcome run_compare(const std::string& arguments, const RunOptions& options = {}) {
  return run({"sh", "-c", "pdb-lab compare " + arguments}, options);
}

json compared(const std::string& arguments, const RunOptions& options = {}) {
  const Outcome outcome = run_compare(arguments + " --json -", options);
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  return json::parse(outcome.out);
}

TEST(Compare, ReportsTheLibrarysOwnFigures) {
  const json run = compared(
      "'3 8 1/6 5 4/0 2 7' --run a-star:euclidean:tie-break=oldest:cost-weight=2")["boards"][0]
                                                                                  ["runs"][0];
  const Solution solution = Solver(Board::blank_last({3, 3}), {.algorithm = Algorithm::a_star,
                                                               .heuristic = Heuristic::euclidean,
                                                               .cost_weight = 2,
                                                               .tie_break = TieBreak::oldest})
                                .solve(Board({3, 3}, {3, 8, 1, 6, 5, 4, 0, 2, 7}));
  EXPECT_EQ(run["length"], 26);
  EXPECT_EQ(run["expanded"], solution.expanded);
  EXPECT_EQ(run["generated"], solution.generated);
  EXPECT_EQ(run["peak_nodes"], solution.peak_nodes);
  EXPECT_EQ(run["peak_bytes"], solution.peak_bytes);
  EXPECT_EQ(run["deepest"], solution.deepest);
  double tree = 0;
  for (int level = 0; level <= 26; ++level)
    tree += std::pow(run["branching_factor"].get<double>(), level);
  EXPECT_NEAR(tree, solution.generated, 1e-3);
}

// Label: threads
TEST(Compare, RunsEverythingByDefaultAndNamesTheBest) {
  const json report = compared("--size 3x3 --depth 14 --count 3 --threads 2");
  ASSERT_EQ(report["configurations"].size(), 3 * 12 + 5);
  for (const json& board : report["boards"]) {
    std::map<std::string, int> shortest;
    int fewest = std::numeric_limits<int>::max();
    for (const json& run : board["runs"]) {
      EXPECT_EQ(run["shortest"], run["length"] == 14);
      EXPECT_TRUE(run["shortest"] || !run["optimal"]);
      if (run["length"] != 14) continue;
      shortest[run["configuration"]] = run["expanded"];
      fewest = std::min(fewest, run["expanded"].get<int>());
    }
    EXPECT_EQ(shortest.at(board["best"]), fewest);
  }
}

TEST(Compare, SummarisesTheRunsAndJudgesThemByTheTrueDistance) {
  const std::string boards = "--size 3x3 --count 30 --seed 4 --run ";
  const json report = compared(boards + "ida-star:manhattan-plus");
  const json truth = compared(boards + "bidirectional");
  std::vector<double> counts;
  double shortest = 0;
  double sum = 0;
  double squares = 0;
  for (int index = 0; index < 30; ++index) {
    const json& run = report["boards"][index]["runs"][0];
    counts.push_back(run["expanded"]);
    sum += counts.back();
    squares += counts.back() * counts.back();
    shortest += run["length"] == truth["boards"][index]["runs"][0]["length"] ? 1 : 0;
  }
  std::ranges::sort(counts);
  const json& summary = report["configurations"][0];
  EXPECT_LT(shortest, 30);
  EXPECT_DOUBLE_EQ(summary["optimal_share"], shortest / 30);
  EXPECT_EQ(summary["success_rate"], 1);
  EXPECT_EQ(summary["expanded"]["min"], counts.front());
  EXPECT_EQ(summary["expanded"]["median"], (counts[14] + counts[15]) / 2);
  EXPECT_EQ(summary["expanded"]["max"], counts.back());
  EXPECT_DOUBLE_EQ(summary["expanded"]["mean"], sum / 30);
  EXPECT_NEAR(summary["expanded"]["stddev"], std::sqrt((squares - sum * sum / 30) / 29), 1e-6);
}

TEST(Compare, ShowsFailuresAndCountsTheirEffort) {
  const std::string hard = to_string(published_boards("korf-100.txt", {4, 4})[11].board);
  const std::string arguments =
      "'" + hard +
      "' '1 0 2 3/4 5 6 7/8 9 10 11/12 13 14 15' --goal first --run iddfs "
      "--run bfs --timeout 0.3 --memory 100kB";
  const json report = compared(arguments);
  EXPECT_EQ(report["configurations"][0]["timeouts"], 1);
  EXPECT_EQ(report["configurations"][0]["success_rate"], 0.5);
  EXPECT_GE(report["configurations"][0]["seconds"]["max"], 0.3);
  EXPECT_EQ(report["configurations"][1]["out_of_memory"], 1);
  EXPECT_EQ(report["boards"][0]["runs"][1]["length"], nullptr);
  EXPECT_EQ(report["boards"][0]["best"], nullptr);
  EXPECT_THAT(run_compare(arguments).out,
              testing::AllOf(testing::ContainsRegex("iddfs +50% .*>=.*1 timeout\n"),
                             HasSubstr("1 out of memory"), HasSubstr("none solved it")));
}

TEST(Compare, ASweepDropsAConfigurationAtItsFirstFailure) {
  const json report = compared(
      "--size 4x4 --sweep 3-20 --count 2 --run bfs --run ida-star:manhattan --memory 200kB");
  const json& dropped = report["configurations"][0];
  ASSERT_EQ(report["depths"].size(), 18);
  EXPECT_EQ(dropped["out_of_memory"], 1);
  EXPECT_EQ(dropped["dropped_at"], 3 + dropped["solved"].get<int>() / 2);
  EXPECT_EQ(dropped["not_run"], 35 - dropped["solved"].get<int>());
  for (const json& level : report["depths"]) {
    EXPECT_EQ(level["configurations"][1]["solved"], 2);
    EXPECT_EQ(level["configurations"][1]["length"]["mean"], level["depth"]);
  }
}

TEST(Compare, TellsPresetsAndLookupsApart) {
  const json summaries = compared(
      "--size 3x3 --count 50 --run a-star:preset=2-2-2-2:lookups=regular "
      "--run a-star:pdb:preset=4-4:lookups=regular "
      "--run a-star:pdb:preset=4-4:lookups=regular,symmetry,dual")["configurations"];
  EXPECT_LT(summaries[0]["estimate"]["mean"], summaries[1]["estimate"]["mean"]);
  EXPECT_LT(summaries[1]["estimate"]["mean"], summaries[2]["estimate"]["mean"]);
}

TEST(Compare, TakesSizeAndGoalFromGenerate) {
  for (const std::string goal : {"snail", "'7 6 5 4/3 0 2 1'"}) {
    const std::string recipe = "--size 4x2 --count 4 --goal " + goal;
    const RunOptions piped{.input = run({"sh", "-c", "pdb-lab generate " + recipe}).out};
    const json read = compared("- --run bfs", piped);
    const json made = compared(recipe + " --run bfs");
    EXPECT_EQ(read["goal"], made["goal"]);
    EXPECT_EQ(read["configurations"][0]["expanded"], made["configurations"][0]["expanded"]);
  }
}

TEST(Compare, GoesOnPastBadBoardsAndKeepsTextAsText) {
  const ScratchFolder folder;
  const std::string odd_name = "=<b>\"x,y.tpdb";
  ASSERT_EQ(run({"pdb-build", "--size", "2x2", "-o", folder / odd_name}).code, 0);
  const Outcome outcome =
      run({"pdb-lab", "compare", "1 2/0 3", "2 1/3 0", "--run", "a-star:db=" + odd_name, "--csv",
           "runs.csv", "--summary-csv", "summary.csv", "--html", "report.html"},
          {.folder = folder.path()});
  EXPECT_EQ(outcome.code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("2 1/3 0 cannot reach the goal"));
  EXPECT_THAT(
      read_file(folder / "runs.csv"),
      testing::StartsWith(
          "id,board,distance,configuration,algorithm,heuristic,status,optimal,shortest,"
          "lower_bound,length,estimate,expanded,generated,peak_nodes,peak_bytes,seconds,"
          "deepest,branching_factor,best,total_bytes,engine,database_id,goal,seed\n"
          "1,1 2/0 3,1,\"a-star:pdb:db==<b>\"\"x,y.tpdb\",a-star,pdb,solved,true,true,1,1,1,1,3,"));
  EXPECT_THAT(read_file(folder / "summary.csv"),
              HasSubstr(",dropped_at,success_rate,optimal_share,best,length_min,"));
  EXPECT_THAT(read_file(folder / "report.html"), testing::Not(HasSubstr("<b>\"x")));
}

TEST(Compare, RefusesBadRequestsAndLosesNothing) {
  const ScratchFolder folder;
  write_file(folder / "boards.txt", "1 2 3 4 5 6 7 0 8\n");
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"boards.txt --run best", "choose from ida-star"},
           {"boards.txt --run ''", "is empty"},
           {"boards.txt --run bfs:weight=2", "does not apply to bfs"},
           {"boards.txt --run a-star:zero:speed=2", "not a setting"},
           {"boards.txt --run a-star:preset=9-9", "4-4"},
           {"boards.txt --count 2", "leave them out"},
           {"boards.txt --csv - --json /dev/stdout", "only one report"},
           {"--csv= boards.txt boards.txt", "is empty"},
           {"'1 2 3 4 0 5'", "Try --size"},
           {"boards.txt --html missing/report.html", "missing"},
           {"--count 2", "--size"},
           {"--size 3x3 --sweep 9-3", "--sweep"},
           {"--size 5x5 --count 1 --run a-star:walking-distance", "up to 4x4"}}) {
    const Outcome outcome = run_compare(arguments, {.folder = folder.path()});
    EXPECT_EQ(outcome.code, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_EQ(read_file(folder / "boards.txt"), "1 2 3 4 5 6 7 0 8\n");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Compare, RefusesAnOutputThatIsAnInputUnderAnyName) {
  const ScratchFolder folder;
  const RunOptions here{.environment = {{"TILEPDB_CACHE", folder / "cache"}},
                        .folder = folder.path()};
  write_file(folder / "boards.txt", "1 2/0 3\n");
  ASSERT_EQ(run({"pdb-build", "--size", "2x2", "-o", "a.tpdb"}, here).code, 0);
  ASSERT_EQ(run_compare("boards.txt --run ida-star", here).code, 0);
  const std::string database = read_file(folder / "a.tpdb");
  std::filesystem::create_hard_link(folder / "boards.txt", folder / "hard");
  std::filesystem::create_symlink("a.tpdb", folder / "soft");
  std::filesystem::create_symlink("out", folder / "dangling");
  for (const char* arguments :
       {"boards.txt --csv ./boards.txt", "boards.txt --json hard", "boards.txt >> hard",
        "--html boards.txt < boards.txt", "- --summary-csv hard < boards.txt",
        "boards.txt --db a.tpdb --csv soft", "boards.txt --run a-star:db=soft --csv a.tpdb",
        "boards.txt --run ida-star --csv $(find cache -name '*.tpdb')",
        "boards.txt --csv out --html ./out", "boards.txt --csv out --html dangling"}) {
    const Outcome outcome = run_compare(arguments, here);
    EXPECT_EQ(outcome.code, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr("is the same file as")) << arguments;
  }
  EXPECT_EQ(read_file(folder / "boards.txt"), "1 2/0 3\n");
  EXPECT_EQ(read_file(folder / "a.tpdb"), database);
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
}

TEST(Compare, WarnsOfWhatNoSearchUses) {
  const ScratchFolder folder;
  const RunOptions here{.folder = folder.path()};
  ASSERT_EQ(run({"pdb-build", "--size", "2x2", "-o", "a.tpdb"}, here).code, 0);
  const auto messages = [&](const std::string& runs) {
    const Outcome outcome = run_compare("'1 2/0 3' --db a.tpdb --run " + runs, here);
    EXPECT_EQ(outcome.code, 0) << runs;
    return outcome.err;
  };
  for (const char* runs : {"a-star:manhattan", "bfs", "a-star:db=a.tpdb"}) {
    EXPECT_THAT(messages(runs), HasSubstr("no search reads --db")) << runs;
  }
  EXPECT_EQ(messages("bfs --run a-star"), "");
  EXPECT_THAT(messages("bfs:manhattan"), HasSubstr("manhattan has no effect"));
}

TEST(Compare, SaysWhenIdaStarRanOnDifferentEngines) {
  const std::string runs =
      "--size 3x3 --count 1 --run ida-star:pdb --run ida-star:manhattan --run "
      "ida-star:linear-conflict --run ida-star:pdb:weight=2 --run a-star";
  const json report = compared(runs);
  json engines;
  for (const json& summary : report["configurations"]) engines.push_back(summary["engine"]);
  EXPECT_EQ(engines, (json{"pattern", "packed", "general", "general", nullptr}));
  EXPECT_THAT(run_compare(runs).out, testing::ContainsRegex("different engines.*ran ida-star:pdb"));
  EXPECT_THAT(run_compare("'1 2/0 3' --run ida-star:misplaced --run iddfs --run a-star").out,
              testing::Not(HasSubstr("engine")));
}

TEST(Compare, CountsTheTablesInTheLeastMemory) {
  const ScratchFolder folder;
  const RunOptions here{.folder = folder.path()};
  ASSERT_EQ(run({"pdb-build", "--size", "3x3", "-o", "a.tpdb"}, here).code, 0);
  const json runs = compared(
      "'1 2 3/0 4 6/7 5 8' --db a.tpdb --run ida-star:pdb --run bfs --run "
      "ida-star:walking-distance --html report.html",
      here)["boards"][0]["runs"];
  const auto tables = [](const json& run) {
    return run["total_bytes"].get<std::uint64_t>() - run["peak_bytes"].get<std::uint64_t>();
  };
  EXPECT_EQ(tables(runs[0]), std::filesystem::file_size(folder / "a.tpdb"));
  EXPECT_EQ(tables(runs[1]), 0);
  // Walking distance's tables are measured on the heap, which sanitizers replace.
  EXPECT_TRUE(is_slow_build || tables(runs[2]) > 1000);
  const json& least = *std::min_element(
      runs.begin(), runs.end(),
      [](const json& one, const json& other) { return one["total_bytes"] < other["total_bytes"]; });
  EXPECT_THAT(read_file(folder / "report.html"),
              HasSubstr("with its tables</small></b><code>" +
                        least["configuration"].get<std::string>() + "<"));
}

TEST(Compare, ReportsWhatItTakesToRepeatIt) {
  const ScratchFolder folder;
  const RunOptions here{.folder = folder.path()};
  ASSERT_EQ(run({"pdb-build", "--size", "3x2", "-o", "a.tpdb"}, here).code, 0);
  const std::string id = Database::open(folder / "a.tpdb", {.verify = Verify::never}).info().id;
  const Outcome outcome = run_compare(
      "--db a.tpdb --goal '2 1 3/4 5 0' --count 3 --walk 9 --seed 90210 --run a-star --csv runs "
      "--summary-csv summary --json json --html html",
      here);
  for (const std::string& text :
       {outcome.out, read_file(folder / "runs"), read_file(folder / "summary"),
        read_file(folder / "json"), read_file(folder / "html")}) {
    EXPECT_THAT(text, testing::AllOf(HasSubstr(id), HasSubstr("90210")));
  }
  const json first = json::parse(read_file(folder / "json"));
  const json again = compared(first["recipe"].get<std::string>() + " --run bfs");
  EXPECT_EQ(again["boards"][2]["board"], first["boards"][2]["board"]);
  EXPECT_EQ(compared("--size 2x2 --count 1 --run bfs")["seed"], 1);
  EXPECT_EQ(compared("'1 2/0 3' --run bfs")["seed"], nullptr);
}

TEST(Compare, SolvesEachBoardForItsOwnGoal) {
  const RunOptions piped{.input = R"({"board": "1 2 3/4 5 6/0 7 8", "goal": "last"}
{"board": "1 0 2/3 4 5/6 7 8", "goal": "first"}
{"board": "1 2 3/4 5 6/0 7 8", "goal": "1 2 3/5 0 6/4 7 8"}
{"board": "1 2 3/4 5 6/7 0 8", "goal": "last"}
)"};
  const json report = compared("--run ida-star --run bfs", piped);
  std::vector<int> lengths;
  for (const json& board : report["boards"]) {
    for (const json& run : board["runs"]) lengths.push_back(run["length"]);
  }
  EXPECT_THAT(lengths, testing::ElementsAre(2, 2, 1, 1, 2, 2, 1, 1));
  EXPECT_EQ(report["boards"][1]["goal"], (json{0, 1, 2, 3, 4, 5, 6, 7, 8}));
}

TEST(Compare, TakesPairsAndPassesOnTheReadersWarnings) {
  const RunOptions piped{.input = "1 2 0/3 4 5\n0 1 2/3 4 5\n"};
  const json report = compared("--pairs --run bfs", piped);
  EXPECT_EQ(report["boards"][0]["goal"], (json{0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(report["boards"][0]["distance"], 2);
  EXPECT_THAT(run_compare("--run bfs", piped).err, testing::ContainsRegex("warning: .*--pairs"));
}

TEST(Compare, ReadsTheLargestNumberAsTheBlank) {
  const json report = compared("--blank 8 '0 1 2/3 4 5/8 6 7' --run bfs");
  EXPECT_EQ(report["boards"][0]["board"], (json{1, 2, 3, 4, 5, 6, 0, 7, 8}));
  EXPECT_EQ(report["boards"][0]["distance"], 2);
  EXPECT_EQ(run_compare("--blank 5 '1 2 3/4 5 6/9 7 8' --run bfs").code, 2);
  EXPECT_THAT(run_compare("--blank 9 --size 3x3 --count 1").err, HasSubstr("leave them out"));
}

TEST(Compare, KeepsIdsAsText) {
  const ScratchFolder folder;
  const std::vector<std::string> ids{"run 7", "=cmd()", "<b>", ">=5 us", "größe"};
  RunOptions piped{.folder = folder.path()};
  for (const std::string& id : ids)
    piped.input += json{{"id", id}, {"board", "1 2/0 3"}}.dump() + "\n";
  const Outcome outcome = run_compare("--run bfs --csv csv --html html --json json", piped);
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  for (const char* row : {"\nrun 7   1 2", "\n=cmd()  1 2", "\n<b>     1 2", "\ngröße   1 2"}) {
    EXPECT_THAT(outcome.out, HasSubstr(row));
  }
  EXPECT_THAT(read_file(folder / "csv"),
              testing::AllOf(HasSubstr("\nrun 7,"), HasSubstr("\n'=cmd(),")));
  EXPECT_THAT(read_file(folder / "html"),
              testing::AllOf(HasSubstr(">&#60;b&#62;</span>"), HasSubstr(">&#62;=5 us</span>")));
  const json report = json::parse(read_file(folder / "json"));
  for (std::size_t index = 0; index < ids.size(); ++index)
    EXPECT_EQ(report["boards"][index]["id"], ids[index]);
}

TEST(Compare, AppendsToRedirectedStandardOutput) {
  const ScratchFolder folder;
  write_file(folder / "log", "earlier\n");
  run_compare("'1 2/0 3' --run bfs --csv /dev/stdout >> log", {.folder = folder.path()});
  EXPECT_THAT(read_file(folder / "log"), testing::StartsWith("earlier\nid,board,"));
}

TEST(Compare, CtrlCKeepsTheFinishedRuns) {
  Process process({"pdb-lab", "compare", "--size", "4x4", "--count", "1000", "--run", "iddfs",
                   "--timeout", "0.1", "--json", "-"});
  process.wait_for_err("board ");
  process.signal(SIGINT);
  const Outcome outcome = process.finish();
  EXPECT_EQ(outcome.code, 4);
  const json report = json::parse(outcome.out);
  EXPECT_EQ(report["stopped"], true);
  EXPECT_GT(report["configurations"][0]["timeouts"], 0);
  EXPECT_GT(report["configurations"][0]["not_run"], 0);
}

}  // namespace
}  // namespace tilepdb::test
