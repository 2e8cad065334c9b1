#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>

#include "tilepdb/board.hpp"

namespace tilepdb::detail {

/// A `Beam` from one board to another, ordered by one of the anytime search's two scores:
/// `LearnedBeam` or `make_line_beam`. It reads no database, and finding nothing proves nothing.
class ScoredBeam {
 public:
  struct Limits {
    /// Nodes that Manhattan distance puts beyond this are dropped.
    int most_moves = 0;
    std::size_t most_width = 1;
    /// Only the learned score uses more than one. What it finds does not depend on them.
    int threads = 1;
  };

  virtual ~ScoredBeam() = default;

  /// Goes one move deeper and keeps up to `width` nodes, unless `is_over`. Returns the number of
  /// children that it scored. `tick` is called often, from the calling thread; if it throws, the
  /// search cannot go on.
  virtual std::size_t advance(std::size_t width, const std::function<void()>& tick) = 0;
  virtual int depth() const noexcept = 0;
  /// The number of nodes at that depth.
  virtual std::size_t width() const noexcept = 0;
  virtual bool is_solved() const noexcept = 0;
  /// The moves to the most promising board so far, which is the goal if `is_solved`.
  virtual Moves best_path() const = 0;

  bool is_over() const noexcept { return is_solved() || width() == 0; }
  std::optional<Moves> solution() const {
    return is_solved() ? std::optional(best_path()) : std::nullopt;
  }
};

/// The most memory that a beam takes, by its width.
struct BeamMemory {
  std::uint64_t fixed_bytes;
  std::uint64_t bytes_per_width;
  /// No beam is wider, whatever the memory.
  std::uint64_t widest;

  std::uint64_t bytes_for(std::size_t width) const noexcept {
    return fixed_bytes + width * bytes_per_width;
  }
  std::size_t width_within(std::uint64_t bytes) const noexcept {
    return std::min(widest, (bytes - std::min(bytes, fixed_bytes)) / bytes_per_width);
  }
};

}  // namespace tilepdb::detail
