#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/csv.hpp"
#include "records/formats.hpp"
#include "records/record_reader.hpp"

namespace tilepdb::input {
namespace {

/// An empty line, an empty row or a rule.
bool is_filler_line(std::string_view text) {
  return text.find_first_not_of(" \t,;|+-=:\"") == std::string_view::npos;
}

/// Whether a line cannot be a row. `#1` may be an id.
bool is_foreign(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('{') || text.starts_with("# ") || text.starts_with("//") ||
         text.starts_with("% ");
}

/// Whether the fields may be one row of a grid, under a title that happens to have as many words.
bool may_be_grid_row(const std::vector<std::string>& fields) {
  const auto is_tile = [](const std::string& field) {
    const std::vector<int> numbers = numbers_in(field);
    return numbers.size() < 8 && std::ranges::count_if(field, is_letter) <= 1 &&
           (numbers.empty() || std::ranges::max(numbers) <= most_cells);
  };
  const auto filled =
      std::ranges::count_if(fields, [](const std::string& field) { return !field.empty(); });
  return filled > 1 && filled < 8 && std::ranges::all_of(fields, is_tile);
}

/// Takes the tables that have a header out of a stream of lines. A line of names is a header only
/// if the row under it bears that out; otherwise it is passed on as a title.
class TableReader final : public LineFilter {
 public:
  TableReader(LineParser& parser, std::unique_ptr<LineFilter> next)
      : parser_(parser), next_(std::move(next)), records_(parser.options()) {}

  void take(TextLine line) override {
    if (next_->is_busy()) return next_->take(std::move(line));
    if (!header_) return take_outside(std::move(line));
    if (!row_) {
      constexpr std::size_t most_header_lines = 8;
      const bool is_settled = header_lines_.empty();
      if (is_filler_line(line.text) && header_lines_.size() < most_header_lines) {
        after_gap_ = true;
        if (!is_settled) header_lines_.push_back(std::move(line));
        return;
      }
      if (is_foreign(line.text) && !is_row(line)) {
        const bool is_remark = header_->names_board() && header_->delimiter() != ' ' &&
                               !line.text.starts_with('{') && !Header::in(line);
        if (is_settled || is_remark) return next_->take(std::move(line));
        give_up_header();
        return take_outside(std::move(line));
      }
      row_.emplace(header_->delimiter());
      row_bytes_ = 0;
    }
    const bool is_complete = row_->add(line);
    row_bytes_ += line.text.size() + 1;
    row_lines_.push_back(std::move(line));
    if (!is_complete) {
      if (row_bytes_ <= longest_line) return;
      if (!header_lines_.empty()) return give_up_header();
      throw InputError(fmt::format(
          "the row on line {} is too long, at over 256 KiB: check that its quotes are closed",
          row_lines_[0].number));
    }
    std::vector<std::string> fields = std::move(row_->fields());
    row_.reset();
    if (header_lines_.empty()) {
      take_row(std::move(fields));
    } else {
      take_first_row(std::move(fields));
    }
  }

  void finish() override {
    if (!header_lines_.empty()) {
      give_up_header();
      for (TextLine& line : std::exchange(header_lines_, {})) next_->take(std::move(line));
    } else if (row_ && !row_lines_.back().goes_on) {
      parser_.append_finished(fault("a quote in this row is never closed, so the rest was not read",
                                    {.line = row_lines_[0].number}));
    } else if (row_) {
      take({"", row_lines_.back().number});
    }
    next_->finish();
  }

 private:
  // An id may start as a comment does.
  bool is_row(const TextLine& line) const {
    CsvRecord row(header_->delimiter());
    return header_->delimiter() != ' ' && row.add(line) && header_->fits(row.fields()) &&
           RecordReader::holds_board(header_->record(row.fields(), 0));
  }

  void take_outside(TextLine line) {
    if (!line.goes_on) header_ = Header::in(line);
    // Columns to skip say that this is free text, and moves look like a row of names.
    const TextOptions& options = parser_.options();
    if (header_ && options.skip_columns && !header_->names_goal()) header_.reset();
    if (header_ && options.scramble && !header_->names_board()) header_.reset();
    if (!header_) return next_->take(std::move(line));
    header_lines_.push_back(std::move(line));
  }

  void take_first_row(std::vector<std::string> fields) {
    const bool is_delimited = header_->delimiter() != ' ';
    const bool may_be_short = is_delimited && header_->names_board() && fields.size() > 1 &&
                              fields.size() < header_->columns();
    if (fields.size() < 2 || (!header_->fits(fields) && !may_be_short)) return give_up_header();
    if (header_->may_be_row_like(fields)) return give_up_header();
    const bool is_sure = header_->names_board() && header_->columns() > 1 && !may_be_short &&
                         header_->is_like_row(fields) && !may_be_grid_row(fields) &&
                         !Header::in(row_lines_[0]);
    if (!is_sure && !(is_delimited && parser_.options().scramble) &&
        !RecordReader::holds_board(header_->record(fields, 0)))
      return give_up_header();
    header_lines_.clear();
    after_gap_ = false;
    take_row(std::move(fields));
  }

  void take_row(std::vector<std::string> fields) {
    const std::uint64_t line = row_lines_[0].number;
    const bool after_gap = std::exchange(after_gap_, false);
    const bool has_digits = std::ranges::any_of(fields, [](const std::string& field) {
      return numbers_in(field).size() >= 3 || std::ranges::count_if(field, is_digit) >= 8;
    });
    if (!has_digits && row_lines_.size() == 1) {
      const std::optional<Header> other = Header::in(row_lines_[0]);
      if (other && other->names_board() && other->delimiter() != ' ') return give_up_header();
    }
    const bool fits = header_->fits(fields);
    const std::size_t count = fields.size();
    const Field record = header_->record(std::move(fields), line);
    if (fits || (count > 1 && count < header_->columns() && RecordReader::holds_board(record))) {
      records_.read(record, parser_);
    } else if (after_gap) {
      return give_up_header();
    } else if (count == 1 &&
               (!has_digits || row_lines_[0].text.find_first_of(":=#") != std::string::npos)) {
      for (TextLine& text : row_lines_) next_->take(std::move(text));
    } else {
      parser_.append_finished(
          fault(fmt::format("this row has {} field{} where the header has {}{}", count,
                            count == 1 ? "" : "s", header_->columns(),
                            count > header_->columns()
                                ? ": put quotes around a field that holds the delimiter"
                                : ""),
                {.line = line}));
    }
    row_lines_.clear();
  }

  void give_up_header() {
    header_.reset();
    row_.reset();
    for (TextLine& line : std::exchange(header_lines_, {})) next_->take(std::move(line));
    // What seemed the first row may be the true header, under a title.
    std::vector<TextLine> lines = std::exchange(row_lines_, {});
    if (lines.size() == 1) return take_outside(std::move(lines[0]));
    for (TextLine& line : lines) next_->take(std::move(line));
  }

  LineParser& parser_;
  std::unique_ptr<LineFilter> next_;
  RecordReader records_;
  std::optional<Header> header_;
  /// The header's line and the empty ones after it, until a row has borne it out.
  std::vector<TextLine> header_lines_;
  std::optional<CsvRecord> row_;
  std::vector<TextLine> row_lines_;
  std::size_t row_bytes_ = 0;
  bool after_gap_ = false;
};

}  // namespace

std::unique_ptr<LineFilter> table_filter(LineParser& parser, std::unique_ptr<LineFilter> next) {
  return std::make_unique<TableReader>(parser, std::move(next));
}

}  // namespace tilepdb::input
