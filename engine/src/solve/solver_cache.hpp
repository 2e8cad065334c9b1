#pragma once

#include <map>
#include <mutex>
#include <set>

#include "anytime/anytime_search.hpp"
#include "solve/attempts.hpp"
#include "tilepdb/cached_database.hpp"
#include "tilepdb/solve.hpp"

namespace tilepdb::detail {

/// The databases that one call or batch could not have, by size and preset. Its other boards get
/// the same error at once, and the next call tries again. Only a SolverCache looks into it.
using OpenFailures = std::map<std::string, std::exception_ptr>;

/// The databases that an engine has opened, and the searches that it has set up on them. Any number
/// of threads may share it.
class SolverCache {
 public:
  /// `options` must outlive this.
  explicit SolverCache(const SolveOptions& options) : options_(options) {}

  bool is_open(const Board& goal, const std::string& preset) {
    return find(goal, preset).has_value();
  }
  Standing standing(const Board& goal, const std::string& preset, const OpenFailures& failures);
  /// Whether the disk and the memory could each hold a preset twice over.
  bool has_room(const Board& goal, const std::string& preset) const;
  /// Opens or builds a database of the cache. A failure joins `failures`, unless it was a stop.
  Database open(const Board& goal, const std::string& preset, const SearchControl& control,
                OpenFailures& failures);
  /// The database that a saved search used, even if it is no longer the default.
  Database open_by_id(const Board& goal, const std::string& id, const SearchControl& control);
  /// Lets go of the cache's databases and the searches on them, so that they are opened anew.
  void forget_databases();

  Solver solver(const Board& goal, Heuristic heuristic, const std::vector<Database>& databases);
  /// The databases serve `goal`. There may be none.
  AnytimeSearch anytime_search(const Board& goal, const std::vector<Database>& databases);

 private:
  struct Opened {
    std::string preset;
    Database database;
  };
  /// The latest few values, since every board may have a goal of its own.
  template <typename Value>
  using Recent = std::vector<std::tuple<Board, std::string, Value>>;

  std::optional<Database> find(const Board& goal, const std::string& preset);
  CachedDatabase wanted(const Board& goal, const std::string& preset) const;
  OpenOptions open_options(const SearchControl& control) const;
  std::unique_lock<std::timed_mutex> wait_to_open(const std::stop_token& stop);
  template <typename Value, typename Make>
  Value recall(Recent<Value>& recent, const Board& goal, std::string key, Make make);

  const SolveOptions& options_;
  /// Held while a database is built, so that the other boards wait instead of competing with it.
  std::timed_mutex opening_;
  std::mutex mutex_;
  std::vector<Opened> opened_;
  std::map<std::string, Database> by_id_;
  /// The keys of all calls' OpenFailures, less those that have been opened since.
  std::set<std::string> failed_before_;
  Recent<Solver> solvers_;
  Recent<AnytimeSearch> anytime_searches_;
};

}  // namespace tilepdb::detail
