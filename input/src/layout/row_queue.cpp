#include "layout/row_queue.hpp"

#include "tilepdb/error.hpp"

namespace tilepdb::input {
namespace {

Wait after_a_gap(Wait wait) {
  if (wait == Wait::forever) return Wait::unless_typed;
  return wait == Wait::for_more ? Wait::briefly : wait;
}

}  // namespace

RowQueue::RowQueue(std::unique_ptr<ByteSource> source, const TextOptions& options)
    : lines_(std::move(source)), parser_(rows_, options.warn) {
  if (!options.reads_records) return;
  const auto emit = [this](Reading reading) { parser_.append_finished(std::move(reading)); };
  json_.emplace(
      RecordOutput{emit, [this](TextLine line) { parser_.parse(std::move(line)); }, options.warn});
  tables_.emplace(
      RecordOutput{emit, [this](TextLine line) { json_->take(std::move(line)); }, options.warn},
      options.skip_columns.has_value());
}

void RowQueue::take(TextLine line) {
  if (!json_) return parser_.parse(std::move(line));
  if (json_->is_busy()) return json_->take(std::move(line));
  tables_->take(std::move(line));
}

void RowQueue::finish() {
  has_ended_ = true;
  if (tables_) tables_->finish();
  if (json_) json_->finish();
  parser_.flush();
}

const Row* RowQueue::peek(std::size_t index, Wait wait) {
  while (index >= rows_.size() && !has_ended_) {
    const std::uint64_t number = lines_.line_number();
    try {
      std::optional<TextLine> line =
          lines_.next(index > 0 && parser_.is_after_gap() ? after_a_gap(wait) : wait);
      if (!line) {
        if (lines_.has_ended()) finish();
        break;
      }
      take(std::move(*line));
    } catch (const InputError& error) {
      has_ended_ = true;
      Reading failure = fault(error.what(), {.line = number}, error.remedies());
      Row& row = rows_.emplace_back();
      row.kind = Row::Kind::finished;
      row.reading = std::make_shared<Reading>(std::move(failure));
    }
  }
  return index < rows_.size() ? &rows_[index] : nullptr;
}

const Row* RowQueue::peek_continuation(std::size_t index, Wait wait) {
  const Row* const row = peek(index, wait);
  const bool continues = row != nullptr && row->kind == Row::Kind::cells &&
                         (index == 0 || (!row->context.is_goal && !row->starts_list)) &&
                         row->context.in_comment == rows_[0].context.in_comment;
  return continues ? row : nullptr;
}

void RowQueue::pop(std::size_t count) {
  for (; count > 0; --count) rows_.pop_front();
}

}  // namespace tilepdb::input
