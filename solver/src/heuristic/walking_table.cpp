#include "heuristic/walking_table.hpp"

#include <atomic>
#include <vector>

#include "machine/parallel.hpp"

namespace tilepdb::detail {
namespace {

/// Works out, for detours of 0, 2 and 4 moves, how many escapes from each line a way to the goal
/// can make. A way with a detour of k either steps nearer and has k left, or steps farther and has
/// k - 2. So each detour takes one pass over the censuses, nearest first, and the first pass is
/// also the breadth-first search that orders them.
///
/// A census has a word. Each detour has a nibble there for each line, whose bit e - 1 says that e
/// escapes are possible; the most of several is then their OR. The top two bits say that it has
/// been reached, and hold bit 1 of its distance.
class WalkingBuilder {
 public:
  WalkingBuilder(const CensusIndex& index, int threads, const std::function<void(double)>& tick)
      : index_(index),
        threads_(threads),
        tick_(tick),
        words_(index.count() * sizeof(std::uint64_t)),
        queue_(index.count() * sizeof(std::uint32_t)),
        entries_(index.count() * sizeof(WalkingTable::Entry)) {}

  HugeBuffer run() {
    word(index_.rank(index_.goal())) = mark_of(0);
    queue()[queued_++] = index_.pack(index_.goal());
    for (int detour = 0; detour < detours; ++detour) {
      for (std::size_t level = 0; level + 1 < level_starts_.size(); ++level) {
        const std::size_t first = level_starts_[level];
        const std::size_t end = level_starts_[level + 1];
        parallel_for((end - first + chunk - 1) / chunk, threads_,
                     [&](std::size_t part, int worker) {
                       const std::size_t begin = first + part * chunk;
                       if (worker == 0)
                         tick_((detour + static_cast<double>(begin) / index_.count()) / detours);
                       for (std::size_t at = begin; at < std::min(end, begin + chunk); at += batch)
                         visit(at, std::min(batch, end - at), static_cast<int>(level), detour);
                     });
        if (detour == 0 && queued_ > end) level_starts_.push_back(queued_);
      }
    }
    return std::move(entries_);
  }

 private:
  static constexpr int detours = 3;
  static constexpr int detour_bits = 4 * CensusShape::most_lines;
  static constexpr std::size_t batch = 32;
  static constexpr std::size_t chunk = 256 * batch;
  static constexpr std::size_t most_moves = 2 * CensusShape::most_lines;

  struct Neighbour {
    Census census;
    /// The line from which the move is an escape, or -1.
    std::int16_t escaped;
    std::uint32_t rank;
  };

  static std::uint64_t mark_of(int distance) noexcept {
    return static_cast<std::uint64_t>(2 | (distance >> 1 & 1)) << 62;
  }
  std::uint32_t* queue() const noexcept { return reinterpret_cast<std::uint32_t*>(queue_.data()); }
  std::uint64_t& word(std::uint32_t rank) const noexcept {
    return reinterpret_cast<std::uint64_t*>(words_.data())[rank];
  }

