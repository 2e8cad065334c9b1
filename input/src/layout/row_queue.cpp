#include "layout/row_queue.hpp"

#include <algorithm>
#include <utility>

namespace tilepdb::input {

RowQueue::RowQueue(ByteSource source, const TextOptions& options, Formats formats)
    : ledger(options.warn),
      source_(std::move(source)),
      formats_(formats),
      lines_(source_, options.scramble.has_value()),
      parser_(rows_, ledger, options) {}

// Returns false if the wait ran out.
bool RowQueue::read(Wait wait) {
  if (formats_.filters != nullptr && !filters_) {
    filters_ = formats_.filters(parser_);
    source_.identify();
    binary_ = formats_.binary(source_);
  }
  if (binary_) {
    std::optional<Reading> board = binary_();
    if (board) parser_.append_finished(std::move(*board));
    has_ended_ = !board;
  } else if (std::optional<TextLine> line = lines_.next(wait)) {
    filters_ ? filters_->take(std::move(*line)) : parser_.parse(std::move(*line));
  } else {
    has_ended_ = lines_.has_ended();
    if (has_ended_ && filters_) filters_->finish();
    if (has_ended_) parser_.flush();
    return has_ended_;
  }
  return true;
}

const Row* RowQueue::peek(std::size_t index, Wait wait) {
  while (true) {
    ledger.close(std::min(held_entry, rows_.empty() ? parser_.pending_entry() : rows_[0].entry));
    if (index < rows_.size()) return &rows_[index];
    const Wait shorter = wait == Wait::forever    ? Wait::unless_typed
                         : wait == Wait::for_more ? Wait::briefly
                                                  : wait;
    const std::uint64_t line = lines_.line_number();
    try {
      if (has_ended_ || !read(index > 0 && parser_.is_after_gap() ? shorter : wait)) return nullptr;
    } catch (const InputError& error) {
      has_ended_ = is_broken_ = true;
      Reading failure =
          fault(error.what(), {.line = lines_.has_started() ? line : 0}, error.remedies());
      rows_.push_back({.reading = std::make_shared<Reading>(std::move(failure)),
                       .entry = parser_.pending_entry()});
    }
  }
}

const Row* RowQueue::peek_continuation(std::size_t index, Wait wait) {
  const Row* const row = peek(index, wait);
  const bool continues = row != nullptr && !row->reading &&
                         (index == 0 || (!row->context.is_goal && !row->starts_list)) &&
                         row->context.in_comment == rows_[0].context.in_comment;
  return continues ? row : nullptr;
}

}  // namespace tilepdb::input
