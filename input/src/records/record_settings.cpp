// What a record's keys mean, and what its fields say of its boards: goal, size, blank and id.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/record_reader.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

bool is_scalar(const Field& field) { return field.kind == Field::Kind::text; }

/// The one or two small whole numbers that are all of `field`, or none.
std::vector<int> small_numbers(const Field& field) {
  if (field.kind == Field::Kind::object || field.text.size() > 16) return {};
  const std::string_view text = trimmed(field.text);
  if (const Cell cell = text.empty() ? Cell{} : classify(text); cell.kind == Cell::Kind::number)
    return {cell.value};
  const std::vector<int> numbers = numbers_in(text);
  const bool is_pair = numbers.size() == 2 && text.find_first_of(".-") == std::string_view::npos;
  return is_pair ? numbers : std::vector<int>();
}

bool take_size(const Field& field, Label label, StatedSize& size) {
  using Kind = StatedSize::Kind;
  const std::vector<int> numbers = small_numbers(field);
  if (numbers.empty()) return false;
  const Words words = words_of(field.key);
  const bool is_sure = size.kind == Kind::exact || size.kind == Kind::width_first;
  if (label == Label::width || label == Label::height) {
    if (numbers.size() != 1 || !is_board_size(words)) return false;
    if (size.kind != Kind::exact) size = {Kind::exact, 0, 0, field.line};
    (label == Label::width ? size.first : size.second) = numbers[0];
  } else if (numbers.size() == 2 && !is_sure) {
    const bool has_cross = std::ranges::any_of(field.text, is_letter);
    size = {has_cross ? Kind::width_first : Kind::sides, numbers[0], numbers[1], field.line};
  } else if (!size && is_board_size(words)) {
    size = {Kind::number, numbers[0], 0, field.line};
  }
  return true;
}

/// Whether `goal`, from a key such as "target", is meant as a goal rather than as a list of moves.
bool is_meant_as_goal(const Reading& goal, const Reading& board) {
  if (goal.kind == Reading::Kind::goal_name || goal.shape || goal.context.was_packed) return true;
  std::vector<int> tiles = goal.tiles;
  const auto cells = std::ssize(board.tiles);
  if (is_faultless(goal))
    return std::ssize(tiles) == cells || (tiles.size() >= 6 && !goal.has_numbered_blank);
  std::ranges::sort(tiles);
  const auto different = std::unique(tiles.begin(), tiles.end()) - tiles.begin();
  return goal.tiles.empty() ||
         (std::abs(std::ssize(tiles) - cells) <= 1 && different + 2 >= cells && different >= 3);
}

bool is_same_goal(const Reading& one, const Reading& other) {
  return one.kind != other.kind || (one.tiles == other.tiles && one.text == other.text);
}

}  // namespace

Key key_named(std::string_view name) {
  const Words words = words_of(name);
  Key key{meaning_of(words)};
  const std::string last = words.empty() ? "" : words.back();
  if (key.label == Label::start) {
    key.rank = is_any(last, {"source", "src", "from"}) ? Rank::qualified : Rank::start;
  } else if (key.label == Label::board || words == Words{"rows"}) {
    key.rank = Rank::board;
  } else if (meaning_of({last}) == Label::board || is_any(last, {"problem", "instance"})) {
    key.rank = Rank::qualified;
  }
  if (key.label == Label::id) {
    const bool is_other =
        has_any(words, {"file", "column", "algorithm", "heuristic", "user", "model", "parent"});
    if (!is_other)
      key.id_rank = (last == "id" || last == "ids" ? 4 : 2) + (words.size() == 1 ? 1 : 0);
  } else if (name == "#" ||
             (words.size() == 1 &&
              is_any(last, {"index", "idx", "nr", "num", "label", "title", "key", "unnamed"})) ||
             numbers_a_board(words)) {
    key.id_rank = 1;
  }
  key.tells_role =
      words.size() == 1 && is_any(last, {"type", "role", "kind", "label", "name", "id"});
  key.is_about_search = key.label == Label::moves ||
                        has_any(words, {"path", "steps", "trajectory", "history", "plan", "trace",
                                        "frames", "visited", "children", "neighbors", "neighbours",
                                        "successors", "error", "fault"});
  key.mentions_goal = mentions_goal(words) || has_any(words, {"convention", "variant"});
  key.names_goal = words.size() > 1 && is_any(goal_named_by(words), {"first", "snail"});
  return key;
}

