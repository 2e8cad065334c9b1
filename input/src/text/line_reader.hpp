#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "bytes/byte_source.hpp"

namespace tilepdb::input {

struct TextLine {
  /// UTF-8 with no ASCII control character but the tab.
  std::string text;
  std::uint64_t number = 0;
  /// The next piece belongs to the same line.
  bool goes_on = false;
};

/// The most bytes in a line, or in a piece of one.
inline constexpr std::size_t longest_line = std::size_t{1} << 18;

/// Makes typographic spaces, dashes, quotes and box lines in UTF-8 their ASCII look-alikes, and
/// drops what is invisible.
void fold_look_alikes(std::string& text);

/// Splits UTF-8, UTF-16, UTF-32 or Windows-1252 into lines, whatever ends them. A very long line
/// comes in pieces that end after items of a list, unless the lines hold `moves`.
class LineReader {
 public:
  LineReader(ByteSource& source, bool moves) : source_(source), has_moves_(moves) {}

  /// Nothing at the end or if the wait ran out. Throws InputError if the input is not text.
  std::optional<TextLine> next(Wait wait);
  bool has_ended() const {
    return source_.has_ended() && position_ == bytes_.size() && text_.empty();
  }
  bool has_started() const { return unit_ != 0; }
  /// The line that is being read.
  std::uint64_t line_number() const { return number_; }

 private:
  bool detect_encoding();
  std::optional<char32_t> decode();
  std::optional<char32_t> decode_utf8();
  char32_t code_unit(std::size_t index) const;
  /// Returns whether `character` ends the line.
  bool append(char32_t character);
  bool ends_piece() const;

  ByteSource& source_;
  bool has_moves_;
  std::string bytes_;
  std::size_t position_ = 0;
  /// The bytes in a code unit; 0 until that is known.
  std::size_t unit_ = 0;
  bool is_big_endian_ = false;
  /// A newline or a quote has shown that the line ends of Unicode are text here.
  bool keeps_separators_ = false;
  bool in_escape_ = false;
  char32_t previous_ = 0;
  std::string text_;
  std::uint64_t number_ = 1;
};

}  // namespace tilepdb::input
