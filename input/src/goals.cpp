#include <fmt/format.h>

#include <array>

#include "text/labels.hpp"
#include "text/text.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb {

namespace {

struct StandardGoal {
  std::string_view name;
  Board (*make)(Size);
};

constexpr std::array<StandardGoal, 3> standard_goals{
    {{"last", Board::blank_last}, {"first", Board::blank_first}, {"snail", Board::snail}}};

bool has_digits(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

}  // namespace

Board parse_goal(std::string_view text, Size size) {
  const std::string name = has_digits(text) ? "" : input::goal_named_by(input::words_of(text));
  for (const StandardGoal& goal : standard_goals) {
    if (name == goal.name) return goal.make(size);
  }
  if (!has_digits(text)) {
    throw InputError(detail::quoted_text(text) +
                     " is not a goal: give last, first, snail or a board");
  }
  std::string doubt;
  const auto note = [&](const std::string& message, const std::vector<Remedy>& remedies) {
    if (remedies.empty()) doubt = message;
  };
  BoardReader reader =
      BoardReader::from_text(std::string(text), "", {.likely_size = size, .on_warning = note});
  const BoardRecord record = reader.next().value_or(BoardRecord{});
  if (!record.board) throw InputError("the goal is not a board: " + record.error);
  if (reader.next()) throw InputError("the goal is more than one board");
  if (!doubt.empty()) throw InputError("the goal is more than a board: " + doubt);
  if (record.board->size() != size) {
    throw InputError(fmt::format("the goal is {} and the board is {}",
                                 to_string(record.board->size()), to_string(size)));
  }
  return *record.board;
}

std::optional<Size> goal_size(std::string_view text) {
  if (!has_digits(text)) {
    parse_goal(text, {Size::min_side, Size::min_side});
    return std::nullopt;
  }
  const std::optional<BoardRecord> record = BoardReader::from_text(std::string(text), "").next();
  return record && record->board ? std::optional(record->board->size()) : std::nullopt;
}

std::string goal_name(const Board& goal) {
  for (const StandardGoal& standard : standard_goals) {
    if (standard.make(goal.size()) == goal) return std::string(standard.name);
  }
  return to_string(goal);
}

std::vector<std::string> reachable_goals(const Board& board) {
  std::vector<std::string> names;
  for (const StandardGoal& goal : standard_goals) {
    if (board.can_reach(goal.make(board.size()))) names.emplace_back(goal.name);
  }
  return names;
}

}  // namespace tilepdb
