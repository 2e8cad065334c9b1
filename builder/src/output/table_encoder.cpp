#include "output/table_encoder.hpp"

#include <fmt/format.h>

#include <utility>

#include "index/encodings.hpp"
#include "text/figures.hpp"

namespace tilepdb::detail {
namespace {

/// Bit n of the result is set if bit 2n or 2n + 1 is.
constexpr std::uint64_t merge_pairs(std::uint64_t bits) noexcept {
  bits = (bits | bits >> 1) & 0x5555555555555555;
  bits = (bits | bits >> 1) & 0x3333333333333333;
  bits = (bits | bits >> 2) & 0x0f0f0f0f0f0f0f0f;
  bits = (bits | bits >> 4) & 0x00ff00ff00ff00ff;
  bits = (bits | bits >> 8) & 0x0000ffff0000ffff;
  return (bits | bits >> 16) & 0xffffffff;
}

template <typename Visit>
void for_each_bit(std::uint64_t bits, std::uint64_t first, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(first + std::countr_zero(bits));
}

/// Gives the entries of `fresh`, whose first is number `first`, the trit `value`. It goes a byte at
/// a time, and touches none that is beyond the last of them.
void add_trits(std::uint64_t fresh, std::uint64_t first, unsigned value,
               std::byte* bytes) noexcept {
  static constexpr auto ones = [] {
    std::array<std::uint8_t, 1 << trits_per_byte> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
      for (int place = 0; place < trits_per_byte; ++place)
        table[bits] += contains(bits, place) ? trit_weights[place] : 0;
    }
    return table;
  }();
  const auto add = [value](std::byte& byte, std::uint64_t bits) {
    byte = static_cast<std::byte>(static_cast<unsigned>(byte) + value * ones[bits % ones.size()]);
  };
  std::byte* byte = bytes + first / trits_per_byte;
  add(*byte, fresh << first % trits_per_byte);
  for (fresh >>= trits_per_byte - first % trits_per_byte; fresh != 0; fresh >>= trits_per_byte)
    add(*++byte, fresh);
}

}  // namespace

TableEncoder::TableEncoder(const Contents& contents, const StoredTable& table)
    : grid_(contents.goal.size()),
      goal_(Placement::home(table.homes, contents.goal.blank())),
      tiles_(tiles_on(contents.goal, table.homes)),
      kind_(contents.kind),
      encoding_(contents.encoding),
      metric_(contents.metric) {}

TableEncoder::Extent TableEncoder::extent(std::span<const FreshRun> runs) const noexcept {
  const std::uint64_t first = runs.front().first_word;
  const std::uint64_t end = runs.back().first_word + runs.back().words.size();
  return {first * bytes_per_block(kind_, encoding_),
          (end - first) * bytes_per_block(kind_, encoding_)};
}

bool TableEncoder::leaves_a_mark(int distance) const noexcept {
  return encode_distance(encoding_, distance) != 0;
}

// Calls `visit(first entry, fresh bits)` for each lane of up to 64 stored entries, counting from
// the extent.
template <typename Visit>
void TableEncoder::for_each_lane(std::span<const FreshRun> runs, Visit visit) const {
  const std::uint64_t stride = entries_per_block(kind_, encoding_);
  for (const FreshRun& run : runs) {
    std::uint64_t first = (run.first_word - runs.front().first_word) * stride;
    if (kind_ == Kind::full) {
      for (const Word word : run.words)
        visit(std::exchange(first, first + stride), merge_pairs(word.low) | merge_pairs(word.high)
                                                                                << 32);
    } else {
      for (const Word word : run.words) {
        visit(first, word.low);
        visit(std::exchange(first, first + stride) + 64, word.high);
      }
    }
  }
}

