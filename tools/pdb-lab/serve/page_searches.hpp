#pragma once

#include <chrono>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "tilepdb/solve.hpp"

namespace tilepdb::tools {

/// How the page wants a board solved.
struct SearchChoice {
  Algorithm algorithm = Algorithm::ida_star;
  /// Unset to leave it to the Engine.
  std::optional<Heuristic> heuristic = {};
  double weight = 1;
  bool has_budget = false;
  Metric metric = Metric::single;

  friend bool operator==(const SearchChoice&, const SearchChoice&) = default;
};

/// What a running search has last said.
struct SearchNews {
  SearchProgress search = {};
  /// While it waits for a database: the share of the build or check that is done.
  std::optional<double> preparing = {};
  /// Of a step that nobody asked for, such as that build.
  std::string notice = {};
};

/// Runs the page's searches: a few at once, each within the limits, and each with a ticket by which
/// it can be followed and stopped. Any thread may call it.
class PageSearches {
 public:
  /// Opens `files`, the databases for `pdb`, or throws DatabaseError. `limits.stop` ends every
  /// search and every build.
  PageSearches(std::vector<std::string> files, SearchControl limits);

  const SearchControl& limits() const { return limits_; }
  /// What the first file holds, if there is one.
  const std::optional<Spec>& first_spec() const { return first_spec_; }

  /// `time` takes the place of the timeout, and is the budget if `choice` has one. Throws
  /// LimitError if too many searches are running, and otherwise as Engine does.
  Answer solve(const Board& board, const Board& goal, const SearchChoice& choice,
               std::chrono::duration<double> time, const std::string& ticket);
  /// Nothing unless that search is running.
  std::optional<SearchNews> news(const std::string& ticket);
  void stop(const std::string& ticket);
  /// Stops each search that has a ticket, and whose news nobody has asked for in a few seconds. Its
  /// page has gone, and with it the only way to stop it.
  void stop_abandoned();

 private:
  using Clock = std::chrono::steady_clock;

  /// An Engine opens one database at a time, and does not say for which of its searches. So only
  /// searches that need the same database share one.
  struct EngineKey {
    SearchChoice choice;
    Size size;
    int goal_blank;

    friend bool operator==(const EngineKey&, const EngineKey&) = default;
  };
  struct Search {
    std::string ticket;
    EngineKey key;
    Clock::time_point last_asked = Clock::now();
    std::stop_source stop = {};
    SearchNews news = {};
  };
  struct KeptEngine {
    EngineKey key;
    bool uses_files;
    Engine engine;
  };

  void open_files();
  Engine engine_for(const EngineKey& key, const Board& goal);
  SolveOptions options_for(const EngineKey& key);

  std::vector<std::string> files_;
  SearchControl limits_;
  std::optional<Spec> first_spec_;

  std::mutex engines_mutex_;
  std::vector<Database> databases_;
  std::list<KeptEngine> engines_;

  std::mutex running_mutex_;
  std::list<Search> running_;
};

}  // namespace tilepdb::tools
