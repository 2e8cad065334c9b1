#pragma once

#include <memory>
#include <vector>

#include "textbook/search_monitor.hpp"

namespace tilepdb::detail {

/// Rows of equal length that grow in small chunks: nothing is ever moved, and a search can use all
/// of its memory limit.
template <typename Value>
class ChunkedArray {
 public:
  explicit ChunkedArray(SearchMonitor& monitor, std::size_t row_length = 1)
      : monitor_(monitor), row_length_(row_length) {}

  std::uint32_t size() const { return size_; }
  Value* row(std::uint32_t index) const {
    return chunks_[index / chunk_rows].get() + index % chunk_rows * row_length_;
  }

  /// Adds a row, for the caller to fill.
  Value* append() {
    if (size_ % chunk_rows == 0) grow();
    return row(size_++);
  }

 private:
  static constexpr std::uint32_t chunk_rows = 512;
  using Chunk = Value[];  // NOLINT(*-avoid-c-arrays): a vector would clear its memory first.

  void grow() {
    if (size_ + chunk_rows < size_) throw Interruption{Status::out_of_memory};
    monitor_.claim(chunk_rows * row_length_ * sizeof(Value));
    chunks_.push_back(std::make_unique_for_overwrite<Chunk>(chunk_rows * row_length_));
  }

  SearchMonitor& monitor_;
  std::size_t row_length_;
  std::uint32_t size_ = 0;
  std::vector<std::unique_ptr<Chunk>> chunks_;
};

}  // namespace tilepdb::detail
