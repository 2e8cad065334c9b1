#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "board/runs.hpp"

namespace tilepdb::detail {

/// The paths to the nodes of a beam. A node carries its last moves in a word. Full words are filed
/// here, and those that have no descendant a word later are dropped, which is nearly all of them.
template <bool HasRuns>
class Trails {
 public:
  struct End {
    std::uint64_t word = 0;
    /// The index of the word before.
    std::uint32_t before = 0;

    void add(Run run) noexcept {
      word = word << move_bits | static_cast<std::uint64_t>(run.length - 1) << 2 |
             static_cast<std::uint64_t>(run.move);
    }
  };

  /// Room for the newest words, and several times as much for the older.
  static constexpr std::size_t bytes_per_width = (HasRuns ? 32 : 8) * sizeof(End);

  int depth() const noexcept { return depth_; }

  /// Call when the `end` of each of `nodes` has one move more.
  template <typename Node>
  void advance(std::vector<Node>& nodes, End Node::*end) {
    if (++depth_ % word_moves != 0) return;
    std::vector<std::uint32_t> new_index(filed_.size() - newest_);
    if (!filed_.empty()) {
      for (const Node& node : nodes) new_index[(node.*end).before - newest_] = 1;
    }
    std::size_t kept = newest_;
    for (std::size_t index = 0; index < new_index.size(); ++index) {
      if (new_index[index] == 0) continue;
      new_index[index] = kept;
      filed_[kept++] = filed_[newest_ + index];
    }
    filed_.resize(kept);
    for (Node& node : nodes) {
      End& trail = node.*end;
      if (!new_index.empty()) trail.before = new_index[trail.before - newest_];
      filed_.push_back(trail);
      trail.before = filed_.size() - 1;
    }
    newest_ = kept;
  }

  Moves moves(End end) const {
    Moves path;
    for (int index = depth_; index > 0; --index) {
      if (index % word_moves == 0) end = filed_[end.before];
      const auto code = static_cast<int>(end.word % (1U << move_bits));
      append(path, {static_cast<Move>(code & 3), code / 4 + 1});
      end.word >>= move_bits;
    }
    std::ranges::reverse(path);
    return path;
  }

 private:
  static constexpr int move_bits = HasRuns ? 8 : 2;
  static constexpr int word_moves = 64 / move_bits;

  int depth_ = 0;
  std::vector<End> filed_;
  /// Where the words that were filed last begin.
  std::size_t newest_ = 0;
};

}  // namespace tilepdb::detail