  // The reads of a batch are all begun before the first is needed.
  void visit(std::size_t first, std::size_t count, int distance, int detour) {
    // NOLINTBEGIN(*-member-init): each is written before it is read.
    std::array<Neighbour, batch * most_moves> neighbours;
    std::array<std::uint32_t, batch> ranks;
    std::array<std::size_t, batch + 1> ends;
    std::array<std::uint32_t, batch * most_moves> found;
    // NOLINTEND(*-member-init)
    std::size_t listed = ends[0] = 0;
    for (std::size_t place = 0; place < count; ends[++place] = listed) {
      const Census census = index_.unpack(queue()[first + place]);
      __builtin_prefetch(&word(ranks[place] = index_.rank(census)));
      index_.for_each_move(census, [&](const Census& next, int line, int home) {
        neighbours[listed] = {next, static_cast<std::int16_t>(line == home ? line : -1),
                              index_.rank(next)};
        __builtin_prefetch(&word(neighbours[listed++].rank));
      });
    }
    std::size_t found_count = 0;
    for (std::size_t place = 0; place < count; ++place) {
      std::uint64_t escapes = 0;
      for (const Neighbour& next :
           std::span(neighbours).first(ends[place + 1]).subspan(ends[place])) {
        const std::atomic_ref shared(word(next.rank));
        std::uint64_t bits = shared.load(std::memory_order_relaxed);
        if (bits == 0) {
          if (shared.compare_exchange_strong(bits, mark_of(distance + 1),
                                             std::memory_order_relaxed))
            found[found_count++] = index_.pack(next.census);
          continue;
        }
        const int left = bits >> 62 == mark_of(distance + 1) >> 62 ? detour - 1 : detour;
        if (left >= 0) escapes |= after(bits >> left * detour_bits, next.escaped);
      }
      word(ranks[place]) |= escapes << detour * detour_bits;
      if (detour + 1 == detours)
        reinterpret_cast<WalkingTable::Entry*>(entries_.data())[ranks[place]] =
            entry_of(word(ranks[place]), distance);
    }
    if (found_count > 0)
      std::copy_n(found.begin(), found_count, queue() + queued_.fetch_add(found_count));
  }

  /// The escapes of a way that begins with one move, given those of the rest.
  static std::uint64_t after(std::uint64_t rest, int escaped) noexcept {
    rest %= 1U << detour_bits;
    return escaped < 0 ? rest : rest | ((rest >> 4 * escaped << 1 | 1) & 15) << 4 * escaped;
  }

  static WalkingTable::Entry entry_of(std::uint64_t bits, int distance) noexcept {
    // For a line's three nibbles: the highest curve that charges no more than they prove.
    static const auto curves = [] {
      std::array<std::uint8_t, 1 << 4 * detours> table{};
      for (unsigned nibbles = 0; nibbles < table.size(); ++nibbles) {
        for (unsigned number = 0; number < WalkingTable::surcharges.size(); ++number) {
          bool is_proven = true;
          for (int escapes = 1; escapes <= 4; ++escapes) {
            for (int detour = 0; 2 * detour < WalkingTable::surcharges[number][escapes]; ++detour)
              is_proven &= (nibbles >> (4 * detour + escapes - 1) & 1) == 0;
          }
          if (is_proven) table[nibbles] = number;
        }
      }
      return table;
    }();
    auto entry = static_cast<WalkingTable::Entry>(distance);
    for (int line = 0; line < CensusShape::most_lines; ++line, bits >>= 4) {
      const unsigned nibbles =
          (bits & 15) | (bits >> detour_bits & 15) << 4 | (bits >> 2 * detour_bits & 15) << 8;
      entry |= WalkingTable::Entry{curves[nibbles]}
               << (WalkingTable::distance_bits + WalkingTable::curve_bits * line);
    }
    return entry;
  }

  const CensusIndex& index_;
  int threads_;
  const std::function<void(double)>& tick_;
  HugeBuffer words_;
  /// The packed censuses, nearest first.
  HugeBuffer queue_;
  HugeBuffer entries_;
  std::atomic<std::size_t> queued_ = 0;
  std::vector<std::size_t> level_starts_{0, 1};
};

}  // namespace

std::shared_ptr<const WalkingTable> WalkingTable::build(CensusIndex index, int threads,
                                                        const std::function<void(double)>& tick) {
  HugeBuffer entries = WalkingBuilder(index, threads, tick).run();
  return std::make_shared<const WalkingTable>(std::move(index), std::move(entries));
}

std::uint64_t WalkingTable::bytes_to_build(const CensusIndex& index) noexcept {
  return std::uint64_t{index.count()} *
         (sizeof(std::uint64_t) + sizeof(std::uint32_t) + sizeof(Entry));
}

}  // namespace tilepdb::detail
