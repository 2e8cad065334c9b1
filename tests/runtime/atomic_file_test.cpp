#include "disk/atomic_file.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <thread>

#include "support/scratch_folder.hpp"
#include "support/surroundings.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::test {
namespace {

using detail::AtomicFile;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class AtomicFileTest : public testing::TestWithParam<AtomicFile::Staging> {
 protected:
  AtomicFileTest() { write_file(target, "old"); }

  static void write(AtomicFile& file, std::uint64_t offset, std::string_view text) {
    file.write(offset, std::as_bytes(std::span(text)));
  }
  static void replace(const std::filesystem::path& path, std::string_view text) {
    AtomicFile file(path, GetParam());
    write(file, 0, text);
    file.commit();
  }

  ScratchFolder folder;
  std::filesystem::path target = folder / "a.tpdb";
};

INSTANTIATE_TEST_SUITE_P(Stagings, AtomicFileTest,
                         testing::Values(AtomicFile::Staging::unnamed,
                                         AtomicFile::Staging::hidden));

TEST_P(AtomicFileTest, ReplacesTheTargetOnlyOnCommit) {
  AtomicFile file(target, GetParam());
  file.resize(6);
  write(file, 2, "new");
  const std::string expected("\0\0new\0", 6);
  EXPECT_EQ(read_file(file.staged_path()), expected);
  EXPECT_EQ(read_file(target), "old");
  file.commit();
  EXPECT_EQ(read_file(target), expected);
  EXPECT_THAT(names_in(folder.path()), ElementsAre("a.tpdb"));
}

TEST_P(AtomicFileTest, LeavesNothingWhenDropped) {
  {
    AtomicFile file(target, GetParam());
    write(file, 0, "new");
  }
  EXPECT_EQ(read_file(target), "old");
  EXPECT_THAT(names_in(folder.path()), ElementsAre("a.tpdb"));
}

TEST_P(AtomicFileTest, LeftoversOfKilledWritersDoNotPileUp) {
  for (int round = 0; round < 3; ++round) {
    EXPECT_EXIT(
        {
          AtomicFile file(target, GetParam());
          write(file, 0, "new");
          std::raise(SIGKILL);
        },
        testing::KilledBySignal(SIGKILL), "");
    EXPECT_EQ(read_file(target), "old");
    EXPECT_LE(names_in(folder.path()).size(), 2);
  }
  replace(folder / "b.tpdb", "other");
  EXPECT_THAT(names_in(folder.path()), ElementsAre("a.tpdb", "b.tpdb"));
}

TEST_P(AtomicFileTest, SparesLiveWritersAndOtherFiles) {
  write_file(folder / "notes.partial", "mine");
  AtomicFile first(target, GetParam());
  write(first, 0, "first");
  replace(target, "second");
  first.commit();
  EXPECT_EQ(read_file(target), "first");
  EXPECT_THAT(names_in(folder.path()), ElementsAre("a.tpdb", "notes.partial"));
}

// Where locks are local, another machine's live file looks like this one: there, and not locked.
TEST_P(AtomicFileTest, SparesAnotherMachinesFileForAWeek) {
  const auto foreign = folder / ".tilepdb-0123456789abcdef-0123456789abcdef.partial";
  write_file(foreign, "half");
  const auto now = std::filesystem::last_write_time(foreign);
  std::filesystem::last_write_time(foreign, now - std::chrono::days(6));
  replace(target, "new");
  EXPECT_EQ(read_file(foreign), "half");
  std::filesystem::last_write_time(foreign, now - std::chrono::days(8));
  replace(target, "new");
  EXPECT_THAT(names_in(folder.path()), ElementsAre("a.tpdb"));
}

// Label: threads
TEST_P(AtomicFileTest, ThreadsWriteAndReadFarApart) {
  constexpr std::uint64_t stride = 3'000'000'000;
  AtomicFile file(target, GetParam());
  file.resize(4 * stride);
  {
    std::vector<std::jthread> threads;
    for (const int index : {0, 1, 2, 3}) {
      threads.emplace_back([&file, index] { write(file, index * stride, std::to_string(index)); });
    }
  }
  for (const int index : {0, 1, 2, 3}) {
    std::string text = "??";
    file.read(index * stride, std::as_writable_bytes(std::span(text)));
    EXPECT_EQ(text, std::to_string(index) + '\0');
  }
}

TEST_P(AtomicFileTest, WritesThroughALinkAndKeepsPermissions) {
  using std::filesystem::perms;
  std::filesystem::permissions(target, perms::owner_read | perms::owner_write);
  std::filesystem::create_symlink("a.tpdb", folder / "link");
  replace(folder / "link", "new");
  EXPECT_TRUE(std::filesystem::is_symlink(folder / "link"));
  EXPECT_EQ(read_file(target), "new");
  EXPECT_EQ(std::filesystem::status(target).permissions(), perms::owner_read | perms::owner_write);
}

TEST_P(AtomicFileTest, KeepsTheOwnerAndGroup) {
  if (chown(target.c_str(), 1234, 5678) != 0) GTEST_SKIP() << "giving a file away takes root";
  replace(target, "new");
  struct stat status {};
  ASSERT_EQ(stat(target.c_str(), &status), 0);
  EXPECT_EQ(status.st_uid, 1234);
  EXPECT_EQ(status.st_gid, 5678);
}

TEST_P(AtomicFileTest, RefusesAReadOnlyTargetAtOnce) {
  ASSERT_EQ(chmod(target.c_str(), 0444), 0);
  EXPECT_THAT([&] { AtomicFile file(target, GetParam()); },
              ThrowsMessage<InputError>(HasSubstr("it is read-only")));
}

TEST_P(AtomicFileTest, TakesTheLongestName) {
  const auto path = folder / std::string(255, 'n');
  replace(path, "new");
  EXPECT_EQ(read_file(path), "new");
}

TEST_P(AtomicFileTest, RefusesABadTargetAtOnce) {
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  std::filesystem::create_symlink("loop", folder / "loop");
  const std::vector<std::pair<std::filesystem::path, std::string>> cases{
      {folder.path(), "is a folder"},           {folder / "pipe", "a pipe"},
      {folder / "none/a", "does not exist"},    {folder / "none/", "does not exist"},
      {target / "a", "Not a directory"},        {folder / "loop", "symbolic links"},
      {folder / std::string(256, 'n'), "long"}, {"", "empty"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { AtomicFile file(bad.first, GetParam()); },
                ThrowsMessage<InputError>(HasSubstr(bad.second)));
  }
}

TEST_P(AtomicFileTest, RefusesAStreamThatLeadsToAFile) {
  const detail::Descriptor log(open(target.c_str(), O_WRONLY | O_APPEND));
  EXPECT_THAT([&] { AtomicFile file("/dev/fd/" + std::to_string(log.get()), GetParam()); },
              ThrowsMessage<InputError>(HasSubstr("open stream")));
}

TEST_P(AtomicFileTest, RefusesAnUnwritableFolderAtOnce) {
  const ReadOnlyFolder read_only(folder.path());
  EXPECT_THAT([&] { AtomicFile file(target, GetParam()); },
              ThrowsMessage<InputError>(HasSubstr("Permission denied")));
}

TEST_P(AtomicFileTest, ReportsAFullDisk) {
  AtomicFile file(target, GetParam());
  EXPECT_THAT([&] { file.require_space(std::uint64_t{1} << 62); },
              ThrowsMessage<LimitError>(HasSubstr("4.61 EB")));
  const ResourceLimit limit(RLIMIT_FSIZE, 100'000);
  EXPECT_NO_THROW(write(file, 99'997, "new"));
  EXPECT_THROW(write(file, 99'998, "new"), LimitError);
  EXPECT_THROW(file.resize(100'001), LimitError);
}

}  // namespace
}  // namespace tilepdb::test
