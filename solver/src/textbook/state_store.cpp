#include "textbook/state_store.hpp"

#include <algorithm>

namespace tilepdb::detail {

StateStore::StateStore(const PackedBoard& root, SearchMonitor& monitor)
    : monitor_(monitor), words_(root.key().size()), keys_(monitor, words_), marks_(monitor) {
  grow();
  insert(root, Mark{});
}

// The slots are made again from the keys, so the old table is freed before the new one is taken.
void StateStore::grow() {
  constexpr std::uint64_t fewest_slots = 1024;
  constexpr std::uint64_t small_table = 1 << 16;
  constexpr std::uint64_t most_slots = std::uint64_t{1} << 32;
  constexpr std::uint64_t slots_per_check = 1 << 22;
  const std::uint64_t old_count = slots_.size();
  const std::uint64_t count = std::max(fewest_slots, (old_count < small_table ? 4 : 2) * old_count);
  if (count > most_slots) throw Interruption{Status::out_of_memory};
  slots_ = std::vector<std::uint32_t>();
  monitor_.release(old_count * sizeof(std::uint32_t));
  monitor_.claim(count * sizeof(std::uint32_t));
  slots_.reserve(count);
  // Clearing gigabytes takes seconds, in which the time may run out.
  for (; slots_.size() + slots_per_check < count; monitor_.check()) {
    slots_.resize(slots_.size() + slots_per_check);
  }
  slots_.resize(count);
  mask_ = static_cast<std::uint32_t>(count - 1);

  constexpr Node lookahead = 16;
  for (Node node = 0; node < size(); ++node) {
    monitor_.tick();
    if (node + lookahead < size()) {
      __builtin_prefetch(&slots_[first_slot(hash({key(node + lookahead), words_}))]);
    }
    const std::uint64_t code = hash({key(node), words_});
    std::uint32_t index = first_slot(code);
    while (slots_[index] != 0) index = (index + 1) & mask_;
    slots_[index] = tag(code) | (node + 1);
  }
}

Moves StateStore::path_to(PackedBoard board) const {
  Moves moves;
  for (Mark way = mark(find(board)); way.depth > 0; way = mark(find(board))) {
    moves.push_back(way.last_move());
    board.move_blank(neighbour(board.size(), board.blank(), opposite(way.last_move())));
  }
  std::ranges::reverse(moves);
  return moves;
}

}  // namespace tilepdb::detail
