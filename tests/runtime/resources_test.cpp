#include "machine/resources.hpp"

#include <gtest/gtest.h>

#include "machine/control_groups.hpp"
#include "support/scratch_folder.hpp"
#include "support/surroundings.hpp"

namespace tilepdb::test {
namespace {

/// A mock of /proc and /sys.
class ControlGroups : public testing::Test {
 protected:
  void put(const std::string& name, const std::string& content) {
    std::filesystem::create_directories((root / name).parent_path());
    write_file(root / name, content + "\n");
  }
  auto memory() const { return detail::control_group_memory(root.path()); }
  auto cores() const { return detail::control_group_cores(root.path()); }

  ScratchFolder root;
};

TEST_F(ControlGroups, NoGroupsMeanNoLimits) {
  EXPECT_EQ(memory(), std::nullopt);
  EXPECT_EQ(cores(), std::nullopt);
}

TEST_F(ControlGroups, Version2TakesTheTightestAncestor) {
  put("proc/self/cgroup", "0::/jobs/job:7/step");
  put("proc/self/mountinfo", "30 22 0:26 / /my\\040groups rw shared:4 - cgroup2 cgroup2 rw");
  put("my groups/jobs/job:7/step/memory.max", "max");
  put("my groups/jobs/job:7/step/cpu.max", "max 100000");
  EXPECT_EQ(memory(), std::nullopt);
  EXPECT_EQ(cores(), std::nullopt);

  put("my groups/jobs/job:7/memory.max", "1000");
  put("my groups/jobs/job:7/memory.current", "900");
  put("my groups/jobs/job:7/memory.stat",
      "file 700\nshmem 200\ninactive_file 300\nactive_file 200");
  put("my groups/jobs/cpu.max", "250000 100000");
  EXPECT_EQ(memory(), 600);
  EXPECT_EQ(cores(), 3);

  put("my groups/jobs/memory.high", "5000");
  put("my groups/jobs/memory.current", "4900");
  EXPECT_EQ(memory(), 100);
  put("my groups/jobs/memory.current", "5001");
  EXPECT_EQ(memory(), 0);
}

TEST_F(ControlGroups, Version1InAContainerSeesOnlyItsSubtree) {
  put("proc/self/cgroup",
      "4:memory:/docker/abc/inner\n3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n0::/");
  put("proc/self/mountinfo",
      "35 31 0:32 /docker/abc /sys/memory rw - cgroup cgroup rw,memory\n"
      "36 31 0:32 /docker/other /sys/other rw - cgroup cgroup rw,memory\n"
      "37 31 0:33 /docker/abc /sys/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
      "38 31 0:34 / /sys/unified rw - cgroup2 cgroup2 rw");
  put("sys/other/memory.limit_in_bytes", "1");
  put("sys/memory/memory.limit_in_bytes", "9223372036854771712");
  put("sys/memory/memory.stat", "hierarchical_memory_limit 4000");
  put("sys/cpu/cpu.cfs_quota_us", "-1");
  put("sys/cpu/cpu.cfs_period_us", "100000");
  EXPECT_EQ(memory(), 4000);
  EXPECT_EQ(cores(), std::nullopt);

  put("sys/memory/inner/memory.limit_in_bytes", "2000");
  put("sys/memory/inner/memory.usage_in_bytes", "1500");
  put("sys/memory/inner/memory.stat",
      "active_file 1\ntotal_inactive_file 600\ntotal_active_file 400");
  put("sys/cpu/cpu.cfs_quota_us", "50000");
  EXPECT_EQ(memory(), 1500);
  EXPECT_EQ(cores(), 1);
}

TEST(Resources, MemoryRespectsTheAddressSpaceLimit) {
  constexpr std::uint64_t allowance = 50'000'000;
  const std::uint64_t used = detail::keyed_number("/proc/self/status", "VmSize:").value() * 1024;
  const ResourceLimit limit(RLIMIT_AS, used + allowance);
  EXPECT_NEAR(detail::available_memory(), allowance, allowance / 10.0);
}

TEST(Resources, AShortageNamesTheLimitAndWhatItMustBe) {
  const std::uint64_t used = detail::keyed_number("/proc/self/status", "VmSize:").value() * 1024;
  const ResourceLimit limit(RLIMIT_AS, used + 50'000'000);
  const std::string message = detail::memory_shortage(80'000'000);
  const std::string advice = "Raise it to ulimit -v ";
  ASSERT_NE(message.find(advice), std::string::npos) << message;
  EXPECT_NEAR(std::stod(message.substr(message.find(advice) + advice.size())) * 1024,
              used + 80'000'000, 5'000'000);
}

// Label: threads
TEST(Resources, SearchesSideBySideDivideTheMemoryByTheirThreads) {
  const detail::MemoryShare first(1);
  EXPECT_EQ(first.fraction(), 1);
  {
    const detail::MemoryShare second(3);
    EXPECT_EQ(first.fraction(), 0.25);
    EXPECT_EQ(second.fraction(), 0.75);
  }
  EXPECT_EQ(first.fraction(), 1);
}

TEST(Resources, MappedFilesAreNotFreeForNodes) {
  ScratchFolder root;
  std::filesystem::create_directories(root / "proc/self");
  write_file(root / "proc/meminfo", "MemFree: 1 kB\nMemAvailable: 5000 kB\n");
  write_file(root / "proc/self/status", "RssAnon: 7 kB\nRssFile: 3000 kB\n");
  EXPECT_EQ(detail::memory_for_nodes(root.path().c_str()), 2000 * 1024);
  write_file(root / "proc/self/status", "RssFile: 6000 kB\n");
  EXPECT_EQ(detail::memory_for_nodes(root.path().c_str()), 0);
}

// Label: threads
TEST(Resources, ARequestedThreadCountIsKept) {
  EXPECT_EQ(detail::thread_count(97), 97);
  EXPECT_GE(detail::thread_count(0), 1);
}

}  // namespace
}  // namespace tilepdb::test
