#include "bfs/spread_bytes.hpp"

namespace tilepdb::detail {

SpreadBytes::SpreadBytes(Ranks& ranks, const Stretches& stretches, std::uint64_t item_bytes)
    : ranks_(ranks), rank_(ranks.rank()) {
  for (const Stretch& stretch : stretches)
    stretches_.push_back({stretch.rank, stretch.first * item_bytes, stretch.end * item_bytes});
}

void SpreadBytes::keep_in(AtomicFile& file, std::uint64_t start) noexcept {
  file_ = &file;
  start_ = start;
}

std::uint64_t SpreadBytes::place_of(std::uint64_t offset) const noexcept {
  std::uint64_t place = 0;
  for (const Stretch& stretch : stretches_) {
    if (stretch.rank == rank_ && stretch.first < offset)
      place += std::min(stretch.end, offset) - stretch.first;
  }
  return place;
}

void SpreadBytes::read(std::uint64_t place, std::span<std::byte> bytes) const {
  if (file_ != nullptr) return file_->read(start_ + place, bytes);
  std::copy_n(memory_ + place, bytes.size(), bytes.begin());
}

void SpreadBytes::write(std::uint64_t place, Bytes bytes) const {
  if (file_ != nullptr) return file_->write(start_ + place, bytes);
  std::ranges::copy(bytes, memory_ + place);
}

void SpreadBytes::for_each_piece(
    const std::function<void(std::uint64_t, std::span<std::byte>)>& visit) const {
  const std::uint64_t end = stretches_.back().end;
  std::vector<std::byte> piece(std::min(piece_bytes, end));
  for (std::uint64_t offset = 0; offset < end; offset += piece_bytes)
    visit(offset, std::span(piece).first(std::min(piece_bytes, end - offset)));
}

void SpreadBytes::for_each_part(std::uint64_t offset, std::span<std::byte> piece,
                                const Part& visit) const {
  for (const Stretch& stretch : stretches_) {
    const std::uint64_t first = std::max(stretch.first, offset);
    const std::uint64_t end = std::min(stretch.end, offset + piece.size());
    if (first < end) visit(stretch.rank, first, piece.subspan(first - offset, end - first));
  }
}

void SpreadBytes::pass(std::span<std::byte> bytes, int from, int to) const {
  if (from == to) return;
  std::vector<Bytes> outgoing(ranks_.count());
  std::vector<std::span<std::byte>> incoming(ranks_.count());
  if (rank_ == from) outgoing[to] = bytes;
  if (rank_ == to) incoming[from] = bytes;
  ranks_.exchange(outgoing, incoming);
}

void SpreadBytes::gather(const std::function<void(std::uint64_t, Bytes)>& take) const {
  for_each_piece([&](std::uint64_t offset, std::span<std::byte> piece) {
    for_each_part(offset, piece, [&](int rank, std::uint64_t first, std::span<std::byte> part) {
      if (rank == rank_) read(place_of(first), part);
      pass(part, rank, 0);
    });
    if (ranks_.is_root()) take(offset, piece);
  });
}

void SpreadBytes::scatter(const std::function<void(std::span<std::byte>)>& fill) const {
  for_each_piece([&](std::uint64_t offset, std::span<std::byte> piece) {
    if (ranks_.is_root()) fill(piece);
    for_each_part(offset, piece, [&](int rank, std::uint64_t first, std::span<std::byte> part) {
      pass(part, 0, rank);
      if (rank == rank_) write(place_of(first), part);
    });
  });
}

}  // namespace tilepdb::detail
