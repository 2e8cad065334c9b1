#include "machine/huge_pages.hpp"

#include <gtest/gtest.h>
#include <sys/prctl.h>

#include "support/scratch_folder.hpp"
#include "support/surroundings.hpp"

namespace tilepdb::test {
namespace {

TEST(HugePages, AreJudgedForTheMappingThatHoldsTheAddress) {
  const ScratchFolder folder;
  write_file(folder / "smaps",
             "1000-2000 r--s 00000000 fe:00 11   /data/7-8.tpdb\n"
             "Rss:             8192 kB\nAnonHugePages:      0 kB\nFilePmdMapped:   8000 kB\n"
             "2000-a000 r--s 00000000 fe:00 12   /data/half.tpdb\n"
             "Rss:             8192 kB\nFilePmdMapped:   4096 kB\nVmFlags: rd mr me\n"
             "b000-c000 rw-p 00000000 00:00 0\n"
             "Rss:             2048 kB\nAnonHugePages:   2048 kB\nFilePmdMapped:      0 kB\n");
  const auto is_huge = [&](std::uintptr_t address, const std::string& name = "smaps") {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it is only compared.
    return detail::is_in_huge_pages(reinterpret_cast<const void*>(address), folder / name);
  };
  EXPECT_TRUE(is_huge(0x1fff));
  EXPECT_FALSE(is_huge(0x2000));
  EXPECT_FALSE(is_huge(0xa000));
  EXPECT_TRUE(is_huge(0xb000));
  EXPECT_FALSE(is_huge(0x1000, "missing"));
}

TEST(HugePages, AreThereOnlyIfTheKernelOffersThem) {
  const int was_disabled = prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0);
  prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0);
  const ScratchFolder folder;
  const auto has_them_with = [&](const std::string& name, const std::string& setting) {
    write_file(folder / name, setting + "\n");
    return detail::has_huge_pages(folder.path());
  };
  EXPECT_FALSE(detail::has_huge_pages(folder.path()));
  EXPECT_TRUE(has_them_with("enabled", "[always] madvise never"));
  EXPECT_FALSE(has_them_with("enabled", "always madvise [never]"));

  std::filesystem::create_directory(folder / "hugepages-2048kB");
  EXPECT_TRUE(has_them_with("hugepages-2048kB/enabled", "always inherit [madvise] never"));
  EXPECT_FALSE(has_them_with("hugepages-2048kB/enabled", "always [inherit] madvise never"));
  EXPECT_TRUE(has_them_with("enabled", "always [madvise] never"));
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  EXPECT_FALSE(detail::has_huge_pages(folder.path()));
  prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0);
  EXPECT_FALSE(has_them_with("hugepages-2048kB/enabled", "always inherit madvise [never]"));
  prctl(PR_SET_THP_DISABLE, was_disabled, 0, 0, 0);
}

}  // namespace
}  // namespace tilepdb::test
