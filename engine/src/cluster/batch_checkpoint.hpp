#pragma once

#include <deque>
#include <mutex>
#include <thread>

#include "cluster/checkpoint_file.hpp"
#include "cluster/stored_fields.hpp"
#include "tilepdb/solve.hpp"

namespace tilepdb::detail {

/// What a batch's answers depend on. Limits are left out, so that a search that met one can go on
/// with more.
JobIdentity batch_identity(const SolveOptions& options);

/// A board's moves to shorten, as a checkpoint names them.
std::string moves_identity(const WrittenMoves& moves);

/// How far each board of a batch has come, kept in a checkpoint. Any thread may call it.
class BatchCheckpoint {
 public:
  struct Entry {
    /// The board, its goal and any moves of its own to shorten, as text.
    std::string problem;
    /// At most one of these: its answer, or its search so far.
    std::optional<SearchResult> result = {};
    std::optional<SearchState> search = {};

    static void fields(auto& self, auto visit) { visit(self.problem, self.result, self.search); }
  };

  /// Loads the checkpoint, if there is one. Throws InputError if it is damaged or belongs to
  /// another job.
  BatchCheckpoint(std::filesystem::path path, std::chrono::duration<double> interval,
                  JobIdentity identity, std::function<void(std::string_view)> on_notice);

  std::size_t size() const;
  Entry at(std::size_t number) const;
  void add(std::string problem);
  void record(std::size_t number, SearchResult result);
  void record(std::size_t number, SearchState search);
  /// The best solution in hand of a board that has no answer yet.
  std::optional<Moves> best(std::size_t number) const;
  void record_best(std::size_t number, Moves moves);

  /// Saves now, and from now on at intervals and on a stop. Throws if it cannot save now.
  void start_saving(const std::stop_token& stop);
  /// Saves for the last time. Throws if it cannot.
  void finish();

 private:
  struct Best {
    std::size_t number = 0;
    Moves moves;

    static void fields(auto& self, auto visit) { visit(self.number, self.moves); }
  };

  /// What a search has beyond the members of its entry. Without it the search is still right.
  struct Shortcuts {
    std::size_t number = 0;
    int leap = 0;
    bool has_walks = false;

    static void fields(auto& self, auto visit) { visit(self.number, self.leap, self.has_walks); }
  };

  void save();
  void keep_saving(const std::stop_token& finished, const std::stop_token& stop);

  std::filesystem::path path_;
  std::chrono::duration<double> interval_;
  JobIdentity identity_;
  std::function<void(std::string_view)> on_notice_;
  mutable std::mutex mutex_;
  std::deque<Entry> entries_;
  /// A record of their own, after the entries, which earlier releases neither write nor read.
  std::vector<Best> bests_;
  std::uint64_t changes_ = 1;
  std::uint64_t saved_changes_ = 0;
  std::jthread saver_;
};

}  // namespace tilepdb::detail
