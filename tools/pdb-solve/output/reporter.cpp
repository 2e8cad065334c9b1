#include "pdb-solve/output/reporter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "common/program.hpp"
#include "common/text.hpp"
#include "pdb-solve/output/drawing.hpp"
#include "pdb-solve/output/formats.hpp"
#include "pdb-solve/output/player.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

[[noreturn]] void throw_no_room(const std::string& output) {
  throw LimitError("could not keep the errors for " + output + ". Check that /tmp has room");
}

int code_of(const Answer& answer) {
  const Status status = answer.solution.status;
  if (status != Status::solved && status != Status::unsolvable) return exit_code::limit;
  const bool is_refuted =
      status == Status::unsolvable || (answer.verdict && !answer.verdict->solves);
  return is_refuted ? exit_code::unsolvable : exit_code::done;
}

/// Reports `error` after `place`, and returns its exit code.
int report_at(const std::string& place, const std::exception& error) {
  const std::string message = place + full_message(error);
  if (dynamic_cast<const InputError*>(&error) != nullptr) return report(InputError(message));
  if (dynamic_cast<const DatabaseError*>(&error) != nullptr) return report(DatabaseError(message));
  return report(error);
}

}  // namespace

void Reporter::write_out(const std::string& text) try {
  if (!file_) {
    std::fwrite(text.data(), 1, text.size(), stdout);
  } else if (file_->has_old_content() && refused_ == records_) {
    if (!held_errors_) held_errors_.reset(std::tmpfile());
    if (!held_errors_ || std::fputs(text.c_str(), held_errors_.get()) < 0)
      throw_no_room(settings_.output);
  } else if (!write_failure_) {
    release_held_errors();
    file_->write(text);
  }
} catch (const LimitError&) {
  write_failure_ = std::current_exception();
  stop_.request_stop();
}

void Reporter::release_held_errors() {
  const auto held = std::move(held_errors_);
  if (!held) return;
  if (std::fseek(held.get(), 0, SEEK_SET) != 0) throw_no_room(settings_.output);
  std::array<char, 4096> piece{};
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), held.get()))
    file_->write({piece.data(), count});
}

int Reporter::print_error(const BoardRecord& record, const Answer& answer) {
  // The reader's own errors name their place already.
  const std::string place = record.board && !record.source.empty()
                                ? fmt::format("{}, line {}: ", record.source, record.line)
                                : "";
  try {
    std::rethrow_exception(answer.error);
  } catch (const std::exception& error) {
    const int code = report_at(place, error);
    if (!is_text()) print_data(record, answer, place + full_message(error), code);
    return code;
  }
}

void Reporter::print_data(const BoardRecord& record, const Answer& answer, const std::string& error,
                          int code) {
  if (settings_.csv && records_ == 1) write_out(csv_header(settings_));
  write_out((settings_.csv ? answer_csv : answer_json)(record, answer, settings_, error, code));
}

void Reporter::print_steps(const Board& board, const Answer& answer) {
  if (!answer.verdict && answer.solution.status != Status::solved) return;
  const Moves& moves = answer.verdict ? answer.verdict->moves : answer.solution.moves;
  const Board& goal = *answer.goal;
  const Replay replay(board, moves, settings_.metric());
  const bool was_played =
      settings_.play && !file_ && !moves.empty() && play(replay, goal, stop_.get_token());
  if (was_played && !settings_.show) return;
  const bool in_colour = has_colour() && !file_ && !settings_.cluster.mpi;
  for (std::size_t made = 0; made <= replay.length() && (made == 0 || !stop_.stop_requested());
       ++made) {
    write_out(fmt::format("\n  {}\n{}", made == 0 ? "Start" : replay.caption(made),
                          replay.draw(made, goal, in_colour)));
  }
}

void Reporter::print_text(const BoardRecord& record, const Answer& answer) {
  if (stated_goal_ != answer.goal) {
    write_out((stated_goal_ ? "\n" : "") + heading_text(*answer.goal, settings_));
    stated_goal_ = answer.goal;
  }
  write_out("\n" + answer_text(record, answer, settings_));
  if (settings_.show || settings_.play) print_steps(*record.board, answer);
}

void Reporter::print(const BoardRecord& record, const Answer& answer) {
  const std::scoped_lock lock(mutex_);
  display_.clear();
  ++records_;
  if (answer.error) {
    ++refused_;
    code_ = std::max(code_, print_error(record, answer));
  } else {
    const Solution& solution = answer.solution;
    solved_ += solution.status == Status::solved ? 1 : 0;
    optimal_ += solution.optimal ? 1 : 0;
    unsolvable_ += solution.status == Status::unsolvable ? 1 : 0;
    moves_ += settings_.length(solution.moves);
    code_ = std::max(code_, code_of(answer));
    if (is_text()) {
      print_text(record, answer);
    } else {
      print_data(record, answer, "", 0);
    }
  }
  if (std::fflush(stdout) != 0) stop_.request_stop();
}

void Reporter::show_progress(std::uint64_t number, const SearchProgress& progress) {
  const std::scoped_lock lock(mutex_);
  if (number != records_) return;
  const std::string board = number > 0 ? fmt::format("board {}: ", number + 1) : "";
  if (progress.is_hopeless && !std::exchange(has_named_budget_, true)) {
    display_.announce(fmt::format(
        "{}the optimum is between {} and {} moves, and proving it would probably take days or "
        "more. For a near-optimal solution in seconds, try --budget 10",
        board, progress.lower_bound, progress.upper_bound));
  }
  display_.show_status(board + progress_text(progress));
}

void Reporter::show_build_progress(const Progress& progress) { display_.show(progress); }

void Reporter::announce(std::string_view notice) { display_.announce(notice); }

void Reporter::print_summary() {
  if (!is_text() || records_ < 2 || !stated_goal_) return;
  std::string text = fmt::format("\n{} {} of {}", settings_.is_estimate() ? "Estimated" : "Solved",
                                 figure(solved_), counted(records_, "board"));
  if (!settings_.is_estimate() && solved_ > 0) {
    text += fmt::format("{}, {} in all", optimal_ == solved_ ? " optimally" : "",
                        counted(moves_, "move"));
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start_;
  text += ", in " + readable_seconds(time.count());
  for (const auto& [count, what] :
       {std::pair(unsolvable_, "unsolvable"), std::pair(refused_, "refused"),
        std::pair(records_ - solved_ - unsolvable_ - refused_, "cut short")}) {
    if (count > 0) text += fmt::format("; {} {}", figure(count), what);
  }
  write_out(text + "\n");
}

int Reporter::finish() {
  const std::scoped_lock lock(mutex_);
  display_.clear();
  print_summary();
  if (write_failure_) std::rethrow_exception(write_failure_);
  if (file_) file_->close();
  if (file_ && file_->has_old_content())
    report(settings_.output + " is unchanged, as there is no result to write");
  return code_;
}

}  // namespace tilepdb::tools
