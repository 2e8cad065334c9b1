#include "tilepdb/cached_database.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>
#include "databases/cache_entry.hpp"
#include "file/checksum.hpp"
#include "shared_build.hpp"
#include "support/built.hpp"
#include "support/process.hpp"
#include "support/surroundings.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::test {
namespace {

namespace fs = std::filesystem;
using detail::spec_key;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The goal with its tiles in order and its blank on `cell`.
Board goal_with_blank(Size size, int cell) {
  std::vector<int> tiles;
  for (int tile = 1; tile < size.cells(); ++tile) tiles.push_back(tile);
  tiles.insert(tiles.begin() + cell, 0);
  return {size, tiles};
}

/// One key for what `choose` gives for boards of many shapes.
template <typename Choose>
std::string key_of_choices(Choose choose) {
  std::string keys;
  for (const auto& [size, blank] : std::vector<std::pair<Size, int>>{{{3, 2}, 4},
                                                                     {{3, 3}, 8},
                                                                     {{4, 3}, 11},
                                                                     {{4, 4}, 10},
                                                                     {{8, 2}, 15},
                                                                     {{5, 4}, 19},
                                                                     {{5, 5}, 24},
                                                                     {{5, 5}, 12},
                                                                     {{6, 5}, 22},
                                                                     {{6, 6}, 35},
                                                                     {{7, 7}, 48},
                                                                     {{8, 8}, 63}}) {
    keys += spec_key(choose(goal_with_blank(size, blank)));
  }
  return fmt::format("{:016x}", detail::checksum(std::as_bytes(std::span(keys))));
}

TEST(DefaultRules, HaveNotChangedWithoutTheirKey) {
  const auto today = [](const Board& goal) { return default_spec(goal, {1ULL << 60}); };
  EXPECT_EQ(key_of_choices(today), detail::default_rules_key)
      << "Set default_rules_key to the new value, or caches will keep the old defaults.";
}

TEST(DefaultRules, ThoseOfTheFirstReleaseNeverChange) {
  const auto then = [](const Board& goal) { return detail::released_default({goal}, 0).value(); };
  EXPECT_EQ(key_of_choices(then), "bcbf5efd8e9847cf");
}

TEST(SpecKey, IsTheSameForASpecAndItsFile) {
  const Board goal = Board::blank_last({3, 2});
  std::set<std::string> keys;
  const std::vector<Spec> specs{{goal, {{{3, 1}, {2}}}},
                                {goal, {{{3, 1}}, {{2}}}},
                                {goal, {{{3, 1}, {2}}}, Kind::non_additive},
                                {goal, {{{3, 1}, {2}}}, Kind::disjoint, true},
                                {goal, {{{3, 1}, {2}}}, Kind::disjoint, false, Encoding::byte},
                                {Board::blank_first({3, 2}), {{{3, 1}, {2}}}},
                                {goal, {}, Kind::full}};
  for (const Spec& spec : specs) {
    EXPECT_EQ(spec_key(built(spec).info().spec), spec_key(spec));
    keys.insert(spec_key(spec));
  }
  EXPECT_EQ(keys.size(), specs.size());
}

class CachedDatabases : public testing::Test {
 protected:
  CachedDatabases() { fs::create_directory(cache / "built"); }

  /// The notices since the last call.
  std::string news() { return std::exchange(notices, {}); }

