#include "records/record_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "records/formats.hpp"
#include "text/text.hpp"

namespace tilepdb::input {
namespace {

bool has_faultless(const std::vector<Reading>& boards) {
  return std::ranges::any_of(boards, is_faultless);
}

void append_all(std::vector<Reading>& boards, std::vector<Reading>& more) {
  std::ranges::move(more, std::back_inserter(boards));
}

/// Whether tiles under a key that says nothing are more than some figures that look like them.
bool is_unmistakable(const Reading& reading, const Field& field) {
  if (field.kind == Field::Kind::list || field.kind == Field::Kind::object) return true;
  if (reading.context.was_packed &&
      (reading.tiles.size() < 9 || field.text.find('.') != std::string::npos))
    return false;
  const auto is_small = [&](int tile) {
    return tile >= 0 && std::cmp_less_equal(tile, reading.tiles.size() + 1);
  };
  return is_faultless(reading) || (reading.tiles.size() >= 8 && !reading.context.was_packed &&
                                   std::ranges::all_of(reading.tiles, is_small));
}

/// `w` and `h` may as well be a weight and an estimate.
StatedSize size_by_initials(const Field& object) {
  StatedSize size{StatedSize::Kind::hint};
  for (const Field& field : object.items) {
    if (!is_any(field.key, {"w", "W", "h", "H"}) || field.text.empty()) continue;
    (is_any(field.key, {"w", "W"}) ? size.first : size.second) = classify(field.text).value;
  }
  return size.first > 0 && size.second > 0 ? size : StatedSize{};
}

/// pandas writes `{"columns": ["id", "board"], "data": [[1, ...], ...]}`.
std::optional<Field> with_named_columns(const Field& object) {
  const auto columns = std::ranges::find(object.items, "columns", &Field::key);
  const auto data = std::ranges::find_if(
      object.items, [](const Field& item) { return item.key == "data" || item.key == "rows"; });
  if (columns == object.items.end() || data == object.items.end() || columns->items.empty())
    return std::nullopt;
  Field records = *data;
  for (Field& record : records.items) {
    if (record.items.size() != columns->items.size()) return std::nullopt;
    record.kind = Field::Kind::object;
    for (std::size_t index = 0; index < record.items.size(); ++index)
      record.items[index].key = columns->items[index].text;
  }
  return records;
}

}  // namespace

void RecordReader::read(const Field& record, LineParser& parser) {
  Content content = gather(record, 0);
  const bool is_part = record.is_continued || record.goes_on;
  if (content.boards.empty() && record.kind == Field::Kind::object && !is_part) {
    account_for_empty(record, content.scope, content.boards);
  }
  for (Reading& reading : content.boards) parser.append_finished(std::move(reading));
}

bool RecordReader::holds_board(const Field& record) {
  const TextOptions silent;
  return has_faultless(RecordReader(silent).gather(record, 0).boards);
}

// A record without a board may state the goal or the size of the records around it.
void RecordReader::account_for_empty(const Field& record, const Scope& scope,
                                     std::vector<Reading>& readings) const {
  const bool has_id = scope.id_rank > 3 && scope.ids.size() == 1;
  if (has_id) {
    readings.push_back(fault("this record has no board",
                             {.line = record.line, .id = detail::printable(scope.ids[0])}));
    return;
  }
  const std::size_t before = readings.size();
  if (scope.size && scope.size.kind != StatedSize::Kind::side_or_count)
    readings.push_back({Reading::Kind::size, {.line = record.line, .size = scope.size}});
  if (scope.blank)
    readings.push_back({Reading::Kind::blank, {.line = record.line, .blank = scope.blank}});
  if (!scope.goals.empty() && scope.goals[0].readings.size() == 1) {
    readings.push_back(scope.goals[0].readings[0]);
    readings.back().context.is_goal = true;
  }
  if (readings.size() == before) options_.warn(record.line, "this record has no board", {});
}

RecordReader::Content RecordReader::gather(const Field& field, std::size_t depth) {
  if (field.kind == Field::Kind::list) return gather_list(field, depth);
  if (field.kind != Field::Kind::object) return {read_boards(field)};
  const std::optional<Field> records = with_named_columns(field);
  return records ? gather_list(*records, depth) : gather_object(field, depth);
}

RecordReader::Content RecordReader::gather_list(const Field& list, std::size_t depth) {
  std::optional<Reading> grid = read_rows(list);
  if (grid && is_faultless(*grid)) return {{std::move(*grid)}};
  std::vector<Content> items;
  Content content;
  bool has_board = false;
  for (const Field& item : list.items) {
    items.push_back(gather(item, depth + 1));
    content.rank = std::max(content.rank, items.back().rank);
    // The first row of a faulty grid may be 1 2 3 4.
    has_board =
        has_board || std::ranges::any_of(items.back().boards, [&](const Reading& board) {
          return is_faultless(board) && (!grid || grid->tiles.empty() || board.tiles.size() >= 6 ||
                                         !board.has_numbered_blank);
        });
  }
  const bool is_square = grid && grid->shape && grid->shape->width == 4 &&
                         grid->shape->height == 4 && std::ranges::max(grid->tiles) > 4;
  if (grid && (!has_board || is_square)) return {{std::move(*grid)}};
  const bool is_of_records = content.rank > Rank::none || depth == 0;
  if (!has_board && !is_of_records && list.items.size() != 1 && !list.is_continued) return {};

  std::string id;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Field& item = list.items[index];
    const bool has_answer = std::ranges::any_of(item.text, is_letter) && is_answer(item.text);
    if (item.kind == Field::Kind::tiles && !content.boards.empty() &&
        (is_solution(cells_of(item.text, ','), content.boards.back()) || has_answer))
      continue;
    if (!items[index].boards.empty()) {
      if (!id.empty()) items[index].boards[0].context.id = std::exchange(id, {});
      append_all(content.boards, items[index].boards);
    } else if (item.kind == Field::Kind::object) {
      if (is_of_records && !item.is_continued && !item.goes_on)
        account_for_empty(item, items[index].scope, content.boards);
    } else if (index == 0 && items.size() > 1 && list.items[1].kind != Field::Kind::text) {
      id = detail::printable(item.text);
    } else if (has_board && item.kind == Field::Kind::text && !has_answer) {
      options_.warn(
          item.line,
          detail::quoted_text(item.text) + " among the boards is not a board, and was not used",
          {});
    }
  }
  if (content.boards.size() == 2 && content.rank == Rank::none && !list.key.ends_with('s')) {
    content.boards[1].context.may_be_goal = true;
  }
  return content;
}

