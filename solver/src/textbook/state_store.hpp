#pragma once

#include <utility>
#include <vector>

#include "textbook/chunked_array.hpp"
#include "textbook/packed_board.hpp"
#include "textbook/successors.hpp"

namespace tilepdb::detail {

/// A stored board's number. They count up from 0, the root.
using Node = std::uint32_t;
inline constexpr Node no_node = ~Node{0};

/// The best known way to a node. Undoing `last` gives the parent, so no link to it is kept.
struct Mark {
  static constexpr int max_depth = (1 << 28) - 1;

  int depth : 29;
  unsigned last : 2;
  unsigned closed : 1;

  static Mark reached(int depth, Move last) { return {depth, static_cast<unsigned>(last), 0}; }
  Move last_move() const { return depth == 0 ? no_move : static_cast<Move>(last); }
};

/// The boards that a search has met: a key and a mark for each, and a hash table of four-byte
/// slots.
class StateStore {
 public:
  using Key = std::span<const std::uint64_t>;

  StateStore(const PackedBoard& root, SearchMonitor& monitor);

  std::uint32_t size() const { return marks_.size(); }
  const std::uint64_t* key(Node node) const { return keys_.row(node); }
  Mark& mark(Node node) { return *marks_.row(node); }
  Mark mark(Node node) const { return *marks_.row(node); }

  /// `no_node` if the board is not stored.
  Node find(const PackedBoard& board) const {
    return node_in(slots_[probe(board.key(), hash(board.key()))]);
  }

  /// The board's node, and whether it is new. Only a new node takes `mark`.
  [[gnu::always_inline]] std::pair<Node, bool> insert(const PackedBoard& board, Mark mark) {
    return insert(board.key(), hash(board.key()), mark);
  }

  /// The same in two steps: this returns a key's hash, and fetches its slot meanwhile.
  std::uint64_t announce(Key key) const {
    const std::uint64_t code = hash(key);
    __builtin_prefetch(&slots_[first_slot(code)]);
    return code;
  }
  [[gnu::always_inline]] std::pair<Node, bool> insert(Key key, std::uint64_t code, Mark mark) {
    std::uint32_t& slot = slots_[probe(key, code)];
    if (slot != 0) return {node_in(slot), false};
    const Node node = size();
    std::uint64_t* stored = keys_.append();
    stored[0] = key[0];
    for (std::size_t word = 1; word < words_; ++word) stored[word] = key[word];
    *marks_.append() = mark;
    slot = tag(code) | (node + 1);
    if (size() > mask_ / 2) grow();
    return {node, true};
  }

  /// The moves from the root to `board`, which must be stored.
  Moves path_to(PackedBoard board) const;

 private:
  static std::uint64_t hash(Key key) {
    std::uint64_t code = 0;
    for (const std::uint64_t word : key) {
      code = (code ^ word) * 0x9E3779B97F4A7C15;
      code = (code ^ (code >> 32)) * 0xD6E8FEB86659FD93;
    }
    return code;
  }

  // A slot is 0, or holds its node plus one under `mask_`. The bits above hold more of the hash,
  // which spares reading most keys that do not match.
  std::uint32_t tag(std::uint64_t code) const { return static_cast<std::uint32_t>(code) & ~mask_; }
  std::uint32_t first_slot(std::uint64_t code) const { return (code >> 32) & mask_; }
  Node node_in(std::uint32_t slot) const { return (slot & mask_) - 1; }

  /// The slot that holds the board, or the empty one where it belongs.
  std::uint32_t probe(Key wanted, std::uint64_t code) const {
    for (std::uint32_t index = first_slot(code);; index = (index + 1) & mask_) {
      const std::uint32_t slot = slots_[index];
      if (slot == 0 || ((slot & ~mask_) == tag(code) && is_same_key(wanted, key(node_in(slot))))) {
        return index;
      }
    }
  }

  void grow();

  SearchMonitor& monitor_;
  std::size_t words_;
  ChunkedArray<std::uint64_t> keys_;
  ChunkedArray<Mark> marks_;
  std::vector<std::uint32_t> slots_;
  std::uint32_t mask_ = 0;
};

}  // namespace tilepdb::detail
