#include "source_reader.hpp"

#include <fmt/format.h>

#include <deque>
#include <utility>

#include "board_maker.hpp"
#include "layout/layout.hpp"
#include "records/formats.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

constexpr int most_warnings = 20;

bool is_to_solve(const Reading& reading) {
  return reading.kind == Reading::Kind::tiles && !reading.context.is_goal;
}

/// Gives each board its goal, and each fault and doubt its place.
class SourceReader {
 public:
  SourceReader(ByteSource bytes, std::string name, const ReadOptions& options)
      : name_(std::move(name)),
        options_{options, std::bind_front(&SourceReader::warn, this)},
        layout_(std::move(bytes), options_, {all_filters, read_array}),
        maker_(options_) {}

  std::optional<BoardRecord> next() {
    while (peek(0) != nullptr) {
      Reading reading = take(0);
      if (reading.kind == Reading::Kind::size || reading.kind == Reading::Kind::blank) {
        blanks_come_first_ = blanks_come_first_ || reading.kind == Reading::Kind::blank;
        maker_.take_statement(reading);
      } else if (reading.context.is_goal) {
        take_goal(std::move(reading));
      } else {
        // A record with a goal is whole, and need not wait for what comes after it.
        if (!reading.goal) take_statements_after(reading);
        const bool has_goal_before = goal_is_unused_ && !goal_->context.in_comment;
        if (options_.pairs && !reading.goal && !has_goal_before) take_partner(reading);
        goal_is_unused_ = false;
        BoardRecord record = record_of(reading);
        check_for_goal(reading, record);
        ++boards_;
        return record;
      }
    }
    return finish();
  }

 private:
  /// What the next board needs to know of the last.
  struct Previous {
    std::uint64_t line = 0;
    bool is_first_on_line = false;
    bool is_start = false;
    bool has_goal = true;
    bool may_be_header = false;
  };

  /// The reading at `index` from the next, or null at the end.
  Reading* peek(std::size_t index) {
    while (ahead_.size() <= index) {
      std::optional<Reading> reading = layout_.next(maker_.known_size());
      if (!reading) return nullptr;
      ahead_.push_back(std::move(*reading));
    }
    return &ahead_[index];
  }

  Reading take(std::size_t index) {
    Reading reading = std::move(ahead_[index]);
    ahead_.erase(ahead_.begin() + static_cast<std::ptrdiff_t>(index));
    return reading;
  }

  void take_goal(Reading goal) {
    if (goal_is_unused_ && (goal_->tiles != goal.tiles || goal_->text != goal.text)) {
      warn(goal_->context.line,
           fmt::format("this goal was not used, as line {} gives another", goal.context.line),
           {{"goal"}});
    }
    goals_come_first_ = goals_come_first_ || !goal.context.in_comment;
    goal_ = std::make_shared<Reading>(std::move(goal));
    resolved_goal_.reset();
    goal_is_unused_ = true;
    goal_is_inherited_ = false;
  }

  void take_statements_after(Reading& board) {
    constexpr std::size_t most_passed = 3;
    for (std::size_t index = 0; index < most_passed;) {
      if (index == ahead_.size()) {
        const RowContext* const next = layout_.peek_statement();
        if (next == nullptr || (next->blank ? blanks_come_first_ && !next->is_goal
                                            : board.goal || !may_follow(board, *next)))
          return;
      }
      const Reading* const next = peek(index);
      if (next == nullptr || is_to_solve(*next)) return;
      if (next->kind == Reading::Kind::size) {
        ++index;
      } else if (next->kind == Reading::Kind::blank) {
        // After a goal, it tells of the goal's blank.
        if (blanks_come_first_) return;
        const StatedBlank blank = take(index).context.blank;
        if (!board.context.blank && (!board.goal || blank.kind != StatedBlank::Kind::cell))
          board.context.blank = blank;
      } else {
        // Between two boards, a comment speaks for those that follow.
        const bool is_last = ahead_.size() == index + 1 && layout_.has_ended();
        const bool leads = next->context.in_comment && !board.context.is_start && !is_last;
        if (board.goal || leads || !may_follow(board, next->context)) return;
        const bool is_beside = next->context.line == board.context.line;
        if (!is_beside && boards_ > 0 && !previous_.has_goal) {
          warn(next->context.line,
               "this goal was used for the board before it, but not for the earlier ones. Put it "
               "first to give it to all",
               {{"goal"}});
        }
        board.goal = std::make_shared<Reading>(take(index));
        if (goal_ && !goal_is_inherited_) continue;
        goal_ = board.goal;
        goal_is_inherited_ = true;
        resolved_goal_.reset();
      }
    }
  }