RecordReader::Content RecordReader::gather_object(const Field& object, std::size_t depth) {
  Content content;
  std::vector<Member> members;
  std::vector<Scope> inner_scopes;
  for (const Field& field : object.items) {
    const Key key = key_of(field);
    if (take_setting(field, key, content.scope, depth + 1)) continue;
    const bool is_nested = field.kind == Field::Kind::list || field.kind == Field::Kind::object;
    if (key.is_about_search && !is_nested) continue;
    Member member{&field, key, gather(field, depth + 1)};
    std::vector<Reading>& boards = member.content.boards;
    const bool has_moves = key.rank >= Rank::board && !is_nested && !field.text.empty() &&
                           (options_.scramble || (boards.empty() && are_directions(field.text)));
    if (has_moves && options_.scramble)
      boards = {{.context = {.line = field.line, .in_record = true},
                 .text = field.text,
                 .fault_line = field.line}};
    if (key.rank < Rank::board) {
      std::erase_if(boards, [&](const Reading& board) { return !is_unmistakable(board, field); });
    }
    if (key.is_about_search && member.content.rank < Rank::qualified) continue;
    const bool has_settings_only =
        boards.empty() ||
        (boards.size() == 1 && member.content.rank < Rank::qualified && boards[0].tiles.size() < 6);
    if (field.kind == Field::Kind::object && has_settings_only) {
      boards.clear();
      inner_scopes.push_back(std::move(member.content.scope));
    } else if (boards.empty() && key.rank >= Rank::board && !field.is_continued && !field.goes_on) {
      // It counts only if nothing better does.
      const std::string what = field.text.empty()
                                   ? "there is no board"
                                   : detail::quoted_text(field.text) + " is not a board";
      boards.push_back(
          fault(what + " under " + detail::quoted_text(field.key), {.line = field.line}));
      if (has_moves) boards.back().remedies = {{"scramble"}};
      member.key.rank = field.text.empty() ? Rank::qualified : Rank::none;
    }
    if (boards.empty()) check_for_goal(field, key);
    if (boards.empty() && field.key.empty() && &field != object.items.data() &&
        std::ranges::any_of(field.text, is_digit))
      options_.warn(field.line, detail::quoted_text(field.text) + " has no name, and was not used",
                    {});
    if (!boards.empty()) members.push_back(std::move(member));
  }
  if (!content.scope.size) content.scope.size = size_by_initials(object);
  for (const Scope& inner : inner_scopes) inherit(content.scope, inner);
  if (object.is_continued) content.rank = unfinished_[depth].rank;
  choose_boards(members, content);
  join_parts(object, depth, content);
  apply_scope(content);
  return content;
}

