#include "bfs/cohort_graph.hpp"

#include <numeric>
#include <utility>

#include "bfs/counting.hpp"
#include "machine/parallel.hpp"

namespace tilepdb::detail {
namespace {

Cohort count_cohorts(Size size, int tiles, Kind kind) {
  return static_cast<Cohort>(kind == Kind::disjoint
                                 ? count_regions(size, tiles).back().value()
                                 : binomials[size.cells()][tiles] * (size.cells() - tiles));
}

}  // namespace

CohortGraph::CohortGraph(const Puzzle& puzzle, int tiles, Kind kind, int threads)
    : index_(kind == Kind::disjoint ? Cohorts::make_index(puzzle.size(), tiles)
                                    : std::vector<std::byte>()),
      cohorts_(puzzle.size(), tiles, blank_knowledge(kind, false), index_,
               count_cohorts(puzzle.size(), tiles, kind)),
      puzzle_(puzzle),
      blocks_(block_count(tiles)),
      occupied_(count()),
      colour_(count()) {
  connect(list_cohorts(), threads);
  tabulate_shifts(threads);
}

std::vector<CellSet> CohortGraph::list_cohorts() {
  const Grid& grid = cohorts_.grid();
  const bool by_region = cohorts_.knowledge() == BlankKnowledge::region;
  std::vector<CellSet> blanks(count());
  for_each_set(grid.size().cells(), cohorts_.tiles(), [&](CellSet occupied) {
    const auto add = [&](CellSet cells) {
      const Cohort cohort = cohorts_.find(occupied, first_cell(cells));
      occupied_[cohort] = occupied;
      colour_[cohort] = static_cast<std::uint8_t>(grid.colour(by_region ? occupied : cells));
      blanks[cohort] = cells;
    };
    if (by_region) return grid.for_each_region(occupied, add);
    for (CellSet left = grid.all() & ~occupied; left != 0; left &= left - 1)
      add(only(first_cell(left)));
  });
  return blanks;
}

std::uint64_t CohortGraph::most_moves() const noexcept {
  const Size size = cohorts_.grid().size();
  return puzzle_.has_runs() ? size.width + size.height - 2 : 4 * cohorts_.tiles();
}

template <typename Visit>
void CohortGraph::for_each_slide(CellSet occupied, CellSet blanks, Visit visit) const {
  const Grid& grid = cohorts_.grid();
  grid.for_each_slide(blanks, [&](int from, int to) {
    CellSet after = occupied;
    Shift shift{.is_forward = to > from};
    for (const int step = from - to;; to = std::exchange(from, from + step)) {
      if (contains(after, from)) {
        shift.links |= shift_of(after, from, to).links;
        after ^= only(from) | only(to);
      }
      visit(after, from, shift);
      const int next = from + step;
      if (!puzzle_.has_runs() || next < 0 || next >= max_cells ||
          !contains(grid.beside(only(from)), next))
        return;
    }
  });
}

void CohortGraph::connect(const std::vector<CellSet>& blanks, int threads) {
  first_edge_.resize(std::size_t{count()} + 1);
  parallel_for_light(count(), threads, [&](std::size_t cohort) {
    for_each_slide(0, blanks[cohort], [&](CellSet, int, Shift) { ++first_edge_[cohort + 1]; });
  });
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  neighbour_.resize(first_edge_.back());
  shift_.resize(first_edge_.back());
  parallel_for_light(count(), threads, [&](std::size_t cohort) {
    std::uint64_t edge = first_edge_[cohort];
    for_each_slide(occupied_[cohort], blanks[cohort], [&](CellSet after, int blank, Shift shift) {
      neighbour_[edge] = cohorts_.find(after, blank);
      shift_[edge++] = shift.number();
    });
  });
}

// Only the shifts that occur: on a full board that is a few dozen, and each takes megabytes.
void CohortGraph::tabulate_shifts(int threads) {
  steps_of_shift_.resize(only(cohorts_.tiles()));
  std::vector<std::uint8_t> occurs(steps_of_shift_.size());
  for (const std::uint16_t shift : shift_) occurs[shift] = 1;
  std::vector<Shift> shifts;
  for (unsigned number = 1; number < occurs.size(); ++number) {
    if (occurs[number] != 0) shifts.push_back(Shift::numbered(number));
  }
  steps_ = block_steps(cohorts_.tiles(), shifts, threads);
  for (std::size_t index = 0; index < shifts.size(); ++index)
    steps_of_shift_[shifts[index].number()] = &steps_[index * blocks_];
}

}  // namespace tilepdb::detail