  // In "Start: ... Goal: ..." the goal is that board's, unless the input puts its goals first.
  bool may_follow(const Reading& board, const RowContext& goal) const {
    const std::uint64_t line = board.context.line;
    if (goal.line == line && goal.goal_column != 1)
      return !goal_is_unused_ || goal_->context.line != line;
    if (!goal.in_comment) return !goals_come_first_;
    return (!goal_ || goal_is_inherited_) && (board.context.is_start || boards_ == 0);
  }

  void take_partner(Reading& board) {
    const bool is_beside = !board.context.in_record && has_more_on(board.context.line);
    pairs_share_lines_ = pairs_share_lines_ || is_beside;
    std::size_t index = 0;
    // A line that lacks its goal must not take the next line's start.
    const Reading* next = is_beside || !pairs_share_lines_ ? peek(0) : nullptr;
    if (next != nullptr && next->kind == Reading::Kind::size) next = peek(++index);
    const bool starts_pair = next != nullptr && !is_beside && !next->context.in_record &&
                             layout_.has_more_on(next->context.line);
    const bool is_faulty_line = !board.is_permutation && !board.shape && !is_beside &&
                                next != nullptr && next->tiles.size() + 2 < board.tiles.size();
    if (next != nullptr && is_to_solve(*next) && !next->goal && !next->context.is_start &&
        !starts_pair && !is_faulty_line) {
      board.goal = std::make_shared<Reading>(take(index));
    } else if (board.error.empty() && board.is_permutation) {
      board.error = "no goal follows this board, though boards are being read as pairs";
      board.remedies = {{"pairs", "", Remedy::Action::leave_out}};
    }
  }

  bool has_more_on(std::uint64_t line) {
    return ahead_.empty() ? layout_.has_more_on(line) : ahead_[0].context.line == line;
  }

