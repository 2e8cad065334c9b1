// Any bytes must give boards or clean errors, and a board that is read must read back the same.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "tilepdb/input.hpp"

namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

bool is_plain(const std::string& text) {
  return std::ranges::none_of(text, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; });
}

void read_everything(const std::string& text, tilepdb::ReadOptions options) {
  using tilepdb::BoardReader;
  options.on_warning = [](const std::string& message, const auto&) {
    require(message.starts_with("input") && is_plain(message));
  };
  BoardReader reader = BoardReader::from_text(text, "input", options);
  std::size_t records = 0;
  while (const auto record = reader.next()) {
    // Only a compressed input may hold more records than bytes.
    if (++records > text.size() + 1) return require(text.starts_with("BZh") || !is_plain(text));
    require(record->board.has_value() == record->error.empty());
    require(is_plain(record->error) && is_plain(record->id));
    if (!record->board) continue;
    require(!options.size || record->board->size() == options.size);
    require(!record->goal || record->goal->size() == record->board->size());
    require(tilepdb::parse_board(to_string(*record->board)) == record->board);
  }
  require(records > 0);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  tilepdb::ReadOptions options;
  // The length picks the flags, so that every input is also a plain text file.
  if (size % 5 == 3) options.size = tilepdb::Size{3, 2 + static_cast<int>(size % 2)};
  if (size % 7 == 3) options.skip_columns = static_cast<int>(size % 3);
  options.pairs = size % 11 == 3;
  if (size % 13 == 3) options.blank = 8 + static_cast<int>(size % 2);
  if (size % 17 == 3) options.scramble = static_cast<tilepdb::Notation>(size % 3);
  read_everything(text, options);
  try {
    tilepdb::play_moves(tilepdb::parse_moves(text, tilepdb::Notation::tile),
                        tilepdb::Board::snail({4, 4}));
  } catch (const tilepdb::InputError& error) {
    require(is_plain(error.what()));
  }
  return 0;
}
