#include <gmock/gmock.h>

#include <csignal>

#include "common/text.hpp"
#include "support/process.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::test {

using testing::ContainsRegex;
using testing::HasSubstr;

class PdbBuild : public testing::Test {
 protected:
  Outcome shell(const std::string& command) const {
    return run({"sh", "-c", command}, {.folder = folder.path()});
  }

  Spec built(const std::string& options) const {
    const Outcome outcome = shell("pdb-build -o out.tpdb " + options);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    return describe(folder / "out.tpdb").spec;
  }

  void expect_refusal(const std::string& options, int code, const std::string& cause) const {
    const Outcome outcome = shell("pdb-build " + options);
    EXPECT_EQ(outcome.code, code) << options;
    EXPECT_THAT(outcome.err, ContainsRegex("^pdb-build: [^\n]*" + cause + "[^\n]*\n$")) << options;
    EXPECT_TRUE(std::filesystem::is_empty(folder.path())) << options;
  }

  // A build that takes long enough to show progress on any machine, and is then interrupted.
  std::vector<std::string> long_build() const {
    return {"pdb-build", "--size", "5x5", "--pattern",        "1-7",
            "--threads", "1",      "-o",  folder / "out.tpdb"};
  }

  ScratchFolder folder;
};

TEST_F(PdbBuild, BuildsWhatWasAskedFor) {
  EXPECT_EQ(built("--size 3x3").partitions, default_spec(Board::blank_last({3, 3})).partitions);
  EXPECT_EQ(built("--size 3x2 --goal '1 0 2/3 4 5' --kind full").goal,
            Board({3, 2}, {1, 0, 2, 3, 4, 5}));
  EXPECT_EQ(built("--size 3x3 --preset fringe").kind, Kind::non_additive);
  EXPECT_EQ(built("--size 3x3 --pattern 1-3,5 --pattern '7, 8' --classic --encoding nibble"),
            (Spec{Board::blank_last({3, 3}),
                  {{{1, 2, 3, 5}, {7, 8}}},
                  Kind::disjoint,
                  true,
                  Encoding::nibble}));
  EXPECT_EQ(built("--size 3x3 --partition 1,2+3,4 --partition 5-8").partitions,
            (std::vector<Partition>{{{1, 2}, {3, 4}}, {{5, 6, 7, 8}}}));
}

TEST_F(PdbBuild, ReadsAPresetFile) {
  write_file(folder / "mine", "a a b\na . b\n");
  EXPECT_EQ(built("--size 3x2 --goal '1 2 3/4 0 5' --preset mine").partitions,
            (std::vector<Partition>{{{1, 2, 4}, {3, 5}}}));
}

// Label: threads
TEST_F(PdbBuild, AnOutputIsNeitherThePresetNorTheCheckpoint) {
  write_file(folder / "mine", "a a b\na b .\n");
  ASSERT_EQ(shell("ln mine hard && ln -s mine soft && ln -s new dangling && mkdir sub").code, 0);
  for (const std::string options :
       {"-o mine", "-o hard", "-o soft", "-o sub/../mine", "-o x --checkpoint ./hard",
        "-o new --checkpoint sub/../new", "-o dangling --checkpoint new", "-o x >>mine"}) {
    const Outcome outcome = shell("pdb-build --size 3x2 --preset mine " + options);
    EXPECT_EQ(outcome.code, 2) << options;
    EXPECT_THAT(outcome.err, HasSubstr("is the same file as")) << options;
  }
  EXPECT_EQ(shell("cat mine; ls").out, "a a b\na b .\ndangling\nhard\nmine\nsoft\nsub\n");
}

