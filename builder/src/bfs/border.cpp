#include "bfs/border.hpp"

namespace tilepdb::detail {
namespace {

/// Calls `visit(cohort, place)` for each cohort of `rank`, with its place among them.
template <typename Visit>
void for_each_held(const CohortShares& shares, int rank, Visit visit) {
  Cohort place = 0;
  for (const Stretch& stretch : shares.cohorts) {
    if (stretch.rank != rank) continue;
    for (std::uint64_t cohort = stretch.first; cohort < stretch.end; ++cohort)
      visit(cohort, place++);
  }
}

}  // namespace

Border::Border(const CohortGraph& graph, const CohortShares& shares, Ranks& ranks)
    : graph_(graph),
      shares_(shares),
      ranks_(ranks),
      cohort_bytes_(sizeof(Word) * graph.layers() * graph.blocks()),
      own_(static_cast<Cohort>(share_of(shares.cohorts, ranks.rank()))),
      // The same on every rank, as both ends of a transfer must cut it into the same pieces.
      window_(window_bytes(graph.count() * cohort_bytes_ / ranks.count()) / cohort_bytes_ + 1),
      slot_(graph.count(), absent),
      wanted_(ranks.count()),
      pieces_(ranks.count()) {
  for_each_held(shares, ranks.rank(),
                [&](std::uint64_t cohort, Cohort place) { slot_[cohort] = place; });
}

std::uint64_t Border::slots(std::uint64_t most_at_once) const noexcept {
  return std::min<std::uint64_t>(
      own_ + borrowed_windows * window_ + most_at_once * graph_.most_moves(), graph_.count());
}

void Border::share_changes(std::span<std::uint16_t> changed, std::uint16_t level) const {
  Message bits((std::size_t{own_} + 7) / 8);
  for_each_held(shares_, ranks_.rank(), [&](std::uint64_t cohort, Cohort place) {
    if (changed[cohort] == level) bits[place / 8] |= std::byte{1} << place % 8;
  });
  const std::vector<Message> all = pool(ranks_, bits);
  for (int rank = 0; rank < ranks_.count(); ++rank) {
    for_each_held(shares_, rank, [&](std::uint64_t cohort, Cohort place) {
      if ((all[rank][place / 8] >> place % 8 & std::byte{1}) != std::byte{})
        changed[cohort] = level;
    });
  }
}

void Border::open_window() {
  for (std::vector<Cohort>& cohorts : wanted_) {
    for (const Cohort cohort : cohorts) slot_[cohort] = absent;
    cohorts.clear();
  }
  searched_ = borrowed_ = 0;
}

void Border::add(Cohort cohort, std::span<const std::uint16_t> changed, std::uint16_t level) {
  bool has_source = false;
  graph_.for_each_move(cohort, [&](Cohort neighbour, const BlockStep* /*steps*/) {
    if (changed[neighbour] != level) return;
    has_source = true;
    if (slot_[neighbour] != absent) return;
    // Anything but `absent`, until `borrow` knows its place.
    slot_[neighbour] = 0;
    wanted_[shares_.owner(neighbour)].push_back(neighbour);
    ++borrowed_;
  });
  if (has_source) ++searched_;
}

void Border::borrow(Word* words) {
  std::vector<Bytes> requests;
  Cohort next = own_;
  for (const std::vector<Cohort>& cohorts : wanted_) {
    for (const Cohort cohort : cohorts) slot_[cohort] = next++;
    requests.push_back(std::as_bytes(std::span(cohorts)));
  }
  transfer(deal(ranks_, requests), reinterpret_cast<std::byte*>(words));
}

// However much the others ask of one rank, it never has more than a few windows' worth packed.
void Border::transfer(const std::vector<Message>& requests, std::byte* slots) {
  const std::size_t piece = borrowed_windows * window_ / ranks_.count() + 1;
  std::vector<Bytes> outgoing(ranks_.count());
  std::vector<std::span<std::byte>> incoming(ranks_.count());
  for (std::size_t first = 0, longest = 1; first < longest; first += piece) {
    const auto in_piece = [&](std::size_t count) {
      longest = std::max(longest, count);
      return std::min(piece, count - std::min(first, count));
    };
    for (int rank = 0; rank < ranks_.count(); ++rank) {
      const std::size_t lent = in_piece(requests[rank].size() / sizeof(Cohort));
      pieces_[rank].resize(std::max(pieces_[rank].size(), lent * cohort_bytes_));
      for (std::size_t index = 0; index < lent; ++index) {
        const auto cohort = load_little<Cohort>(&requests[rank][(first + index) * sizeof(Cohort)]);
        std::memcpy(&pieces_[rank][index * cohort_bytes_], slots + slot_[cohort] * cohort_bytes_,
                    cohort_bytes_);
      }
      outgoing[rank] = Bytes(pieces_[rank]).first(lent * cohort_bytes_);
      const std::size_t borrowed = in_piece(wanted_[rank].size());
      const Cohort place = borrowed == 0 ? 0 : slot_[wanted_[rank][first]];
      incoming[rank] = {slots + place * cohort_bytes_, borrowed * cohort_bytes_};
    }
    ranks_.exchange(outgoing, incoming);
  }
}

}  // namespace tilepdb::detail
