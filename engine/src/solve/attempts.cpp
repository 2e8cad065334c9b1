#include "solve/attempts.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <tuple>

#include "heuristic/table_free.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::detail {
namespace {

/// How long a trial may take on one board, and on all of an engine's boards together. After that,
/// the default database would have been the better buy.
struct TrialTime {
  Seconds per_board;
  Seconds per_engine;
};

constexpr TrialTime time_without_tables{Seconds(0.25), Seconds(1)};
constexpr TrialTime time_with_small_tables{Seconds(4), Seconds(8)};
/// When its total is used up, the caller takes the slower way once, which looks for a database.
constexpr TrialTime time_at_once{Seconds(0.002), Seconds(0.01)};
constexpr double trial_share_of_budget = 0.1;

bool may_choose_tables(const SolveOptions& options) noexcept {
  const SolverOptions& search = options.search;
  return !options.always_use_tables && options.preset.empty() && search.databases.empty() &&
         search.heuristic == Heuristic::pdb && search.lookups == Lookups{};
}

/// The wide preset takes about as long to build as 2 billion nodes do, and saves about 40% of them.
constexpr double nodes_to_repay_wide_preset = 5e9;

/// The built-in presets that say they are the small one and the wide one; empty if there is none.
struct MarkedPresets {
  std::string small;
  std::string wide;
};

// Reading the presets takes longer than an easy board, so the answer is kept.
MarkedPresets marked_presets(const Puzzle& puzzle) {
  static std::mutex mutex;
  static std::map<std::tuple<int, int, Metric>, MarkedPresets> known;
  const std::scoped_lock lock(mutex);
  const Size size = puzzle.size();
  const auto [entry, is_new] = known.try_emplace({size.width, size.height, puzzle.metric()});
  if (is_new) {
    for (const Preset& preset : presets_for(size)) {
      if (preset.spec.metric != puzzle.metric()) continue;
      if (preset.is_small) entry->second.small = preset.name;
      if (preset.is_wide) entry->second.wide = preset.name;
    }
  }
  return entry->second;
}

bool is_ready(Standing standing) {
  return standing == Standing::built || standing == Standing::open;
}

Attempt without_tables(const Puzzle& puzzle, std::optional<Seconds> limit = {}) {
  return {.heuristic = table_free_heuristic(puzzle), .limit = limit};
}

/// What the options name, or else the default.
Attempt as_named(const Puzzle& puzzle, const SolveOptions& options) {
  const Heuristic heuristic = heuristic_for(puzzle, options);
  if (!options.search.needs_databases() || heuristic != Heuristic::pdb)
    return {.heuristic = heuristic};
  if (!options.search.databases.empty()) return {Attempt::Tables::given};
  return {.tables = Attempt::Tables::cached, .preset = options.preset};
}

std::vector<Attempt> attempts_at_once(const Puzzle& puzzle, Attempt named, bool may_choose,
                                      const CacheState& cache) {
  named.limit = time_at_once.per_board;
  if (named.tables == Attempt::Tables::none) return {};
  if (named.tables == Attempt::Tables::given || cache.standing(named.preset) == Standing::open)
    return {named};
  if (!may_choose || cache.spent_without_tables > time_at_once.per_engine) return {};
  return {without_tables(puzzle, named.limit)};
}

/// The cheap ways to try a board before the default database, which stands as `usual`, is built.
std::vector<Attempt> trials_for(const Puzzle& puzzle, const AttemptRequest& request, Standing usual,
                                const CacheState& cache) {
  const bool has_budget = request.purpose == Purpose::budget;
  // A search that is saved or shared is meant to be long.
  const std::string small =
      request.purpose == Purpose::kept_search ? "" : marked_presets(puzzle).small;
  // Where the default database could not be built, the easy boards can still be answered.
  const bool is_last_resort = usual != Standing::missing;
  std::vector<Attempt> trials;
  if ((is_last_resort || cache.spent_without_tables < time_without_tables.per_engine) &&
      (small.empty() || !is_ready(cache.standing(small)))) {
    Seconds limit = time_without_tables.per_board;
    if (has_budget) limit = std::min(limit, request.budget * trial_share_of_budget);
    trials.push_back(without_tables(puzzle, limit));
    trials.back().warns_if_hopeless = !puzzle.is_in_reach();
  }
  if (!small.empty() && !has_budget &&
      (is_last_resort || cache.spent_with_small_tables < time_with_small_tables.per_engine)) {
    trials.push_back({.tables = Attempt::Tables::cached,
                      .preset = small,
                      .limit = time_with_small_tables.per_board});
  }
  return trials;
}

// Within a budget, tables only raise the lower bound, so they are not worth a long build.
std::vector<Attempt> attempts_within_budget(const Puzzle& puzzle, const AttemptRequest& request,
                                            Standing usual, const CacheState& cache) {
  Attempt with_tables{.tables = Attempt::Tables::cached, .is_optional = true};
  if (is_ready(usual)) return {with_tables, without_tables(puzzle)};
  if (!puzzle.is_in_reach()) return {without_tables(puzzle)};
  std::vector<Attempt> attempts = trials_for(puzzle, request, usual, cache);
  with_tables.preset = marked_presets(puzzle).small;
  const Standing chosen = with_tables.preset.empty() ? usual : cache.standing(with_tables.preset);
  if (chosen != Standing::failed) attempts.push_back(with_tables);
  attempts.push_back(without_tables(puzzle));
  return attempts;
}

std::vector<Attempt> attempts_for_hard_search(const Puzzle& puzzle, const AttemptRequest& request,
                                              const CacheState& cache) {
  const std::string wide = marked_presets(puzzle).wide;
  if (wide.empty() || request.forecast < fewest_hard_nodes) return {};
  const Standing standing = cache.standing(wide);
  const bool repays = request.forecast + cache.hard_nodes >= nodes_to_repay_wide_preset;
  const bool may_build = standing == Standing::missing && repays && !request.is_hurried;
  if (!is_ready(standing) && !(may_build && cache.has_room(wide))) return {};
  return {{.tables = Attempt::Tables::cached, .preset = wide, .is_optional = true}};
}

}  // namespace

Heuristic heuristic_for(const Puzzle& puzzle, const SolveOptions& options) {
  const bool is_past_tables =
      may_choose_tables(options) && puzzle.size().cells() > Size::max_database_cells;
  return is_past_tables || options.method == Method::quick ? table_free_heuristic(puzzle)
                                                           : options.search.heuristic;
}

std::vector<Attempt> attempts_for(const Puzzle& puzzle, const AttemptRequest& request,
                                  const CacheState& cache) {
  if (request.purpose == Purpose::resumed_search) return {{Attempt::Tables::saved}};
  const Attempt named = as_named(puzzle, request.options);
  const bool may_choose =
      named.tables == Attempt::Tables::cached && may_choose_tables(request.options);
  if (request.purpose == Purpose::at_once)
    return attempts_at_once(puzzle, named, may_choose, cache);
  if (request.purpose == Purpose::hard_search)
    return may_choose ? attempts_for_hard_search(puzzle, request, cache) : std::vector<Attempt>{};
  if (!may_choose || request.purpose == Purpose::estimate) return {named};

  const Standing usual = cache.standing("");
  if (request.purpose == Purpose::budget)
    return attempts_within_budget(puzzle, request, usual, cache);
  if (is_ready(usual)) return {named};
  std::vector<Attempt> attempts = trials_for(puzzle, request, usual, cache);
  attempts.push_back(named);
  return attempts;
}

}  // namespace tilepdb::detail