  std::optional<Board> goal_for(const Reading& board, Size size) {
    const bool is_own = board.goal && !options_.goal;
    if (!is_own && std::exchange(goal_is_inherited_, false) && !options_.goal) {
      warn(board.context.line,
           fmt::format("this board has no goal of its own, so it takes that of line {}",
                       goal_->context.line),
           {{"goal"}});
    }
    if (!is_own && resolved_goal_ && resolved_goal_->size() == size) return resolved_goal_;
    if (options_.goal) return resolved_goal_ = maker_.given_goal(size);
    const Reading* const goal = is_own ? board.goal.get() : goal_.get();
    if (goal == nullptr) return std::nullopt;
    try {
      if (is_own) return maker_.goal(*goal, size);
      return resolved_goal_ = maker_.goal(*goal, size);
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("the goal on line {} cannot be used ({}). Correct it, or give another",
                      goal->context.line, error.what()),
          {{"goal"}});
    }
  }

  BoardRecord record_of(const Reading& reading) {
    BoardRecord record{.source = name_};
    std::uint64_t fault_line = reading.fault_line;
    try {
      const Reading* const goal = reading.goal ? reading.goal.get() : goal_.get();
      const bool is_scramble = !reading.text.empty();
      if (!is_scramble) record.board = maker_.board(reading, goal);
      const Size size = is_scramble ? maker_.scramble_size(reading, goal) : record.board->size();
      fault_line = reading.context.line;
      record.goal = goal_for(reading, size);
      if (is_scramble) record.board = maker_.scrambled(reading, size, record.goal);
      if (!record.goal && !name_.empty()) maker_.doubt_blank(reading, *record.board);
    } catch (const InputError& error) {
      std::string cause = error.what();
      // An array has no lines.
      if (fault_line == 0 && !reading.context.id.empty())
        cause = "board " + reading.context.id + ": " + cause;
      // Unless the rows make a grid, the cause may be on any of them.
      const auto [first, last] = reading.lines;
      const bool is_grid = reading.shape && reading.error.empty() && first >= reading.context.line;
      if (first < last && !is_grid && !name_.empty())
        cause += fmt::format(" (lines {} to {})", first, last);
      record = failure(fault_line, cause, error.remedies());
    }
    record.id = detail::printable(reading.context.id);
    record.line = reading.context.line;
    return record;
  }

  // A board that nothing calls a goal is solved, but not in silence if it looks like one.
  void check_for_goal(const Reading& reading, const BoardRecord& record) {
    const RowContext& context = reading.context;
    const bool has_goal = record.goal || reading.goal;
    const Previous before = std::exchange(
        previous_, {context.line, context.line != previous_.line, context.is_start, has_goal});
    if (before.may_be_header && !reading.shape && record.board && before.line != context.line)
      warn(before.line, "this was read as a board. If it only numbers the columns, remove it", {});
    previous_.may_be_header = boards_ == 0 && record.board && !reading.shape &&
                              !context.in_record && !context.was_packed && context.id.empty() &&
                              !context.is_start &&
                              record.board == Board::blank_first(record.board->size());
    if (!record.board || has_goal || options_.pairs || has_suggested_pairs_) return;
    const bool ends_pair = !context.in_record && context.line == before.line &&
                           before.is_first_on_line && !has_more_on(context.line);
    const bool is_standard = boards_ == 1 && context.id.empty() && !context.is_start &&
                             std::ranges::none_of(goal_name(*record.board), is_digit);
    const bool follows_start = before.is_start && !context.is_start;
    if (!context.may_be_goal && (before.has_goal || !(ends_pair || is_standard || follows_start)))
      return;
    if (boards_ == 0) {
      return warn(context.line,
                  "the text here speaks of a goal, but this was read as a board to solve. If it is "
                  "the goal, write 'goal:' before it",
                  {{"goal"}});
    }
    has_suggested_pairs_ = true;
    warn(context.line,
         fmt::format("{} was read as another board to solve. If it is the goal of the board before "
                     "it, read the boards as pairs",
                     to_string(*record.board)),
         {{"pairs"}});
  }

  std::optional<BoardRecord> finish() {
    if (std::exchange(has_ended_, true)) return std::nullopt;
    if (boards_ == 0 && has_moves_)
      return failure(0,
                     "there are moves but no board. If they lead from the goal to the board, read "
                     "them as a scramble of a given size",
                     {{"scramble"}});
    if (boards_ == 0) {
      return failure(0,
                     "no board found. Write the tiles in reading order, as in 8 1 3/4 0 2/7 6 5");
    }
    maker_.finish();
    if (!goal_is_unused_ || options_.goal) return std::nullopt;
    return failure(
        goal_->context.line,
        "this goal comes after the last board, so it was not used. Put it first, or give "
        "the goal apart from the input",
        {{"goal"}});
  }

  std::string placed(std::uint64_t line, const std::string& text) const {
    if (name_.empty()) return text;
    return line > 0 ? fmt::format("{}, line {}: {}", name_, line, text) : name_ + ": " + text;
  }

  BoardRecord failure(std::uint64_t line, const std::string& cause,
                      std::vector<Remedy> remedies = {}) const {
    return {.source = name_,
            .line = line,
            .error = placed(line, cause),
            .remedies = std::move(remedies)};
  }

  void warn(std::uint64_t line, const std::string& doubt, const std::vector<Remedy>& remedies) {
    has_moves_ = has_moves_ || (remedies.size() == 1 && remedies[0].setting == "scramble");
    const bool is_settled = options_.goal && !remedies.empty() && remedies[0].setting == "goal";
    if (!options_.on_warning || is_settled || warnings_ > most_warnings) return;
    if (++warnings_ <= most_warnings) return options_.on_warning(placed(line, doubt), remedies);
    options_.on_warning(placed(line, "there are more warnings from here on, which are left out"),
                        {});
  }

  std::string name_;
  TextOptions options_;
  Layout layout_;
  BoardMaker maker_;
  std::deque<Reading> ahead_;
  /// The goal that the input has stated for the boards that follow.
  std::shared_ptr<const Reading> goal_;
  /// It as a board, of the last size that it was needed for.
  std::optional<Board> resolved_goal_;
  bool goal_is_unused_ = false;
  /// It stood after another board, and may have been meant for that one alone.
  bool goal_is_inherited_ = false;
  bool goals_come_first_ = false;
  bool blanks_come_first_ = false;
  bool pairs_share_lines_ = false;
  bool has_suggested_pairs_ = false;
  bool has_moves_ = false;
  bool has_ended_ = false;
  std::uint64_t boards_ = 0;
  int warnings_ = 0;
  Previous previous_;
};

}  // namespace

Source read_source(ByteSource bytes, std::string name, const ReadOptions& options) {
  return [reader = std::make_shared<SourceReader>(std::move(bytes), std::move(name), options)] {
    return reader->next();
  };
}

}  // namespace tilepdb::input
