#pragma once

#include <map>
#include <optional>
#include <utility>

#include "layout/reading.hpp"
#include "layout/row_queue.hpp"

namespace tilepdb::input {

/// A board on one row, perhaps with an id before it and other columns after it. Which columns are
/// the tiles is settled by the rows that follow too, and holds for the rest of the input.
class ColumnRule {
 public:
  explicit ColumnRule(std::optional<int> skip_columns) : skip_columns_(skip_columns) {}

  /// Reads the front row and leaves it in the queue.
  Reading read(RowQueue& queue, std::optional<Size> size);
  /// The two boards of a row that holds two faultless ones, or a fault if it does so in two ways.
  /// Nothing for any other row.
  std::vector<Reading> read_pair(const Row& row, std::optional<Size> size);

  /// A run of columns. `first` counts from 0.
  struct Window {
    int first = 0;
    int count = 0;

    friend bool operator==(Window, Window) = default;
    friend bool operator<(Window one, Window other) {
      return std::pair(one.first, one.count) < std::pair(other.first, other.count);
    }
  };

 private:
  Reading read_alone(const Row& row, Window window) const;

  std::optional<int> skip_columns_;
  bool pairs_have_ids_ = false;
  /// For each number of columns that a row has had.
  std::map<std::size_t, Window> settled_;
};

}  // namespace tilepdb::input
