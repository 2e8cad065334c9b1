#pragma once

#include <chrono>
#include <cstdio>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>

#include "common/progress_display.hpp"
#include "pdb-solve/settings.hpp"
#include "tilepdb/output_file.hpp"

namespace tilepdb::tools {

/// Prints answers and progress, and keeps the tally. Any thread may call it.
class Reporter {
 public:
  /// Requests a `stop` if the answers cannot be written.
  Reporter(const Settings& settings, std::stop_source stop)
      : settings_(settings), stop_(std::move(stop)) {}

  /// Sends the answers to a file instead, whose old content lasts until the first that is not an
  /// error. Throws InputError if it cannot be written.
  void write_to(const std::string& path) { file_.emplace(path); }
  /// Call for each record in turn.
  void print(const BoardRecord& record, const Answer& answer);
  /// Shows the search of the record at `number`, from 0, if its answer is the next one due.
  void show_progress(std::uint64_t number, const SearchProgress& progress);
  void show_build_progress(const Progress& progress);
  void announce(std::string_view notice);
  /// Sums up a batch, and returns the highest exit code. Throws LimitError if the file could not be
  /// written.
  int finish();

 private:
  bool is_text() const noexcept { return !settings_.json && !settings_.csv; }
  void print_data(const BoardRecord& record, const Answer& answer, const std::string& error,
                  int code);
  void write_out(const std::string& text);
  void release_held_errors();
  void print_summary();
  int print_error(const BoardRecord& record, const Answer& answer);
  void print_text(const BoardRecord& record, const Answer& answer);
  void print_steps(const Board& board, const Answer& answer);

  const Settings& settings_;
  std::stop_source stop_;
  std::mutex mutex_;
  ProgressDisplay display_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<Board> stated_goal_;
  std::optional<OutputFile> file_;
  /// The rows of the errors that came before any result, while `file_` has its old content.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> held_errors_{nullptr, std::fclose};
  std::exception_ptr write_failure_;

  std::uint64_t records_ = 0;
  std::uint64_t solved_ = 0;
  std::uint64_t optimal_ = 0;
  std::uint64_t unsolvable_ = 0;
  std::uint64_t refused_ = 0;
  std::uint64_t moves_ = 0;
  int code_ = 0;
  bool has_named_budget_ = false;
};

}  // namespace tilepdb::tools
