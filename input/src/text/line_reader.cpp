#include "text/line_reader.hpp"

#include <utf8.h>

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

#include "tilepdb/error.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t long_line = std::size_t{1} << 14;
constexpr std::u32string_view line_separators = U"\u0085\u2028\u2029";
constexpr char32_t dropped = 0;
constexpr char32_t replacement = 0xFFFD;

bool is_among(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

char32_t look_alike(char32_t character) {
  if (character < 0x7F) return character;
  if (is_among(character, line_separators)) return '/';
  if (character >= 0xFF01 && character <= 0xFF5E) return character - 0xFF01 + '!';
  if (character < 0xA0 || (character >= 0x200B && character <= 0x200F) ||
      (character >= 0x202A && character <= 0x202E) ||
      (character >= 0x2060 && character <= 0x2069) || is_among(character, U"\u00AD\uFE0F\uFEFF")) {
    return dropped;
  }
  if ((character >= 0x2000 && character <= 0x200A) ||
      is_among(character, U"\u00A0\u202F\u205F\u3000")) {
    return ' ';
  }
  if ((character >= 0x2010 && character <= 0x2015) || character == U'−') return '-';
  if (is_among(character, U"│┃┆┇┊┋║¦")) return '|';
  if (character >= 0x2500 && character <= 0x257F) return '+';
  if (is_among(character, U"·•∅⬛⬜") || (character >= 0x2580 && character <= 0x25FF)) return '_';
  if (is_among(character, U"“”„«»")) return '"';
  if (is_among(character, U"‘’")) return '\'';
  if (character == U'×') return 'x';
  return character == U'、' ? ',' : character;
}

/// Windows-1252 is Latin-1 but for these, from 0x80 on.
constexpr std::u32string_view code_page =
    U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

}  // namespace

void fold_look_alikes(std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x7F; })) return;
  // Code page 437 has its upright lines where Windows-1252 has ³ and º, as in the id 1º.
  const auto is_upright = [](char byte) { return byte == '\xB3' || byte == '\xBA'; };
  const bool is_box = std::ranges::count_if(text, is_upright) > 1 &&
                      text.find_first_of("aeiou") == std::string::npos;
  std::string folded;
  for (auto next = text.cbegin(); next != text.cend();) {
    const char32_t character = utf8::next(next, text.cend());
    const char32_t plain = is_box && is_among(character, U"³º") ? '|' : look_alike(character);
    if (plain != dropped) utf8::append(plain, std::back_inserter(folded));
  }
  text = std::move(folded);
}

// A byte-order mark decides; without one, the zero bytes of the first ASCII character do.
bool LineReader::detect_encoding() {
  constexpr std::string_view two_zeros("\0\0", 2);
  const std::string head = bytes_.substr(0, 4);
  const bool is_wide = head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF") ||
                       head.substr(0, 2).find('\0') != std::string_view::npos;
  if (!source_.has_ended() && head.size() < (is_wide ? 4U : 2U)) return false;
  const bool is_widest =
      head.size() == 4 && (head.starts_with(two_zeros) || head.ends_with(two_zeros));
  unit_ = 1;
  if (is_wide) unit_ = is_widest ? 4 : 2;
  is_big_endian_ = head.starts_with('\0') || head.starts_with('\xFE');
  return true;
}

std::optional<char32_t> LineReader::decode_utf8() {
  constexpr std::size_t longest = 4;
  const std::string_view head = std::string_view(bytes_).substr(position_, longest);
  const char* rest = head.data();
  if (utf8::find_invalid(rest, rest + head.size()) != rest) {
    const char32_t character = utf8::unchecked::next(rest);
    position_ += rest - head.data();
    return character;
  }
  const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };
  if (!source_.has_ended() && head.size() < longest &&
      std::ranges::all_of(head.substr(1), continues)) {
    return std::nullopt;
  }
  const unsigned char byte = bytes_[position_++];
  return byte < 0xA0 ? code_page[byte - 0x80] : byte;
}

