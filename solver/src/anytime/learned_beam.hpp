#pragma once

#include <memory>

#include "anytime/score_tables.hpp"
#include "anytime/scored_beam.hpp"

namespace tilepdb::detail {

/// The beam in the order of the learned score, for single-tile moves on up to 64 cells.
class LearnedBeam final : public ScoredBeam {
 public:
  /// `tables` must outlive this. `from` can reach `to`, and is not the same board.
  LearnedBeam(const ScoreTables& tables, const Board& from, const Board& to, const Limits& limits);
  ~LearnedBeam() override;

  static BeamMemory memory(Size size, int most_moves) noexcept;

  std::size_t advance(std::size_t width, const std::function<void()>& tick) override;
  int depth() const noexcept override;
  std::size_t width() const noexcept override { return width_at(depth()); }
  bool is_solved() const noexcept override;
  Moves best_path() const override;

  /// The number of nodes that were kept at a depth.
  std::size_t width_at(int depth) const noexcept;
  Moves moves_to(int depth, std::size_t node) const;
  /// Of a node of the current depth, less the start's.
  int score(std::size_t node) const noexcept;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace tilepdb::detail
