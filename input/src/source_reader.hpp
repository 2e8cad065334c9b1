#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "board_maker.hpp"
#include "layout/layout.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::input {

/// Reads one file or argument: gives each board its goal, and each fault and doubt its place.
class SourceReader {
 public:
  /// `name` is empty for an argument.
  SourceReader(std::unique_ptr<ByteSource> bytes, std::string name, const ReadOptions& options);

  std::optional<BoardRecord> next();

 private:
  /// What the next board needs to know of the last.
  struct Previous {
    std::uint64_t line = 0;
    bool is_first_on_line = false;
    bool is_start = false;
    bool has_goal = true;
  };

  /// The reading at `index` from the next, or null at the end.
  Reading* peek(std::size_t index);
  Reading take(std::size_t index);
  void take_goal(Reading goal);
  void take_statements_after(Reading& board);
  bool may_follow(const Reading& board, const RowContext& goal) const;
  void take_partner(Reading& board);
  bool has_more_on(std::uint64_t line);
  std::optional<Board> goal_for(const Reading& board, Size size);
  BoardRecord record_of(const Reading& reading);
  void check_for_goal(const Reading& reading, const BoardRecord& record);
  std::optional<BoardRecord> finish();

  std::string placed(std::uint64_t line, const std::string& text) const;
  BoardRecord failure(std::uint64_t line, const std::string& cause,
                      std::vector<Remedy> remedies = {}) const;
  void warn(std::uint64_t line, const std::string& doubt, const std::vector<Remedy>& remedies);

  std::string name_;
  ReadOptions options_;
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
  bool has_ended_ = false;
  std::uint64_t boards_ = 0;
  int warnings_ = 0;
  Previous previous_;
};

}  // namespace tilepdb::input
