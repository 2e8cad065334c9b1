#pragma once

#include <limits>
#include <span>
#include <vector>

#include "bfs/cohort_shares.hpp"
#include "bfs/kernel.hpp"
#include "cluster/ranks.hpp"

namespace tilepdb::detail {

/// What one rank's search knows of the cohorts that other ranks hold.
///
/// The rank works through its own cohorts a window at a time. Before each, it borrows copies of the
/// foreign neighbours that the window reads. A level reads one colour or layer and writes the
/// other, so it does not matter how far their owner has come.
class Border {
 public:
  /// The bytes of its own that a rank with `own_bytes` in all searches in one window.
  static constexpr std::uint64_t window_bytes(std::uint64_t own_bytes) noexcept {
    return std::clamp<std::uint64_t>(own_bytes / 64, 64 << 10, 256 << 20);
  }
  /// The windows' worth that may be borrowed before a window is closed, and as much may be on its
  /// way to other ranks.
  static constexpr std::uint64_t borrowed_windows = 2;

  Border(const CohortGraph& graph, const CohortShares& shares, Ranks& ranks);

  /// The cohorts to have room for, if a window grows by up to `most_at_once` between two looks at
  /// `is_full`: the rank's own, then those borrowed.
  std::uint64_t slots(std::uint64_t most_at_once) const noexcept;
  /// Where an own or a borrowed cohort is kept.
  Cohort slot(Cohort cohort) const noexcept { return slot_[cohort]; }

  /// Tells all ranks which cohorts have `changed` equal to `level`. Every rank must call it.
  void share_changes(std::span<std::uint16_t> changed, std::uint16_t level) const;

  /// Starts a window, and gives up what was borrowed for the last.
  void open_window();
  /// Adds a cohort to the window, which will read its neighbours that changed at `level`.
  void add(Cohort cohort, std::span<const std::uint16_t> changed, std::uint16_t level);
  bool is_full() const noexcept {
    return searched_ >= window_ || borrowed_ >= borrowed_windows * window_;
  }
  /// Brings the window's neighbours into `words`, and serves the other ranks' windows from there.
  /// Every rank must call it.
  void borrow(Word* words);

 private:
  static constexpr Cohort absent = std::numeric_limits<Cohort>::max();

  void transfer(const std::vector<Message>& requests, std::byte* slots);

  const CohortGraph& graph_;
  const CohortShares& shares_;
  Ranks& ranks_;
  std::uint64_t cohort_bytes_;
  Cohort own_ = 0;
  /// These three count cohorts.
  std::uint64_t window_ = 0;
  std::uint64_t searched_ = 0;
  std::uint64_t borrowed_ = 0;
  std::vector<Cohort> slot_;
  /// For each rank: what is wanted from it, and the piece on its way there.
  std::vector<std::vector<Cohort>> wanted_;
  std::vector<Message> pieces_;
};

}  // namespace tilepdb::detail
