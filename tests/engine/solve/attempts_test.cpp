#include "solve/attempts.hpp"

#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include "support/built.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::test {
namespace {

using detail::Attempt;
using detail::Purpose;
using detail::Standing;

/// Names each attempt's tables, or its heuristic if it has none, and then a trial's seconds. "?"
/// marks an optional one, and "!" one that warns if the board is hopeless.
std::string written(const std::vector<Attempt>& attempts) {
  std::ostringstream text;
  for (const Attempt& attempt : attempts) {
    if (&attempt != attempts.data()) text << ", ";
    if (attempt.tables == Attempt::Tables::none) text << to_string(attempt.heuristic);
    if (attempt.tables == Attempt::Tables::given) text << "given";
    if (attempt.tables == Attempt::Tables::saved) text << "saved";
    if (attempt.tables == Attempt::Tables::cached)
      text << (attempt.preset.empty() ? "default" : attempt.preset);
    if (attempt.limit) text << ' ' << attempt.limit->count();
    text << (attempt.is_optional ? "?" : "") << (attempt.warns_if_hopeless ? "!" : "");
  }
  return text.str();
}

struct AttemptsCase {
  Size size;
  Purpose purpose;
  SolveOptions options;
  /// Whatever is not listed is missing.
  std::map<std::string, Standing> cache;
  std::string expected;
  double spent_without_tables = 0;
  double spent_with_small_tables = 0;
};

TEST(Attempts, FollowFromThePuzzleTheRequestAndTheCache) {
  using enum Purpose;
  const SolveOptions usual;
  const SolveOptions multi{.search = {.metric = Metric::multi}};
  const SolveOptions always{.always_use_tables = true};
  const SolveOptions preset{.preset = "6-6-3"};
  const SolveOptions given{
      .search = {.databases = {built(default_spec(Board::blank_last({3, 2})))}}};
  const SolveOptions dual{.search = {.lookups = {.dual = true}}};
  const SolveOptions manhattan{.search = {.heuristic = Heuristic::manhattan}};
  const std::map<std::string, Standing> is_built{{"", Standing::built}};
  const std::map<std::string, Standing> is_open{{"", Standing::open}};
  const std::map<std::string, Standing> has_failed{{"", Standing::failed}};
  const std::vector<AttemptsCase> cases{
      // Cheap trials come first, until they have cost as much as the build.
      {{4, 4}, search, usual, {}, "linear-conflict 0.25, default"},
      {{4, 4}, search, usual, {}, "default", 1},
      {{4, 4}, search, usual, is_built, "default"},
      {{4, 4}, search, multi, {}, "manhattan 0.25, multi-small 4, default"},
      {{5, 5}, search, usual, {}, "linear-conflict 0.25, 6-6-6-6 4, default"},
      {{5, 5}, search, usual, {{"6-6-6-6", Standing::built}}, "6-6-6-6 4, default"},
      {{5, 5}, search, usual, {}, "6-6-6-6 4, default", 1},
      {{5, 5}, search, usual, {}, "default", 1, 8},
      {{5, 5}, search, usual, is_open, "default"},
      {{4, 5}, search, usual, {}, "linear-conflict 0.25, small 4, default"},
      {{8, 2}, search, usual, {}, "linear-conflict 0.25, default"},
      // Out of reach, and past all tables.
      {{5, 5}, search, multi, {}, "manhattan 0.25!, default"},
      {{6, 6}, search, usual, {}, "linear-conflict 0.25!, default"},
      {{9, 9}, search, usual, {}, "linear-conflict"},
      // After a failed build the trials never run out.
      {{5, 5}, search, usual, has_failed, "linear-conflict 0.25, 6-6-6-6 4, default", 9, 9},
      {{4, 4}, search, usual, {{"", Standing::failed_before}}, "linear-conflict 0.25, default", 9},
      // What was named is what is used.
      {{4, 4}, search, always, {}, "default"},
      {{4, 4}, search, preset, is_open, "6-6-3"},
      {{3, 2}, search, given, is_open, "given"},
      {{4, 4}, search, dual, {}, "default"},
      {{4, 4}, search, manhattan, is_open, "manhattan"},
      {{5, 5}, estimate, usual, {}, "default"},
      {{9, 9}, estimate, multi, {}, "manhattan"},
      {{5, 5}, kept_search, usual, {}, "linear-conflict 0.25, default"},
      {{5, 5}, resumed_search, usual, is_open, "saved"},
      // A budget, here of one second, builds nothing large.
      {{4, 4}, budget, usual, {}, "linear-conflict 0.1, default?, linear-conflict"},
      {{4, 4}, budget, usual, has_failed, "linear-conflict 0.1, linear-conflict"},
      {{5, 5}, budget, usual, {}, "linear-conflict 0.1, 6-6-6-6?, linear-conflict"},
      {{5, 5}, budget, usual, {{"6-6-6-6", Standing::built}}, "6-6-6-6?, linear-conflict"},
      {{5, 5}, budget, usual, is_built, "default?, linear-conflict"},
      {{6, 6}, budget, usual, {}, "linear-conflict"},
      {{6, 6}, budget, usual, is_built, "default?, linear-conflict"},
      {{6, 6}, budget, always, {}, "default"},
      {{9, 9}, budget, multi, {}, "manhattan"},
      // At once, nothing is opened.
      {{4, 4}, at_once, usual, is_open, "default 0.002"},
      {{4, 4}, at_once, usual, is_built, "linear-conflict 0.002"},
      {{4, 4}, at_once, usual, is_built, "", 0.02},
      {{4, 4}, at_once, preset, is_open, ""},
      {{3, 2}, at_once, given, {}, "given 0.002"},
      {{9, 9}, at_once, usual, {}, ""}};

  for (const AttemptsCase& one : cases) {
    const detail::CacheState cache{
        [&](const std::string& name) {
          return one.cache.contains(name) ? one.cache.at(name) : Standing::missing;
        },
        detail::Seconds(one.spent_without_tables), detail::Seconds(one.spent_with_small_tables)};
    const detail::Puzzle puzzle(Board::blank_last(one.size), one.options.search.metric);
    EXPECT_EQ(written(attempts_for(puzzle, {one.options, one.purpose, detail::Seconds(1)}, cache)),
              one.expected)
        << "case " << &one - cases.data() << ", " << to_string(one.size);
  }
}

TEST(Attempts, TheWidePresetTakesOverOnlyWhereItRepaysAndNothingWasNamed) {
  const auto chosen = [](const detail::AttemptRequest& request, Standing standing,
                         bool has_room = true, double earlier_nodes = 0, Size size = {5, 5}) {
    const detail::CacheState cache{.standing = [&](const std::string&) { return standing; },
                                   .hard_nodes = earlier_nodes,
                                   .has_room = [&](const std::string&) { return has_room; }};
    return written(attempts_for(detail::Puzzle(Board::blank_last(size)), request, cache));
  };
  const SolveOptions usual;
  const SolveOptions named{.preset = "forty"};
  constexpr Purpose hard = Purpose::hard_search;
  EXPECT_EQ(chosen({usual, hard, {}, 1e10}, Standing::missing), "wide?");
  EXPECT_EQ(chosen({usual, hard, {}, 1e9}, Standing::missing), "");
  EXPECT_EQ(chosen({usual, hard, {}, 1e9}, Standing::missing, true, 5e9), "wide?");
  EXPECT_EQ(chosen({usual, hard, {}, 1e9}, Standing::built), "wide?");
  EXPECT_EQ(chosen({usual, hard, {}, 1e7}, Standing::built), "");
  EXPECT_EQ(chosen({usual, hard, {}, 1e10}, Standing::missing, false), "");
  EXPECT_EQ(chosen({usual, hard, {}, 1e10}, Standing::failed), "");
  EXPECT_EQ(chosen({usual, hard, {}, 1e10, true}, Standing::missing), "");
  EXPECT_EQ(chosen({named, hard, {}, 1e10}, Standing::built), "");
  EXPECT_EQ(chosen({usual, hard, {}, 1e10}, Standing::missing, true, 0, {5, 4}), "");
}

}  // namespace
}  // namespace tilepdb::test
