#pragma once

#include <deque>
#include <map>

#include "text/row.hpp"

namespace tilepdb::input {

/// Sees that no tile is dropped in silence. Each token of free text that could be a tile is entered
/// as it is scanned, and gets a warning unless something has used it by the time it is closed. So a
/// rule that overlooks a token cannot hide it.
class Ledger {
 public:
  explicit Ledger(const Warn& warn) : warn_(warn) {}

  /// Gives `cell` its `entry`, if it could be a tile.
  void enter(Cell& cell);
  std::uint64_t next_entry() const { return first_ + entries_.size(); }

  void use(std::span<const Cell> cells);
  /// Uses its tiles, and on its first line its id and the columns that a header names.
  void use(const Reading& reading);
  /// Closes the entries before this one.
  void close(std::uint64_t end);

 private:
  struct Entry {
    std::string text;
    std::uint64_t line = 0;
    bool is_used = false;
  };
  void use(std::uint64_t entry) {
    if (entry >= first_) entries_[entry - first_].is_used = true;
  }

  const Warn& warn_;
  std::deque<Entry> entries_;
  std::uint64_t first_ = 1;
  /// For each place in a line, how often the first unused token has stood there.
  std::map<std::size_t, int> columns_;
};

}  // namespace tilepdb::input