Key RecordReader::key_of(const Field& field) {
  constexpr std::size_t most_keys = 1000;
  if (const auto known = keys_.find(field.key); known != keys_.end()) return known->second;
  const Key key = key_named(field.key);
  if (keys_.size() < most_keys && field.key.size() < 100) keys_.emplace(field.key, key);
  return key;
}

bool RecordReader::take_setting(const Field& field, const Key& key, Scope& scope,
                                std::size_t depth) {
  if (may_name_goal(key.label) || key.label == Label::solution) {
    take_goal(field, key, scope, depth);
    return true;
  }
  if (key.label == Label::size || key.label == Label::width || key.label == Label::height) {
    return take_size(field, key.label, scope.size);
  }
  if (key.label == Label::n) {
    const std::vector<int> numbers = small_numbers(field);
    if (numbers.size() == 1 && !scope.size)
      scope.size = {StatedSize::Kind::side_or_count, numbers[0], 0, field.line};
    return numbers.size() == 1;
  }
  if (key.label == Label::blank) {
    const std::vector<int> numbers = small_numbers(field);
    if (numbers.size() == 1 && scope.blank.kind != StatedBlank::Kind::tile) {
      scope.blank = {blank_kind(words_of(field.key)), numbers[0], 0, field.line};
    } else if (numbers.size() == 2 && !scope.blank) {
      scope.blank = {StatedBlank::Kind::coordinates, numbers[0], numbers[1], field.line};
    } else if (const std::string name = goal_named_by(words_of(field.text)); !name.empty()) {
      scope.goals.push_back({{named_goal(name, {.line = field.line})}, field.key, true});
    }
    return true;
  }
  if (key.tells_role && is_scalar(field) && std::ranges::none_of(field.text, is_digit)) {
    const Words words = words_of(field.text);
    scope.is_goal = scope.is_goal || only_introduces_goal(words);
  }
  if (key.id_rank == 0) return false;
  // "puzzle" and "instance" are ids only if they are not the board.
  const bool may_be_board = key.rank > Rank::unnamed;
  if (key.label != Label::id && !is_scalar(field)) return false;
  if (key.label != Label::id && field.text.size() >= 9 &&
      std::ranges::any_of(read_boards(field), is_faultless))
    return false;
  if (may_be_board && (field.text.size() > 20 || std::ranges::none_of(field.text, is_digit) ||
                       !read_boards(field).empty()))
    return false;
  if (key.id_rank > scope.id_rank) {
    scope.id_rank = key.id_rank;
    scope.ids = field.kind == Field::Kind::tiles ? detail::split(field.text, ',')
                                                 : std::vector<std::string>();
    if (is_scalar(field)) scope.ids.push_back(field.text);
    for (const Field& item : field.items) scope.ids.push_back(item.text);
  }
  return !may_be_board;
}

void RecordReader::take_goal(const Field& field, const Key& key, Scope& scope, std::size_t depth) {
  Goals goals{.key = field.key, .is_sure = key.label == Label::goal};
  const auto take_name = [&](const Field& item) {
    const std::string name = item.text.size() < 100 && numbers_in(item.text).size() < 4
                                 ? goal_named_by(words_of(item.text))
                                 : "";
    if (!name.empty()) goals.readings.push_back(named_goal(name, {.line = field.line}));
  };
  if (key.label != Label::solution) take_name(field);
  if (goals.readings.empty() && !(is_scalar(field) && is_answer(field.text))) {
    Content content = gather(field, depth);
    if (key.label == Label::solution) {
      // Only a single board is a goal. Several are a path, and other numbers the tiles to move.
      const bool is_one_board = content.boards.size() == 1 && is_faultless(content.boards[0]) &&
                                !content.boards[0].has_numbered_blank;
      if (!is_one_board) return;
    }
    goals.readings = std::move(content.boards);
    for (const Field& item :
         goals.readings.empty() ? std::span(field.items) : std::span<const Field>())
      take_name(item);
  }
  if (goals.readings.empty()) {
    const bool has_answers = std::ranges::all_of(
        field.items, [](const Field& item) { return is_scalar(item) && is_answer(item.text); });
    const bool is_number = goals.is_sure && is_scalar(field) && !small_numbers(field).empty();
    if (is_number) warn_of_unused(field);
    if (has_answers && is_answer(field.text)) return;
    if (goals.is_sure) {
      goals.readings.push_back(
          is_scalar(field) ? named_goal(field.text, {.line = field.line})
                           : fault("it holds no board and no goal's name", {.line = field.line}));
    } else if (key.label == Label::target && is_scalar(field)) {
      warn_of_unused(field);
    }
  }
  if (goals.readings.empty()) return;
  scope.goals.insert(goals.is_sure ? scope.goals.begin() : scope.goals.end(), std::move(goals));
}

