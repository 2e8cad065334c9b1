#include "tilepdb/cache.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "cache/cache_folder.hpp"
#include "cache/verification_record.hpp"
#include "support/scratch_folder.hpp"
#include "support/surroundings.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::test {
namespace {

using detail::FileStamp;

class Cache : public testing::Test {
 protected:
  FileStamp settled_file(const std::string& content) {
    write_file(file, content);
    let_settle(file);
    return FileStamp::of(file);
  }

  ScratchFolder cache;
  EnvironmentSetting setting{"TILEPDB_CACHE", cache.path()};
  std::filesystem::path file = cache / "mine.tpdb";
};

TEST_F(Cache, FolderFollowsTheEnvironment) {
  const EnvironmentSetting home("HOME", "/home/me");
  const EnvironmentSetting absolute("XDG_CACHE_HOME", "/xdg");
  EXPECT_EQ(cache_folder(), cache.path());
  const EnvironmentSetting empty("TILEPDB_CACHE", "");
  EXPECT_EQ(cache_folder(), "/xdg/tilepdb");
  const EnvironmentSetting relative("XDG_CACHE_HOME", "xdg");
  EXPECT_EQ(cache_folder(), "/home/me/.cache/tilepdb");
}

TEST_F(Cache, OneThatCannotBeReadIsNotEmpty) {
  using std::filesystem::perms;
  EXPECT_TRUE(cached_databases().empty());
  std::filesystem::create_directory(cache / "built");
  write_file(cache / "built/some.tpdb", "");
  for (const perms allowed : {perms::none, perms::owner_read | perms::others_read}) {
    permissions(cache / "built", allowed);
    const ReadOnlyFolder not_as_root(cache.path());
    EXPECT_THROW(cached_databases(), InputError);
    EXPECT_THROW(clear_cache(), InputError);
  }
  permissions(cache / "built", perms::owner_all);
  EXPECT_EQ(cached_databases().size(), 1U);
}

TEST_F(Cache, NewFoldersArePrivateUnlessTheCacheIsShared) {
  using std::filesystem::perms;
  const auto mode = [&](const char* name) {
    return std::filesystem::status(cache / name).permissions();
  };
  const mode_t mask = umask(022);
  const detail::CacheLock in_new(cache / "xdg/tilepdb/built/a.tpdb");
  std::filesystem::create_directory(cache / "shared");
  const detail::CacheLock in_shared(cache / "shared/built/a.tpdb");
  umask(mask);
  for (const char* name : {"xdg", "xdg/tilepdb", "xdg/tilepdb/built"}) {
    EXPECT_EQ(mode(name), perms::owner_all) << name;
  }
  EXPECT_EQ(mode("shared/built"), perms{0755});
}

TEST_F(Cache, ClearingSparesTheUsersFiles) {
  const FileStamp stamp = settled_file("mine");
  detail::remember_verified(stamp, "ab");
  std::filesystem::create_directory(cache / "built");
  write_file(cache / "built/4x4.tpdb", "");
  write_file(cache / "built/notes.txt", "");
  EXPECT_THAT(cached_databases(), testing::ElementsAre(cache / "built/4x4.tpdb"));
  clear_cache();
  EXPECT_THAT(names_in(cache / "built"), testing::ElementsAre("notes.txt"));
  EXPECT_EQ(read_file(file), "mine");
  EXPECT_FALSE(detail::was_verified(stamp, "ab"));
}

TEST_F(Cache, ARecordHoldsForOneStateOfOneFile) {
  const FileStamp stamp = settled_file("one");
  const auto modified = std::filesystem::last_write_time(file);
  EXPECT_FALSE(detail::was_verified(stamp, "ab"));
  detail::remember_verified(stamp, "ab");
  EXPECT_TRUE(detail::was_verified(FileStamp::of(file), "ab"));
  EXPECT_FALSE(detail::was_verified(stamp, "cd"));

  write_file(file, "two");
  std::filesystem::last_write_time(file, modified);
  EXPECT_FALSE(detail::was_verified(FileStamp::of(file), "ab"));
  detail::remember_verified(settled_file("three"), "ab");
  EXPECT_EQ(names_in(cache / "verified").size(), 1);
}

TEST_F(Cache, AChangeWithinOneClockTickIsNeverMissed) {
  for (int round = 0; round < 500; ++round) {
    write_file(file, "one");
    detail::remember_verified(FileStamp::of(file), "ab");
    write_file(file, "two");
    ASSERT_FALSE(detail::was_verified(FileStamp::of(file), "ab"));
  }
  FileStamp unsettled = settled_file("one");
  unsettled.settled = false;
  detail::remember_verified(unsettled, "ab");
  EXPECT_FALSE(detail::was_verified(unsettled, "ab"));
}

TEST_F(Cache, RecordsDoNotPileUp) {
  FileStamp stamp = settled_file("one");
  for (std::size_t count = 0; count < detail::most_verification_records + 10; ++count) {
    ++stamp.inode;
    detail::remember_verified(stamp, "ab");
  }
  EXPECT_TRUE(detail::was_verified(stamp, "ab"));
  EXPECT_EQ(names_in(cache / "verified").size(), detail::most_verification_records);
}

TEST_F(Cache, AReadOnlyCacheRemembersNothing) {
  const FileStamp stamp = settled_file("one");
  const ReadOnlyFolder read_only(cache.path());
  detail::remember_verified(stamp, "ab");
  EXPECT_FALSE(detail::was_verified(stamp, "ab"));
  EXPECT_THAT([&] { detail::CacheLock lock(cache / "built/a.tpdb"); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("TILEPDB_CACHE")));
}

// Label: threads
TEST_F(Cache, ALockHasOneHolderAndLeavesNothing) {
  std::atomic<int> holders = 0;
  const auto hold_often = [&] {
    for (int round = 0; round < 20; ++round) {
      const detail::CacheLock lock(cache / "built/a.tpdb");
      EXPECT_EQ(++holders, 1);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      --holders;
    }
  };
  {
    const std::jthread second(hold_often);
    const std::jthread third(hold_often);
    hold_often();
  }
  EXPECT_THAT(names_in(cache / "built"), testing::IsEmpty());
}

// Label: threads
TEST_F(Cache, WaitingForALockCanBeStopped) {
  const detail::CacheLock held(file);
  std::stop_source stop;
  const JobControl control{.on_progress = [&](const Progress&) { stop.request_stop(); },
                           .stop = stop.get_token()};
  EXPECT_THROW(detail::CacheLock(file, control), LimitError);
}

}  // namespace
}  // namespace tilepdb::test
