#include "file/move_automaton.hpp"

#include <algorithm>

#include "board/puzzle.hpp"
#include "file/byte_reader.hpp"

namespace tilepdb::detail {

// The section is a row that holds the depth, then a row for each state.
MoveAutomaton::MoveAutomaton(Bytes section) {
  require_format(section.size() >= 2 * sizeof(Row) && section.size() % sizeof(Row) == 0,
                 "it has the wrong length");
  depth_ = load_little<std::uint8_t>(section.data());
  const Bytes rows = section.subspan(sizeof(Row));
  rows_ = rows.data();
  last_ = static_cast<State>(rows.size() / sizeof(Row) - 1);
  State past_highest = 0;  // Adding one wraps `redundant` round to zero.
  for (std::size_t offset = 0; offset < rows.size(); offset += sizeof(State)) {
    past_highest = std::max<State>(past_highest, load_little<State>(&rows[offset]) + 1);
  }
  require_format(past_highest <= rows.size() / sizeof(Row), "a state is out of range");
}

MoveAutomaton MoveAutomaton::no_undoing(Metric metric) {
  const auto section_for = [](Metric wanted) {
    const Puzzle puzzle(Board::blank_last({Size::min_side, Size::min_side}), wanted);
    std::vector<Row> rows(1 + all_moves.size(), Row{1, 2, 3, 4});
    for (const Move last : all_moves) {
      for (const Move next : all_moves) {
        if (!puzzle.may_follow(last, next))
          rows[1 + static_cast<int>(last)][static_cast<int>(next)] = redundant;
      }
    }
    return encode(2, rows);
  };
  static const std::array sections{section_for(Metric::single), section_for(Metric::multi)};
  return MoveAutomaton(sections[static_cast<int>(metric)]);
}

std::vector<std::byte> MoveAutomaton::encode(int depth, const std::vector<Row>& rows) {
  std::vector<std::byte> section(sizeof(Row));
  section[0] = static_cast<std::byte>(depth);
  for (const Row& row : rows) {
    for (const State state : row) append_little<State>(section, state);
  }
  return section;
}

}  // namespace tilepdb::detail