void TableEncoder::write(int distance, std::span<const FreshRun> runs,
                         std::byte* bytes) const noexcept {
  const unsigned value = encode_distance(encoding_, distance);
  if (encoding_ == Encoding::bit) {
    const std::uint64_t mask = value != 0 ? ~std::uint64_t{0} : 0;
    for_each_lane(runs, [=](std::uint64_t first, std::uint64_t fresh) {
      store_little(bytes + first / 8,
                   load_little<std::uint64_t>(bytes + first / 8) | (fresh & mask));
    });
    return;
  }
  if (encoding_ == Encoding::trit) {
    for_each_lane(runs, [=](std::uint64_t first, std::uint64_t fresh) {
      if (fresh != 0) add_trits(fresh, first, value, bytes);
    });
    return;
  }
  const int bits = bits_per_entry(encoding_);
  for_each_lane(runs, [=](std::uint64_t first, std::uint64_t fresh) {
    for_each_bit(fresh, first, [=](std::uint64_t entry) {
      bytes[entry * bits / 8] |= static_cast<std::byte>(value << entry * bits % 8);
    });
  });
}

bool TableEncoder::matches(int distance, std::span<const FreshRun> runs,
                           const std::byte* bytes) const noexcept {
  const unsigned value = encode_distance(encoding_, distance);
  std::uint64_t wrong = 0;
  if (encoding_ == Encoding::bit) {
    const std::uint64_t expected = value != 0 ? ~std::uint64_t{0} : 0;
    for_each_lane(runs, [&](std::uint64_t first, std::uint64_t fresh) {
      wrong |= (load_little<std::uint64_t>(bytes + first / 8) ^ expected) & fresh;
    });
  } else {
    for_each_lane(runs, [&](std::uint64_t first, std::uint64_t fresh) {
      for_each_bit(fresh, first, [&](std::uint64_t entry) {
        wrong |= stored_value(bytes, encoding_, entry) ^ value;
      });
    });
  }
  return wrong == 0;
}

bool TableEncoder::fits(int distance, std::span<const FreshRun> runs) const {
  if (encoding_ == Encoding::byte) return distance < byte_range;
  if (is_relative(encoding_) || distance < nibble_range) return true;
  return std::ranges::all_of(runs,
                             [&](const FreshRun& run) { return is_within_nibble(distance, run); });
}

bool TableEncoder::is_within_nibble(int distance, const FreshRun& run) const {
  static const auto inner_slots = [] {
    std::array<Slots, orders_per_block> table{};
    for (int order = 0; order < orders_per_block; ++order)
      table[order] = slots_of(order, inner_tiles);
    return table;
  }();
  const Slots cells = Placement::home(run.occupied, 0).cells;
  const int inner = std::min(goal_.tiles, inner_tiles);
  std::uint64_t block = run.first_word % block_count(goal_.tiles);
  bool within = true;
  for (const Word word : run.words) {
    const Arrangement first = block++ * word_bits;
    if ((word.low | word.high) == 0) continue;
    // In a block's first order the inner tiles stand in sequence, which lists their cells.
    const Slots slots = slots_of(first, goal_.tiles);
    int outer_steps = 0;
    for (int tile = inner; tile < goal_.tiles; ++tile)
      outer_steps += grid_.steps_between(cells[slots[tile]], goal_.cells[tile]);
    if (distance - outer_steps < nibble_range) continue;
    const auto check = [&](std::uint64_t order) {
      int manhattan = outer_steps;
      for (int tile = 0; tile < inner; ++tile) {
        manhattan += grid_.steps_between(cells[slots[inner_slots[order][tile]]], goal_.cells[tile]);
      }
      within &= distance - manhattan < nibble_range;
    };
    for_each_bit(word.low, 0, check);
    for_each_bit(word.high, 64, check);
  }
  return within;
}

InputError TableEncoder::overflow_error() const {
  const bool nibble = encoding_ == Encoding::nibble;
  const std::string instead(to_string(nibble ? Encoding::byte : usual_encoding(false, metric_)));
  return {
      fmt::format(
          "the table for tiles {} has a distance {}, which a {} cannot hold. Use the {} encoding",
          joined(tiles_, ","), nibble ? "32 or more above its Manhattan distance" : "above 255",
          to_string(encoding_), instead),
      {{"encoding", instead}}};
}

}  // namespace tilepdb::detail
