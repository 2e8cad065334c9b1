#include "cluster/batch_checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <condition_variable>

#include "optimal/shared_search.hpp"
#include "text/figures.hpp"

namespace tilepdb::detail {

std::string moves_identity(const WrittenMoves& moves) {
  return fmt::format("{}{} in notation {}", to_string(moves.directions), joined(moves.tiles, " "),
                     static_cast<int>(moves.notation));
}

// The names and the values are part of the checkpoint format.
JobIdentity batch_identity(const SolveOptions& options) {
  const SolverOptions& search = options.search;
  const auto on_or_off = [](bool is_on) { return is_on ? "on" : "off"; };
  std::vector<std::string_view> lookups;
  if (search.lookups.regular) lookups.emplace_back("regular");
  if (search.lookups.symmetry) lookups.emplace_back("symmetry");
  if (search.lookups.dual) lookups.emplace_back("dual");
  JobIdentity identity{{"program", "pdb-solve"},
                       {"database", database_ids(search.databases)},
                       {"--preset", options.preset.empty() ? "the default" : options.preset},
                       {"--lookups", joined(lookups, ",")},
                       {"--algorithm", std::string(to_string(search.algorithm))},
                       {"--heuristic", std::string(to_string(search.heuristic))},
                       {"--weight", fmt::format("{}", search.weight)},
                       {"--cost-weight", std::to_string(search.cost_weight)},
                       {"--tie-break", std::string(to_string(search.tie_break))},
                       {"--no-automaton", on_or_off(!search.automaton)},
                       {"--all", on_or_off(search.all_solutions)},
                       {"--estimate", on_or_off(options.method == Method::estimate)},
                       {"--quick", on_or_off(options.method == Method::quick)}};
  if (search.metric != Metric::single)
    identity.push_back({"metric", std::string(to_string(search.metric))});
  if (options.budget) identity.push_back({"budget", fmt::format("{} s", options.budget->count())});
  if (options.shorten)
    identity.push_back({"solution to shorten", moves_identity(*options.shorten)});
  return identity;
}

BatchCheckpoint::BatchCheckpoint(std::filesystem::path path, std::chrono::duration<double> interval,
                                 JobIdentity identity,
                                 std::function<void(std::string_view)> on_notice)
    : path_(std::move(path)),
      interval_(interval),
      identity_(std::move(identity)),
      on_notice_(std::move(on_notice)) {
  auto reader = CheckpointReader::open(path_, identity_);
  if (!reader) return;
  entries_ = reader->read<std::deque<Entry>>();
  if (!reader->at_end()) bests_ = reader->read<std::vector<Best>>();
  if (reader->at_end()) return;
  for (const auto& [number, leap, has_walks] : reader->read<std::vector<Shortcuts>>()) {
    if (number >= entries_.size() || !entries_[number].search)
      throw reader->damage("a record names a search that it lacks");
    entries_[number].search->leap = leap;
    entries_[number].search->choice.has_walks = has_walks;
  }
}

std::size_t BatchCheckpoint::size() const {
  const std::scoped_lock lock(mutex_);
  return entries_.size();
}

BatchCheckpoint::Entry BatchCheckpoint::at(std::size_t number) const {
  const std::scoped_lock lock(mutex_);
  return entries_.at(number);
}

void BatchCheckpoint::add(std::string problem) {
  const std::scoped_lock lock(mutex_);
  entries_.push_back({std::move(problem)});
  ++changes_;
}

void BatchCheckpoint::record(std::size_t number, SearchResult result) {
  const std::scoped_lock lock(mutex_);
  entries_.at(number).result = std::move(result);
  entries_.at(number).search.reset();
  std::erase_if(bests_, [&](const Best& best) { return best.number == number; });
  ++changes_;
}

void BatchCheckpoint::record(std::size_t number, SearchState search) {
  const std::scoped_lock lock(mutex_);
  entries_.at(number).search = std::move(search);
  ++changes_;
}

std::optional<Moves> BatchCheckpoint::best(std::size_t number) const {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(bests_, number, &Best::number);
  return found == bests_.end() ? std::nullopt : std::optional(found->moves);
}

void BatchCheckpoint::record_best(std::size_t number, Moves moves) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(bests_, [&](const Best& best) { return best.number == number; });
  bests_.push_back({number, std::move(moves)});
  ++changes_;
}

void BatchCheckpoint::save() {
  std::unique_lock lock(mutex_);
  const std::uint64_t changes = changes_;
  if (changes == saved_changes_) return;
  const Message entries = to_message(entries_);
  const std::vector<Best> bests = bests_;
  std::vector<Shortcuts> shortcuts;
  for (std::size_t number = 0; number < entries_.size(); ++number) {
    const std::optional<SearchState>& search = entries_[number].search;
    if (search && (search->leap > 0 || search->choice.has_walks))
      shortcuts.push_back({number, search->leap, search->choice.has_walks});
  }
  lock.unlock();
  CheckpointWriter file(path_, identity_);
  file.append(entries);
  if (!bests.empty() || !shortcuts.empty()) file.append(to_message(bests));
  if (!shortcuts.empty()) file.append(to_message(shortcuts));
  file.commit();
  saved_changes_ = changes;
}

void BatchCheckpoint::start_saving(const std::stop_token& stop) {
  save();
  saver_ =
      std::jthread([this, stop](const std::stop_token& finished) { keep_saving(finished, stop); });
}

// A stop is saved at once, as a kill may follow before the searches have wound down. A save that
// fails is no reason to throw away the work that it was to protect.
void BatchCheckpoint::keep_saving(const std::stop_token& finished, const std::stop_token& stop) {
  constexpr double longest_wait = 1e6;
  const std::chrono::duration<double> interval(std::min(interval_.count(), longest_wait));
  std::stop_source last;
  const auto end = [&] { last.request_stop(); };
  const std::stop_callback on_finish(finished, end);
  const std::stop_callback on_stop(stop, end);
  std::mutex unshared;
  std::unique_lock lock(unshared);
  for (std::condition_variable_any alarm; !last.stop_requested();) {
    alarm.wait_for(lock, last.get_token(), interval, [] { return false; });
    try {
      save();
    } catch (const std::exception& error) {
      if (!last.stop_requested() && on_notice_)
        on_notice_(fmt::format("{}. The search goes on", error.what()));
    }
  }
}

void BatchCheckpoint::finish() {
  saver_ = {};
  save();
}

}  // namespace tilepdb::detail