TEST_F(PdbBuild, ResumesWhatWasTheDefaultInTheFirstRelease) {
  const Spec earlier{Board::blank_last({4, 2}), {{{3, 4, 7}, {2, 6}, {1, 5}}}};
  ASSERT_NE(default_spec(earlier.goal).partitions, earlier.partitions);
  std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(build(earlier, folder / "out.tpdb",
                     {.control = {.stop = stop.get_token()}, .checkpoint = folder / "saved"}),
               LimitError);
  EXPECT_EQ(shell("pdb-build --size 4x2 --pattern 1 --checkpoint saved -o out.tpdb").code, 2);
  EXPECT_EQ(built("--size 4x2 --checkpoint saved").partitions, earlier.partitions);
}

TEST_F(PdbBuild, TheRebuildCommandGivesTheSameBytes) {
  for (const char* options :
       {"--size 3x3", "--size 3x3 --goal snail --preset 3-3-2 --classic",
        "--size 4x2 --encoding byte", "--size 3x3 --kind non-additive --goal first",
        "--size 2x3 --kind full --goal '1 2/0 3/4 5'",
        "--size 3x3 --kind non-additive --pattern 3,2,1 --pattern 2,3,4",
        "--size 3x3 --partition 8,7+1 --partition 1,2+3 --encoding nibble"}) {
    const std::string command = tools::rebuild_command(built(options), "it's again.tpdb");
    ASSERT_EQ(shell(command).code, 0) << command;
    EXPECT_EQ(describe(folder / "it's again.tpdb").id, describe(folder / "out.tpdb").id) << command;
  }
}

TEST_F(PdbBuild, PacksANameThatEndsInZst) {
  ASSERT_EQ(shell("pdb-build --size 3x3 -o a.tpdb && pdb-build --size 3x3 -o b.tpdb.zst").code, 0);
  EXPECT_EQ(shell("zstd -dc b.tpdb.zst | cmp - a.tpdb").code, 0);
}

