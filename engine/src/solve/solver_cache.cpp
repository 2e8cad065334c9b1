#include "solve/solver_cache.hpp"

#include "databases/cache_entry.hpp"
#include "index/encodings.hpp"
#include "machine/resources.hpp"
#include "tilepdb/build.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

std::string key_of(const std::vector<Database>& databases) {
  std::string key;
  for (const Database& database : databases) key += database.info().id;
  return key;
}

std::string failure_key(const Board& goal, const std::string& preset) {
  return to_string(goal.size()) + ' ' + preset;
}

}  // namespace

CachedDatabase SolverCache::wanted(const Board& goal, const std::string& preset) const {
  CachedDatabase database{goal, preset, {}, options_.search.metric};
  if (options_.search.lookups.dual) database.encoding = random_access_encoding(database.metric);
  return database;
}

OpenOptions SolverCache::open_options(const SearchControl& control) const {
  return {.verify = options_.verify,
          .control = {options_.control.threads, options_.on_build_progress, control.stop,
                      options_.on_notice}};
}

std::unique_lock<std::timed_mutex> SolverCache::wait_to_open(const std::stop_token& stop) {
  std::unique_lock lock(opening_, std::defer_lock);
  // ThreadSanitizer knows only the system clock's timed lock.
  while (!lock.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(20))) {
    if (stop.stop_requested()) throw LimitError("interrupted");
  }
  return lock;
}

std::optional<Database> SolverCache::find(const Board& goal, const std::string& preset) {
  const std::scoped_lock lock(mutex_);
  for (const Opened& opened : opened_) {
    if (opened.preset == preset && opened.database.serves(goal)) return opened.database;
  }
  return std::nullopt;
}

Standing SolverCache::standing(const Board& goal, const std::string& preset,
                               const OpenFailures& failures) {
  if (is_open(goal, preset)) return Standing::open;
  const std::string key = failure_key(goal, preset);
  std::unique_lock lock(mutex_);
  if (failures.contains(key)) return Standing::failed;
  const Standing if_missing =
      failed_before_.contains(key) ? Standing::failed_before : Standing::missing;
  lock.unlock();
  return wanted(goal, preset).is_built() ? Standing::built : if_missing;
}

bool SolverCache::has_room(const Board& goal, const std::string& preset) const {
  const CacheEntry entry(wanted(goal, preset));
  const std::uint64_t needed = 2 * plan_build(entry.affordable_spec()).file_bytes;
  std::error_code error;
  const std::filesystem::space_info disk = std::filesystem::space(cache_folder(), error);
  return !error && disk.available >= needed && available_memory() >= needed;
}

Database SolverCache::open(const Board& goal, const std::string& preset,
                           const SearchControl& control, OpenFailures& failures) {
  if (auto database = find(goal, preset)) return *database;
  const auto sole_opener = wait_to_open(control.stop);
  if (auto database = find(goal, preset)) return *database;
  const std::string key = failure_key(goal, preset);
  if (const auto failure = failures.find(key); failure != failures.end())
    std::rethrow_exception(failure->second);
  try {
    Database database = wanted(goal, preset).open(open_options(control));
    const std::scoped_lock lock(mutex_);
    opened_.push_back({preset, database});
    failed_before_.erase(key);
    return database;
  } catch (const Error&) {
    if (control.stop.stop_requested()) throw;
    const std::scoped_lock lock(mutex_);
    failures[key] = std::current_exception();
    failed_before_.insert(key);
    throw;
  }
}

void SolverCache::forget_databases() {
  const std::scoped_lock lock(mutex_);
  opened_.clear();
  by_id_.clear();
  solvers_.clear();
  anytime_searches_.clear();
}

Database SolverCache::open_by_id(const Board& goal, const std::string& id,
                                 const SearchControl& control) {
  const auto sole_opener = wait_to_open(control.stop);
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = by_id_.find(id); known != by_id_.end() && known->second.serves(goal))
      return known->second;
  }
  const std::optional<Database> usual = find(goal, options_.preset);
  Database database =
      usual && usual->info().id == id
          ? *usual
          : detail::open_by_id(wanted(goal, options_.preset), id, open_options(control));
  const std::scoped_lock lock(mutex_);
  by_id_.insert_or_assign(id, database);
  return database;
}

template <typename Value, typename Make>
Value SolverCache::recall(Recent<Value>& recent, const Board& goal, std::string key, Make make) {
  constexpr std::size_t most_kept = 64;
  const std::scoped_lock lock(mutex_);
  for (const auto& [its_goal, its_key, value] : recent) {
    if (its_key == key && its_goal == goal) return value;
  }
  if (recent.size() == most_kept) recent.erase(recent.begin());
  return std::get<Value>(recent.emplace_back(goal, std::move(key), make()));
}

Solver SolverCache::solver(const Board& goal, Heuristic heuristic,
                           const std::vector<Database>& databases) {
  return recall(solvers_, goal, key_of(databases).append(to_string(heuristic)), [&] {
    SolverOptions search = options_.search;
    search.heuristic = heuristic;
    search.databases = databases;
    return Solver(goal, search);
  });
}

AnytimeSearch SolverCache::anytime_search(const Board& goal,
                                          const std::vector<Database>& databases) {
  return recall(anytime_searches_, goal, key_of(databases), [&] {
    return AnytimeSearch(goal, {.databases = databases,
                                .lookups = options_.search.lookups,
                                .automaton = options_.search.automaton,
                                .metric = options_.search.metric});
  });
}

}  // namespace tilepdb::detail
