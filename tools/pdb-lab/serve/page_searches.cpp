#include "pdb-lab/serve/page_searches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "common/databases.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {

PageSearches::PageSearches(std::vector<std::string> files, SearchControl limits)
    : files_(std::move(files)), limits_(std::move(limits)) {
  open_files();
  if (!databases_.empty()) first_spec_ = databases_.front().info().spec;
}

Answer PageSearches::solve(const Board& board, const Board& goal, const SearchChoice& choice,
                           std::chrono::duration<double> time, const std::string& ticket) {
  constexpr std::size_t most_searches = 4;
  const EngineKey key{choice, goal.size(), goal.blank()};
  std::unique_lock lock(running_mutex_);
  if (running_.size() == most_searches) {
    throw LimitError(fmt::format("{} searches are running already: wait for one", most_searches));
  }
  const auto search = running_.insert(running_.end(), {ticket, key});
  lock.unlock();
  const auto sign_out = [search](PageSearches* searches) {
    const std::scoped_lock held(searches->running_mutex_);
    searches->running_.erase(search);
  };
  const std::unique_ptr<PageSearches, decltype(sign_out)> signed_in(this, sign_out);

  const std::stop_callback relay(limits_.stop, [search] { search->stop.request_stop(); });
  const auto record = [this, search](const SearchProgress& progress) {
    const std::scoped_lock held(running_mutex_);
    search->news = {progress};
  };
  // One thread keeps the figures of the named searches comparable.
  const SearchControl control{choice.has_budget ? 0 : 1, time, limits_.memory, record,
                              search->stop.get_token()};
  try {
    return engine_for(key, goal).solve(board, goal, control);
  } catch (const InputError&) {
    throw;
  } catch (const Error&) {
    // An Engine keeps the files that it was given, even if they have changed. They may be put
    // right, so the next search opens them afresh.
    const std::scoped_lock held(engines_mutex_);
    engines_.clear();
    databases_.clear();
    throw;
  }
}

std::optional<SearchNews> PageSearches::news(const std::string& ticket) {
  const std::scoped_lock lock(running_mutex_);
  const auto search = std::ranges::find(running_, ticket, &Search::ticket);
  if (search == running_.end()) return std::nullopt;
  search->last_asked = Clock::now();
  return search->news;
}

void PageSearches::stop(const std::string& ticket) {
  const std::scoped_lock lock(running_mutex_);
  for (Search& search : running_) {
    if (search.ticket == ticket) search.stop.request_stop();
  }
}

void PageSearches::stop_abandoned() {
  // A browser lets a page in the background ask about once a second.
  constexpr std::chrono::seconds patience{5};
  const std::scoped_lock lock(running_mutex_);
  for (Search& search : running_) {
    if (!search.ticket.empty() && Clock::now() - search.last_asked > patience)
      search.stop.request_stop();
  }
}

void PageSearches::open_files() {
  databases_ = open_databases(files_, {.verify = Verify::always, .stop = limits_.stop});
}

Engine PageSearches::engine_for(const EngineKey& key, const Board& goal) {
  constexpr std::size_t most_engines = 8;
  SolveOptions options = options_for(key);
  const std::scoped_lock lock(engines_mutex_);
  const bool may_use_files = options.search.needs_databases() && !files_.empty();
  if (may_use_files && databases_.empty()) open_files();
  // Where `pdb` was asked for by name, files that do not serve the goal are an error.
  const auto serves = [&](const Database& database) {
    return database.serves(goal) && database.info().spec.metric == key.choice.metric;
  };
  const bool uses_files =
      may_use_files && (key.choice.heuristic || std::ranges::all_of(databases_, serves));
  for (const KeptEngine& kept : engines_) {
    if (kept.key == key && kept.uses_files == uses_files) return kept.engine;
  }
  if (uses_files) options.search.databases = databases_;
  engines_.push_back({key, uses_files, Engine(std::move(options))});
  if (engines_.size() > most_engines) engines_.pop_front();
  return engines_.back().engine;
}

SolveOptions PageSearches::options_for(const EngineKey& key) {
  const SearchChoice& choice = key.choice;
  SolveOptions options{.search = {.algorithm = choice.algorithm,
                                  .heuristic = choice.heuristic.value_or(Heuristic::pdb),
                                  .weight = choice.weight,
                                  .metric = choice.metric},
                       .always_use_tables = choice.heuristic == Heuristic::pdb};
  // A search's own timeout cuts this down, so one Engine serves every budget.
  if (choice.has_budget) options.budget = limits_.timeout;
  const auto tell = [this, key](const auto& update) {
    const std::scoped_lock lock(running_mutex_);
    for (Search& search : running_) {
      if (search.key == key) update(search.news);
    }
  };
  options.on_build_progress = [tell](const Progress& progress) {
    tell([&](SearchNews& news) { news.preparing = progress.fraction; });
  };
  options.on_notice = [tell](std::string_view notice) {
    tell([&](SearchNews& news) { news.notice = notice; });
  };
  return options;
}

}  // namespace tilepdb::tools