void RecordReader::warn_of_unused(const Field& field) const {
  options_.warn(
      field.line,
      fmt::format(
          "{} under {} was not used as the goal. Give first, last, snail or a board under 'goal'",
          detail::quoted_text(field.text), detail::quoted_text(field.key)),
      {{"goal"}});
}

void RecordReader::check_for_goal(const Field& field, const Key& key) const {
  if (!is_scalar(field) || field.text.empty()) return;
  const Words words = words_of(field.text);
  const bool has_name = has_any(words, {"first", "snail", "spiral"});
  const bool is_switched_on =
      key.names_goal && is_any(lower_case(field.text), {"true", "1", "yes"});
  if (is_switched_on || (has_name && (key.mentions_goal || mentions_goal(words))))
    warn_of_unused(field);
}

void RecordReader::inherit(Scope& scope, const Scope& other) {
  scope.goals.insert(scope.goals.end(), other.goals.begin(), other.goals.end());
  if (!scope.size) scope.size = other.size;
  if (!scope.blank) scope.blank = other.blank;
  if (scope.id_rank == 0) scope.ids = other.ids;
}

void RecordReader::give_goal(Reading& board, const Goals& goals, const Reading& goal) const {
  // A record may repeat its board as its "solution", for a program to check answers against.
  const bool is_repeat = goal.tiles == board.tiles && key_named(goals.key).label == Label::solution;
  if (!goals.is_sure && (is_repeat || !is_meant_as_goal(goal, board))) return;
  if (!board.goal) {
    board.goal = std::make_shared<Reading>(goal);
  } else if (!is_same_goal(*board.goal, goal)) {
    board.goal = std::make_shared<Reading>(
        fault("the record has another under " + detail::quoted_text(goals.key), goal.context));
  }
}

void RecordReader::apply_scope(Content& content) const {
  const Scope& scope = content.scope;
  const std::size_t count = content.boards.size();
  for (std::size_t index = 0; index < count; ++index) {
    Reading& board = content.boards[index];
    RowContext& context = board.context;
    if (!context.size) context.size = scope.size;
    if (!context.blank) context.blank = scope.blank;
    if (scope.ids.size() == count || (scope.ids.size() == 1 && context.id.empty())) {
      const std::string& id = scope.ids[scope.ids.size() == count ? index : 0];
      if (context.id.empty() || count > 1) context.id = detail::printable(id);
    }
    if (board.goal || context.is_goal) continue;
    for (const Goals& goals : scope.goals) {
      const std::size_t stated = goals.readings.size();
      if (stated == 1 || stated == count) {
        give_goal(board, goals, goals.readings[stated == 1 ? 0 : index]);
      } else if (goals.is_sure) {
        const std::string cause =
            fmt::format("there are {} goals and {} board{}", stated, count, count == 1 ? "" : "s");
        board.goal = std::make_shared<Reading>(fault(cause, goals.readings[0].context));
      } else if (index == 0 && is_faultless(goals.readings[0])) {
        options_.warn(
            context.line,
            fmt::format("the boards under {} were not used", detail::quoted_text(goals.key)), {});
      }
    }
    context.is_goal = scope.is_goal && !board.goal && count == 1;
  }
}

}  // namespace tilepdb::input
