// Full disks, mounted files and limits on memory.

#include <fmt/format.h>

#include "support/built.hpp"
#include "support/file_test.hpp"

namespace tilepdb::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

/// Runs scripts with mounts of their own.
class Mounts : public FileTest {
 protected:
  void SetUp() override {
    if (script("mkdir probe && mount -t tmpfs none probe").code != 0) {
      GTEST_SKIP() << "this system allows no private mounts";
    }
  }

  Outcome script(const std::string& text) const {
    return run_here({"sh", "-c", "exec unshare -Urm sh -c \"$0\"", text});
  }
};

TEST_F(Mounts, AFullCacheGivesADatabaseForOneRun) {
  // With the temporary folder on the same disk, that leaves only memory.
  for (const char* temporary : {".", "full"}) {
    for (const char* database : {"--heuristic pdb", "--db a.tpdb.zst"}) {
      const Outcome outcome = script(
          fmt::format("mkdir -p full && mount -t tmpfs -o size=16k none full && "
                      "TILEPDB_CACHE=full TMPDIR={} pdb-solve {} '{}' && find full -name '*.tpdb'",
                      temporary, database, board_text));
      EXPECT_EQ(outcome.code, 0) << outcome.err;
      EXPECT_THAT(outcome.out, AllOf(HasSubstr("31 moves"), Not(HasSubstr("full/"))));
      EXPECT_THAT(outcome.err, HasSubstr("this run only"));
    }
  }
}

using FileLimit = FileTest;

TEST_F(FileLimit, PromisesNoDatabaseThatItThenCannotWrite) {
  for (const char* database : {"--heuristic pdb", "--db a.tpdb.zst"}) {
    const Outcome outcome =
        run_here({"sh", "-c", fmt::format("ulimit -f 8; pdb-solve {} '{}'", database, board_text)});
    EXPECT_EQ(outcome.code, 4);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("ulimit -f"), Not(HasSubstr("this run only"))));
  }
}

TEST_F(Mounts, AMountedTargetIsRefusedBeforeTheWork) {
  const Outcome outcome = script(
      "touch out.tpdb && mount --bind a.tpdb out.tpdb && pdb-build --size 3x3 --dry-run -o "
      "out.tpdb");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Mount its folder instead"));
}

using AddressSpace = FileTest;

TEST_F(AddressSpace, EachRefusalNamesTheLimitAndTheNeed) {
  if (is_slow_build) GTEST_SKIP() << "a sanitizer cannot start under such a limit";
  write_file(bad, "");
  std::filesystem::resize_file(bad, 500'000'000);
  for (const std::string command :
       {"pdb-file inspect bad.tpdb", "pdb-build --size 4x4 -o out.tpdb",
        "pdb-build --size 4x4 --dry-run", "ulimit -s 200000 && pdb-file verify a.tpdb"}) {
    const Outcome outcome = run_here({"sh", "-c", "ulimit -v 100000 && " + command});
    EXPECT_EQ(outcome.code, 4) << command;
    EXPECT_THAT(outcome.err, ContainsRegex("\\(ulimit -v\\) is 102 MB, and at least [0-9]+ MB"));
  }
}

}  // namespace
}  // namespace tilepdb::test
