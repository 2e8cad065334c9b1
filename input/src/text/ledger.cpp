#include "text/ledger.hpp"

#include "text/text.hpp"
#include "text/tokens.hpp"

namespace tilepdb::input {

void Ledger::enter(Cell& cell) {
  // A short word or figure may be a mistyped tile. Dashes and dots are mostly punctuation.
  const auto may_be_tile = [&, &text = cell.text] {
    if (text.find_first_not_of("-.") == std::string::npos || text == "**") return false;
    if (cell.value >= 0 || text.size() == 1) return cell.value <= most_cells || may_be_packed(cell);
    return text.size() < 4 ? std::ranges::any_of(text, is_digit) && !size_in(text)
                           : may_be_packed(cell);
  };
  if ((!cell.is_number() || cell.value > most_cells) && !may_be_tile()) return;
  cell.entry = next_entry();
  entries_.push_back({cell.text, cell.line});
}

void Ledger::use(std::span<const Cell> cells) {
  for (const Cell& cell : cells) use(cell.entry);
}

void Ledger::use(const Reading& reading) {
  for (const std::uint64_t entry : reading.entries) use(entry);
  const RowContext& context = reading.context;
  const auto tile =
      std::ranges::find_if(reading.entries, [&](auto entry) { return entry >= first_; });
  if (tile == reading.entries.end() || (context.id.empty() && !context.names_columns)) return;
  constexpr std::size_t most_columns = 6;
  const std::size_t start = *tile - first_;
  const std::size_t last = std::ranges::max(reading.entries) - first_;
  const std::size_t end = std::min(last + most_columns, entries_.size());
  for (std::size_t index = start - std::min(start, most_columns); index < end; ++index) {
    Entry& entry = entries_[index];
    const bool is_id = index < start && (context.id + '.').find(entry.text) != std::string::npos;
    const bool is_column = context.names_columns && index > last;
    entry.is_used |= (is_id || is_column) && entry.line == entries_[start].line;
  }
}

void Ledger::close(std::uint64_t end) {
  while (first_ < end) {
    const std::uint64_t line = entries_.front().line;
    std::string unused;
    std::size_t column = 0;
    for (; first_ < end && entries_.front().line == line; ++first_, entries_.pop_front()) {
      if (!entries_.front().is_used) unused += " " + entries_.front().text;
      if (unused.empty()) ++column;
    }
    // A column without a name would give the same warning for every line.
    constexpr int most_repeats = 2;
    const int times = unused.empty() || column == 0 ? 1 : ++columns_[column];
    if (unused.empty() || times > most_repeats) continue;
    warn_(line,
          detail::quoted_text(unused.substr(1)) +
              (times < most_repeats
                   ? " is in no board, size or id, and was not used. A remark starts with #"
                   : " was not used, and nor is this column on later lines. A header can name it"),
          {});
  }
}

}  // namespace tilepdb::input
