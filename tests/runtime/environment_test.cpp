#include <gmock/gmock.h>

#include <cstdlib>

#include "support/process.hpp"
#include "tilepdb/cache.hpp"

namespace tilepdb::test {
namespace {

const std::vector<std::string> variables_that_are_read{
    "TILEPDB_CACHE", "XDG_CACHE_HOME", "TERM", "NO_COLOR", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};

TEST(TestEnvironment, IsClean) {
  for (const std::string& name : variables_that_are_read) {
    EXPECT_EQ(std::getenv(name.c_str()), nullptr) << name;
  }
  EXPECT_THAT(cache_folder().string(), testing::ContainsRegex("/tilepdb-test-....../.cache/"));
}

TEST(TestEnvironment, OwesNothingToTheCaller) {
  RunOptions options{.environment = {{"HOME", "/callers"}}};
  for (const std::string& name : variables_that_are_read) options.environment[name] = "/callers";
  const Outcome outcome = run(
      {std::filesystem::read_symlink("/proc/self/exe"), "--gtest_filter=TestEnvironment.IsClean"},
      options);
  EXPECT_THAT(outcome.out, testing::HasSubstr("[  PASSED  ] 1 test."));
}

}  // namespace
}  // namespace tilepdb::test
