#pragma once

#include <functional>

#include "bfs/cohort_shares.hpp"
#include "cluster/ranks.hpp"
#include "disk/atomic_file.hpp"

namespace tilepdb::detail {

/// A table's worth of bytes, of which each rank keeps its own stretches, in memory or in a file.
///
/// They pass through the root in pieces that do not depend on the number of ranks. So what one job
/// saves another can load, and only the root needs to reach the disk.
class SpreadBytes {
 public:
  /// Whole chunks of a database's section.
  static constexpr std::uint64_t piece_bytes = 8 << 20;

  /// `stretches` count items of `item_bytes` each. Call one `keep_in` before anything else.
  SpreadBytes(Ranks& ranks, const Stretches& stretches, std::uint64_t item_bytes);

  std::uint64_t own_bytes() const noexcept { return share_of(stretches_, ranks_.rank()); }
  void keep_in(std::byte* memory) noexcept { memory_ = memory; }
  void keep_in(AtomicFile& file, std::uint64_t start) noexcept;

  /// Calls `change(bytes)` on part of one of this rank's stretches. Any thread may call it.
  template <typename Change>
  void update(std::uint64_t offset, std::uint64_t count, Change change) const {
    const std::uint64_t place = place_of(offset);
    if (file_ == nullptr) return change(memory_ + place);
    thread_local std::vector<std::byte> bytes;
    bytes.resize(count);
    read(place, bytes);
    change(bytes.data());
    write(place, bytes);
  }

  /// Every rank must call these. The root's function takes or fills each piece in order.
  void gather(const std::function<void(std::uint64_t offset, Bytes)>& take) const;
  void scatter(const std::function<void(std::span<std::byte>)>& fill) const;

 private:
  using Part = std::function<void(int rank, std::uint64_t offset, std::span<std::byte>)>;

  /// Where this rank keeps the byte at `offset` of the table.
  std::uint64_t place_of(std::uint64_t offset) const noexcept;
  void read(std::uint64_t place, std::span<std::byte> bytes) const;
  void write(std::uint64_t place, Bytes bytes) const;
  void for_each_piece(const std::function<void(std::uint64_t, std::span<std::byte>)>& visit) const;
  void for_each_part(std::uint64_t offset, std::span<std::byte> piece, const Part& visit) const;
  void pass(std::span<std::byte> bytes, int from, int to) const;

  Ranks& ranks_;
  int rank_;
  /// In bytes.
  Stretches stretches_;
  std::byte* memory_ = nullptr;
  AtomicFile* file_ = nullptr;
  std::uint64_t start_ = 0;
};

}  // namespace tilepdb::detail