char32_t LineReader::code_unit(std::size_t index) const {
  char32_t unit = 0;
  for (std::size_t byte = 0; byte < unit_; ++byte) {
    const std::size_t place =
        position_ + index * unit_ + (is_big_endian_ ? byte : unit_ - 1 - byte);
    unit = unit << 8 | static_cast<unsigned char>(bytes_[place]);
  }
  return unit;
}

std::optional<char32_t> LineReader::decode() {
  if ((unit_ == 0 && !detect_encoding()) || bytes_.size() - position_ < unit_) return std::nullopt;
  if (unit_ == 1) return decode_utf8();
  char32_t character = code_unit(0);
  if (unit_ == 2 && character >> 10 == 0xD800 >> 10) {
    const bool has_next = bytes_.size() - position_ >= 2 * unit_;
    if (!has_next && !source_.has_ended()) return std::nullopt;
    if (has_next && code_unit(1) >> 10 == 0xDC00 >> 10) {
      character = 0x10000 + ((character & 0x3FF) << 10 | (code_unit(1) & 0x3FF));
      position_ += unit_;
    }
  }
  position_ += unit_;
  return character >> 11 == 0xD800 >> 11 || character > 0x10FFFF ? replacement : character;
}

bool LineReader::append(char32_t character) {
  constexpr char32_t escape = 0x1B;
  constexpr char32_t end_of_dos_file = 0x1A;
  constexpr char32_t byte_order_mark = 0xFEFF;
  const char32_t before = std::exchange(previous_, character);
  if (character == '\n' && before == '\r') return false;
  const bool is_separator = character > 0x7F && is_among(character, line_separators);
  keeps_separators_ |=
      character == '\n' || (is_separator && text_.find_first_of("\"'") != std::string::npos);
  if ((character >= '\n' && character <= '\r') || (is_separator && !keeps_separators_)) {
    in_escape_ = false;
    return true;
  }
  if (in_escape_ || character == escape) {  // A terminal's colour code ends with a letter.
    in_escape_ = character < '@' || character == '[';
    return false;
  }
  if (character == end_of_dos_file || character == byte_order_mark) return false;
  if (character < ' ' && character != '\t') {
    throw InputError(
        "this is binary data, not text. Save boards as text, and name a database separately",
        {{"database"}});
  }
  utf8::append(character, std::back_inserter(text_));
  if (text_.size() > (has_moves_ ? 256 * longest_line : longest_line)) {
    throw InputError(has_moves_ ? "the line is too long, at over 64 MiB"
                                : "the line is too long, at over 256 KiB with no closing bracket: "
                                  "put each board on a line of its own");
  }
  return false;
}

// Where no bracket has closed for long, the items are strings or packed boards.
bool LineReader::ends_piece() const {
  if (text_.size() <= long_line || has_moves_) return false;
  if (text_.size() <= 2 * long_line || text_.back() != ',') return is_among(text_.back(), U"])}");
  const std::size_t before = text_.size() - 2;
  return is_among(text_[before], U"\"'") ||
         text_.find_last_not_of("0123456789", before) + 8 <= before;
}

std::optional<TextLine> LineReader::next(Wait wait) {
  const auto is_plain = [](unsigned char byte) { return byte >= ' ' && byte < 0x7F; };
  while (true) {
    while (const std::optional<char32_t> character = decode()) {
      if (append(*character)) return TextLine{std::exchange(text_, {}), number_++};
      if (ends_piece()) return TextLine{std::exchange(text_, {}), number_, true};
      if (unit_ != 1 || in_escape_ || text_.empty() || text_.size() >= long_line) continue;
      // Most of any input is printable ASCII, which needs no decoding.
      const auto rest = std::string_view(bytes_).substr(position_, long_line - text_.size());
      const std::string_view run(rest.begin(), std::ranges::find_if_not(rest, is_plain));
      text_ += run;
      position_ += run.size();
    }
    if (source_.has_ended()) {
      position_ = bytes_.size();
      if (text_.empty()) return std::nullopt;
      return TextLine{std::exchange(text_, {}), number_};
    }
    bytes_.erase(0, std::exchange(position_, 0));
    if (!source_.read(bytes_, wait) && !source_.has_ended()) return std::nullopt;
  }
}

}  // namespace tilepdb::input