void RecordReader::choose_boards(std::vector<Member>& members, Content& content) const {
  const auto rank_of = [](const Member& member) {
    const bool has_names = member.content.rank >= Rank::qualified && !member.key.is_about_search;
    return has_names ? std::max(member.key.rank, Rank::qualified) : member.key.rank;
  };
  for (const Member& member : members) content.rank = std::max(content.rank, rank_of(member));
  const auto is_best = [&](const Member& member) { return rank_of(member) == content.rank; };
  std::size_t most_tiles = 0;
  for (const Member& member : members) {
    if (is_best(member) && has_faultless(member.content.boards))
      most_tiles = std::max(most_tiles, member.content.boards[0].tiles.size());
  }
  std::vector<Member*> chosen;
  for (Member& member : members) {
    const Reading& first = member.content.boards[0];
    // Beside a board, a much shorter list is one of actions or coordinates.
    const bool is_other_list = member.content.rank < Rank::qualified &&
                               (member.key.rank < Rank::board || first.tiles.size() < 4) &&
                               first.tiles.size() + 1 < most_tiles &&
                               (first.tiles.size() < 6 || !is_faultless(first));
    // A key that is an id, as `case 7` is, has a board of its own even if it is the same.
    const auto is_repeat = [&](const Member* other) {
      return member.content.boards.size() == 1 && other->content.boards[0].tiles == first.tiles &&
             (member.key.rank > Rank::unnamed ? member.content.rank < Rank::qualified
                                              : numbers_in(member.field->key).empty() &&
                                                    first.context.id.empty() && !first.goal);
    };
    const auto same = std::ranges::find_if(chosen, is_repeat);
    if (same == chosen.end() && is_best(member) && !is_other_list) {
      chosen.push_back(&member);
    } else if (same != chosen.end() && !(*same)->content.boards[0].shape) {
      (*same)->content.boards[0].shape = first.shape;
    }
  }
  for (const Member& member : members) {
    const Reading& first = member.content.boards[0];
    const auto is_used = [&](const Member* other) {
      return other->content.boards[0].tiles == first.tiles;
    };
    const bool is_like_board =
        (first.tiles.size() >= 6 || first.tiles.size() == most_tiles) &&
        (has_faultless(member.content.boards) || first.tiles.size() == most_tiles);
    if (!is_like_board || first.tiles.empty() || member.key.is_about_search ||
        std::ranges::any_of(chosen, is_used))
      continue;
    const std::string key = detail::quoted_text(member.field->key);
    options_.warn(member.field->line,
                  key + " looks like a board, but was not used. If it is the goal, call it 'goal'",
                  {});
  }
  for (Member* member : chosen) {
    std::vector<Reading>& boards = member->content.boards;
    const bool is_named_by_key =
        boards.size() == 1 && boards[0].context.id.empty() && !member->field->key.empty();
    if (is_named_by_key && chosen.size() > 1)
      boards[0].context.id = detail::printable(member->field->key);
    if (chosen.size() == 2 && member == chosen[1] && member->content.rank < Rank::qualified &&
        boards.size() == 1) {
      boards[0].context.may_be_goal = true;
    }
    if (words_of(member->field->key) == Words{"tile", "positions"}) {
      options_.warn(member->field->line,
                    "these numbers were read as each cell's tile, not as each tile's cell", {});
    }
    append_all(content.boards, boards);
  }
}

void RecordReader::join_parts(const Field& object, std::size_t depth, Content& content) {
  if (object.is_continued) {
    const Content& before = unfinished_[depth];
    const bool says_more =
        !content.scope.goals.empty() || content.scope.blank ||
        (content.scope.size && content.scope.size.kind != StatedSize::Kind::side_or_count);
    if (says_more && before.rank > Rank::none) {
      content.boards.insert(content.boards.begin(),
                            fault("this object states a goal, a size or a blank after more than 1 "
                                  "MiB of boards, which were read without it. Put it before them",
                                  {.line = object.line}));
    }
    inherit(content.scope, before.scope);
    content.scope.goals.resize(std::min<std::size_t>(content.scope.goals.size(), 4));
  }
  if (object.goes_on) unfinished_[depth] = {{}, content.rank, content.scope};
}

}  // namespace tilepdb::input
