#include "text/line_reader.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <string_view>
#include <utility>

#include "tilepdb/error.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t long_line = std::size_t{1} << 14;
constexpr char32_t dropped = 0;
constexpr char32_t replacement = 0xFFFD;

bool is_among(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

char32_t look_alike(char32_t character) {
  if (character < 0x7F) return character;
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

/// A byte that is not UTF-8. Windows-1252 and code page 437 hardly clash where boards need them.
char32_t from_code_page(unsigned char byte) {
  if (byte == 0xB3 || byte == 0xBA) return '|';
  if (byte == 0x96 || byte == 0x97) return '-';
  if (byte == 0x91 || byte == 0x92) return '\'';
  if (byte == 0x93 || byte == 0x94) return '"';
  return byte < 0xA0 ? replacement : byte;
}

bool is_surrogate(char32_t unit) { return unit >= 0xD800 && unit <= 0xDFFF; }

}  // namespace

void fold_look_alikes(std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x7F; })) return;
  std::string folded;
  for (auto next = text.cbegin(); next != text.cend();) {
    const char32_t plain = look_alike(utf8::next(next, text.cend()));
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
  if (!has_ended_ && head.size() < (is_wide ? 4U : 2U)) return false;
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
  if (!has_ended_ && head.size() < longest && std::ranges::all_of(head.substr(1), continues)) {
    return std::nullopt;
  }
  return from_code_page(bytes_[position_++]);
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

/// For a character that starts with a surrogate.
std::optional<char32_t> LineReader::decode_utf16() {
  if (bytes_.size() - position_ >= 2 * unit_) {
    const std::array pair{static_cast<char16_t>(code_unit(0)), static_cast<char16_t>(code_unit(1))};
    std::string text;
    try {
      utf8::utf16to8(pair.begin(), pair.end(), std::back_inserter(text));
    } catch (const utf8::invalid_utf16&) {
      position_ += unit_;
      return replacement;
    }
    position_ += 2 * unit_;
    return utf8::peek_next(text.begin(), text.end());
  }
  if (!has_ended_) return std::nullopt;
  position_ += unit_;
  return replacement;
}

std::optional<char32_t> LineReader::decode() {
  if (unit_ == 0 && !detect_encoding()) return std::nullopt;
  if (bytes_.size() - position_ < unit_) return std::nullopt;
  if (unit_ == 1) return decode_utf8();
  const char32_t character = code_unit(0);
  if (unit_ == 2 && is_surrogate(character)) return decode_utf16();
  position_ += unit_;
  return is_surrogate(character) || character > 0x10FFFF ? replacement : character;
}

// Most of any input is printable ASCII, which needs no decoding.
void LineReader::append_plain_run() {
  if (unit_ != 1 || in_escape_ || text_.size() >= long_line) return;
  const std::string_view rest =
      std::string_view(bytes_).substr(position_, long_line - text_.size());
  const auto is_plain = [](unsigned char byte) { return byte >= ' ' && byte < 0x7F; };
  const std::string_view run(rest.begin(), std::ranges::find_if_not(rest, is_plain));
  if (run.empty()) return;
  text_ += run;
  position_ += run.size();
  previous_ = static_cast<unsigned char>(run.back());
}

bool LineReader::append(char32_t character) {
  constexpr char32_t escape = 0x1B;
  constexpr char32_t end_of_dos_file = 0x1A;
  constexpr char32_t byte_order_mark = 0xFEFF;
  const char32_t before = std::exchange(previous_, character);
  if (character == '\n' && before == '\r') return false;
  if ((character >= '\n' && character <= '\r') ||
      (character > 0x7F && is_among(character, U"\u0085\u2028\u2029"))) {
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
  if (text_.size() > longest_line) {
    throw InputError(
        "the line is too long, at over 256 KiB with no closing bracket: put each board on a line "
        "of its own");
  }
  return false;
}

std::optional<TextLine> LineReader::next(Wait wait) {
  while (true) {
    while (const std::optional<char32_t> character = decode()) {
      if (append(*character)) return TextLine{std::exchange(text_, {}), number_++};
      if (text_.size() > long_line && is_among(*character, U"])}")) {
        return TextLine{std::exchange(text_, {}), number_, true};
      }
      append_plain_run();
    }
    if (has_ended_) {
      position_ = bytes_.size();
      if (text_.empty()) return std::nullopt;
      return TextLine{std::exchange(text_, {}), number_};
    }
    const std::optional<std::string_view> more = source_->read(wait);
    if (!more) return std::nullopt;
    has_ended_ = more->empty();
    bytes_.erase(0, std::exchange(position_, 0));
    bytes_ += *more;
  }
}

}  // namespace tilepdb::input
