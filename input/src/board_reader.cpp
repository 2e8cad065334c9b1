#include "tilepdb/input.hpp"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <utility>

#include "records/formats.hpp"
#include "source_reader.hpp"
#include "text/text.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {

namespace {

using input::ByteSource;
using input::Token;

bool is_file(const std::string& argument) {
  std::error_code ignored;
  return argument == "-" || std::filesystem::exists(argument, ignored);
}

/// Whether `argument` is one tile of a board that was typed without quotes.
bool is_loose_tile(const std::string& argument) {
  const std::vector<Token> tokens = input::scan(argument, 0);
  const auto is_value = [](const Token& token) { return token.kind == Token::Kind::value; };
  const auto is_tile = [](const Token& token) {
    return token.cell.value >= 0 && token.cell.text.size() <= 3;
  };
  // `3/4` is the end of one row and the start of the next.
  return std::ranges::count_if(tokens, is_value) <= 2 && !tokens.empty() &&
         std::ranges::all_of(tokens, is_tile) && !is_file(argument);
}

/// Whether `argument` is one move of a scramble that was typed without quotes, such as R or R2.
bool is_loose_move(const std::string& argument) {
  return split_moves(input::moves_in(argument).directions, Metric::multi).size() == 1 &&
         !is_file(argument);
}

/// Whether `argument`, which is neither a board nor a file, was more likely meant as a file.
bool looks_like_path(const std::string& argument) {
  const auto letters = std::ranges::count_if(argument, [](char symbol) {
    return ((symbol | 0x20) > 'f' && (symbol | 0x20) <= 'z') || (symbol & 0x80) != 0;
  });
  const auto digits = std::ranges::count_if(argument, input::is_digit);
  // Tiles that are packed in base 36 have every digit.
  const auto is_there = [&](char digit) { return argument.find(digit) != std::string::npos; };
  if (std::ranges::count_if(std::string_view("0123456789"), is_there) >= 9 && !is_there('.'))
    return false;
  return digits == 0 ||
         (letters > 1 && (digits < 4 || argument.find_first_of(" ,") == std::string::npos));
}

}  // namespace

class BoardReader::Implementation {
 public:
  Implementation(std::vector<std::string> arguments, ReadOptions options)
      : arguments_(arguments.begin(), arguments.end()), options_(std::move(options)) {}

  void open_text(std::string text, std::string name) {
    source_ = input::read_source(ByteSource(std::move(text)), std::move(name), options_);
  }

  void take_arguments_as_paths() { are_paths_ = true; }

  std::optional<BoardRecord> next() {
    while (source_ || !arguments_.empty()) {
      std::optional<BoardRecord> record = source_ ? source_() : open_next();
      if (options_.stop.stop_requested()) break;
      if (record && !record->board && !written_board_.empty()) {
        record->error = "'" + written_board_ + "': " + record->error;
      }
      if (record) return record;
      source_ = nullptr;
    }
    return std::nullopt;
  }

 private:
  /// Returns the first record of the next argument.
  std::optional<BoardRecord> open_next() {
    std::string argument = std::move(arguments_.front());
    arguments_.pop_front();
    written_board_.clear();
    if (are_paths_ || is_file(argument)) return open_file(argument);
    const auto is_loose = is_loose_move(argument) ? is_loose_move : is_loose_tile;
    for (const bool joins = is_loose(argument);
         joins && !arguments_.empty() && is_loose(arguments_.front()); arguments_.pop_front())
      argument += " " + arguments_.front();
    const bool is_moves = input::moves_in(argument).size() > 0;
    if (looks_like_path(argument) && !is_moves) {
      return BoardRecord{
          .source = argument,
          .error = "'" + detail::printable(argument) + "' is neither a file nor a board"};
    }
    open_text(argument, "");
    constexpr std::size_t longest_quote = 100;
    if (argument.size() <= longest_quote) written_board_ = argument;
    std::ranges::replace_if(
        written_board_, [](unsigned char symbol) { return symbol < ' '; }, ' ');
    written_board_ = detail::printable(written_board_);
    return source_();
  }

  std::optional<BoardRecord> open_file(const std::string& path) {
    const std::string name = path == "-" ? "standard input" : path;
    try {
      source_ = input::read_source(ByteSource(path, options_.stop), name, options_);
    } catch (const InputError& error) {
      return BoardRecord{.source = name, .error = name + ": " + error.what()};
    }
    return source_();
  }

  std::deque<std::string> arguments_;
  bool are_paths_ = false;
  ReadOptions options_;
  input::Source source_;
  /// The current argument, if it is a board and short enough to quote.
  std::string written_board_;
};

BoardReader::BoardReader(std::vector<std::string> arguments, ReadOptions options)
    : implementation_(std::make_unique<Implementation>(std::move(arguments), std::move(options))) {}

BoardReader BoardReader::from_file(const std::filesystem::path& path, ReadOptions options) {
  BoardReader reader({path == "-" ? "./-" : path.string()}, std::move(options));
  reader.implementation_->take_arguments_as_paths();
  return reader;
}

BoardReader BoardReader::from_text(std::string text, std::string name, ReadOptions options) {
  BoardReader reader({}, std::move(options));
  reader.implementation_->open_text(std::move(text), std::move(name));
  return reader;
}

BoardReader::BoardReader(BoardReader&&) noexcept = default;
BoardReader& BoardReader::operator=(BoardReader&&) noexcept = default;
BoardReader::~BoardReader() = default;

std::optional<BoardRecord> BoardReader::next() { return implementation_->next(); }

Board parse_board(std::string_view text, std::optional<Size> size) {
  BoardReader reader = BoardReader::from_text(std::string(text), "", {.size = size});
  const BoardRecord record = reader.next().value_or(BoardRecord{});
  if (!record.board) throw InputError(record.error, record.remedies);
  if (const std::optional<BoardRecord> more = reader.next()) {
    throw InputError(more->board ? "there is more than one board" : more->error, more->remedies);
  }
  return *record.board;
}

}  // namespace tilepdb