TEST_F(PdbBuild, ADryRunGivesTheFiguresAndWritesNothing) {
  const Outcome outcome =
      shell("pdb-build --size 5x5 --goal first --pattern 1,2,5-7,12 --dry-run -o x");
  EXPECT_EQ(outcome.code, 0);
  EXPECT_THAT(outcome.out,
              ContainsRegex("entries +181,008,000\ndisk +[0-9.]+ MB\nmemory +[0-9.]+ MB"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(PdbBuild, ADryRunChecksTheTarget) {
  const Outcome outcome = shell("ulimit -f 1000; pdb-build --size 4x4 --dry-run -o x");
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.out, ContainsRegex("disk +[0-9]+ MB"));
  EXPECT_THAT(outcome.err, HasSubstr("cannot write x"));
  expect_refusal("--size 3x3 --dry-run -o missing/x >/dev/null", 2, "does not exist");
}

TEST_F(PdbBuild, ListsThePresets) {
  const std::string listing = shell("pdb-build --list-presets").out;
  for (const char* row :
       {"3x3 +4-4 \\*", "3x3 +3-3-2", "3x3 +2-2-2-2", "3x3 +fringe", "4x4 +5-5-5", "4x4 +6-6-3",
        "4x4 +7-8 \\*", "4x4 +fringe", "5x5 +6-6-6-6", "5x5 +seven"}) {
    EXPECT_THAT(listing, ContainsRegex(std::string(row) + "[^\n]* [kMG]B "));
  }
  EXPECT_THAT(shell("pdb-build --list-presets --size 3x3").out, testing::Not(HasSubstr("4x4")));
}

TEST_F(PdbBuild, BadArgumentsGetOneLine) {
  expect_refusal("-o x", 2, "--size 4x4");
  expect_refusal("--size 3x3", 2, "-o puzzle.tpdb");
  expect_refusal("--size 9x9 -o x", 2, "64 cells");
  expect_refusal("--size 3x3 -o x --pattern 1,2 --pattern 2,3", 2, "tile 2");
  expect_refusal("--size 3x3 -o x --pattern 1,9", 2, "tile 9");
  expect_refusal("--size 3x3 -o x --pattern 3-1", 2, "not a list of tiles");
  expect_refusal("--size 3x3 -o x --preset 7-8", 2, "it has 2-2-2-2, 3-3-2");
  expect_refusal("--size 3x3 -o x --preset gone.txt", 2, "cannot read the preset gone.txt");
  expect_refusal("--size 3x3 -o x --preset 4-4 --kind full", 2, "leaving out --kind");
  expect_refusal("--size 3x3 -o x --preset 4-4 --pattern 1", 2, "do not go together");
  expect_refusal("--size 3x3 -o x --classic --encoding bit", 2, "encoding");
  expect_refusal("--size 3x3 -o x --goal '1 2 3/4 5 6/7 7 0'", 2, "--goal: .*twice");
  expect_refusal("--size 3x3 -o x --threads -1", 2, "--threads");
  expect_refusal("--size 5x5 -o missing/x", 2, "missing");
}

TEST_F(PdbBuild, AJobThatCannotFitIsRefusedWithItsFigures) {
  expect_refusal("--size 4x4 -o x --memory 10MB", 4, "need [0-9.]+ MB of memory.* 10 MB");
  expect_refusal("--size 5x5 -o x --pattern 1-12", 4, "need [0-9.]+ [TP]B of memory");
  expect_refusal("--size 8x8 -o x --pattern 1-40", 4, "over 18 EB");
  expect_refusal("--size 8x8 --pattern 1-40 --dry-run", 4, "would not fit");
}

TEST_F(PdbBuild, AFailureToPrintIsAnError) {
  expect_refusal("--list-presets >/dev/full", 4, "standard output");
}

// Label: threads
TEST_F(PdbBuild, ShowsProgressAndStopsWithoutHarm) {
  write_file(folder / "out.tpdb", "old");
  for (const bool terminal : {false, true}) {
    Process process(long_build(), {.terminal = terminal});
    if (terminal) {
      EXPECT_THAT(process.wait_for_out("%"), ContainsRegex("\r\\[[#.]{20}\\] [0-9]+%"));
    } else {
      EXPECT_THAT(process.wait_for_err("\n"), ContainsRegex("^[^\r\x1b]*: [0-9]+%"));
    }
    process.signal(terminal ? SIGINT : SIGTERM);
    EXPECT_EQ(process.finish().code, 4);
    EXPECT_EQ(shell("ls -A; cat out.tpdb").out, "out.tpdb\nold");
  }
}

TEST_F(PdbBuild, HasAVersionAndHelpWithExamples) {
  EXPECT_THAT(shell("pdb-build --version").out,
              ContainsRegex("^pdb-build [0-9]+\\.[0-9]+\\.[0-9]+\n$"));
  EXPECT_THAT(shell("pdb-build --help").out, HasSubstr("\n  pdb-build --size 4x4 -o 15.tpdb\n"));
}

TEST_F(PdbBuild, TunesAPresetThatItThenBuilds) {
  expect_refusal("--size 3x3 --tune --classic", 2, "--classic");
  expect_refusal("--size 3x3 --seed 2 -o refused.tpdb", 2, "--tune");
  expect_refusal("--size 4x4 --tune --memory 1kB", 4, "--memory");

  const std::string tune = "pdb-build --size 3x3 --goal first --tune --memory 100kB --seed 4";
  ASSERT_EQ(shell(tune + " -o mine.txt").code, 0);
  const Spec from_file = built("--size 3x3 --goal first --preset mine.txt");
  EXPECT_LE(std::filesystem::file_size(folder / "out.tpdb"), 100'000U);
  EXPECT_EQ(shell(tune + " | cmp - mine.txt").code, 0);
  ASSERT_EQ(shell(tune + " -o both.tpdb > printed.txt").code, 0);
  EXPECT_EQ(describe(folder / "both.tpdb").spec, from_file);
  EXPECT_EQ(built("--size 3x3 --goal first --preset printed.txt"), from_file);
}

}  // namespace tilepdb::test