  ScratchFolder cache;
  EnvironmentSetting setting{"TILEPDB_CACHE", cache.path()};
  std::string notices;
  OpenOptions options{.control = {.on_notice = [this](std::string_view text) { notices += text; }}};
  Board goal = Board::blank_last({3, 3});
  CachedDatabase wanted{goal};
  Spec weak{goal, {{{1, 2}}}};
  fs::path keyless = cache / "built/3x3-default.tpdb";
};

TEST_F(CachedDatabases, AreBuiltOnceUnderTheirKey) {
  EXPECT_FALSE(wanted.is_built());
  const Database database = wanted.open(options);
  EXPECT_EQ(database.path().filename(), "3x3-default-" + spec_key(default_spec(goal)) + ".tpdb");
  EXPECT_THAT(news(), HasSubstr("building the default 3x3"));
  EXPECT_TRUE(wanted.is_built());
  EXPECT_EQ(CachedDatabase{Board::blank_first({3, 3})}.open(options).path(), database.path());
  EXPECT_EQ(news(), "");
}

TEST_F(CachedDatabases, AFileThatHoldsSomethingElseIsBuiltAgain) {
  for (const CachedDatabase& each : {wanted, {goal, "3-3-2"}, {goal, "fringe", Encoding::nibble}}) {
    const Database right = each.open();
    build(weak, right.path());
    EXPECT_FALSE(each.is_built());
    EXPECT_EQ(each.open(options).info().id, right.info().id);
    EXPECT_THAT(news(), HasSubstr("out of date"));
  }
  EXPECT_THAT(stale_databases(), IsEmpty());
}

// Label: threads
TEST_F(CachedDatabases, AFileOfTheFirstReleaseServesOnlyIfItIsRight) {
  build(default_spec(goal), keyless);
  EXPECT_TRUE(wanted.is_built());
  EXPECT_EQ(wanted.open(options).path(), keyless);
  EXPECT_EQ(news(), "");
  EXPECT_THAT(stale_databases(), IsEmpty());

  build(weak, keyless);
  EXPECT_FALSE(wanted.is_built());
  EXPECT_EQ(spec_key(wanted.open().info().spec), spec_key(default_spec(goal)));
  EXPECT_THAT(stale_databases(), ElementsAre(keyless));
}

TEST_F(CachedDatabases, AWrongNoteCostsNoBuild) {
  const fs::path path = wanted.open().path();
  const fs::path note = cache / "defaults" / names_in(cache / "defaults").at(0);
  const std::string right = read_file(note);
  write_file(note, "0123456789abcdef 1\n");
  EXPECT_EQ(wanted.open(options).path(), path);
  EXPECT_EQ(news(), "");
  EXPECT_EQ(read_file(note), right);
  clear_cache();
  EXPECT_FALSE(fs::exists(note));
}

TEST_F(CachedDatabases, ASmallerOneStandsInOnlyWhileMemoryIsShort) {
  const detail::CacheEntry entry(wanted);
  const fs::path stand_in = entry.file_for(weak).path;
  build(weak, stand_in);
  const fs::path note = cache / "defaults" / names_in(cache / "defaults").at(0);
  const std::string right = read_file(note);
  // No machine has the memory that the default now seems to need.
  write_file(note, right.substr(0, right.find(' ')) + " 1000000000000000000\n");
  EXPECT_EQ(wanted.open(options).path(), stand_in);
  EXPECT_EQ(news(), "");
  write_file(note, right);
  EXPECT_NE(wanted.open().path(), stand_in);
  EXPECT_THAT(stale_databases(), ElementsAre(stand_in));
}

TEST_F(CachedDatabases, ASavedSearchFindsItsDatabaseByItsId) {
  build(weak, keyless);
  EXPECT_EQ(detail::open_by_id(wanted, built(weak).info().id, options).path(), keyless);
  EXPECT_EQ(news(), "");
  EXPECT_EQ(detail::open_by_id(wanted, "unknown", options).path(), wanted.open().path());
}

TEST_F(CachedDatabases, OrBuildsWhatTheFirstReleaseDid) {
  // What release 1.0 built for 4x2 when short of memory: 3,4,7+2,6+1,5.
  const std::string id = "1eac717b6e78393ecf77d0b8045017f4";
  const CachedDatabase upright{Board::blank_first({2, 4}), "", Encoding::nibble};
  const Database database = detail::open_by_id(upright, id, options);
  EXPECT_EQ(database.info().id, id);
  EXPECT_THAT(stale_databases(), ElementsAre(database.path()));
  news();
  EXPECT_EQ(detail::open_by_id(upright, id, options).path(), database.path());
  EXPECT_EQ(news(), "");
}

TEST_F(CachedDatabases, TheProgramListsAndClearsWhatIsStale) {
  const fs::path current = wanted.open().path();
  build(weak, keyless);
  EXPECT_THAT(run({"pdb-file", "cache"}).out,
              AllOf(HasSubstr("2 databases"), HasSubstr("1 table)  stale\n"),
                    HasSubstr("2 tables)\n"), HasSubstr("pdb-file cache clear --stale")));
  EXPECT_THAT(run({"pdb-file", "cache", "list", "--stale"}).out,
              AllOf(HasSubstr("1 stale database,"), Not(HasSubstr(current.filename()))));
  EXPECT_THAT(run({"pdb-file", "cache", "clear", "--stale"}).out,
              HasSubstr("removed 1 stale database,"));
  EXPECT_THAT(cached_databases(), ElementsAre(current));
}

}  // namespace
}  // namespace tilepdb::test
