#include "bfs/counting.hpp"

#include <algorithm>
#include <array>
#include <map>

// Cells are decided one at a time along the board's shorter side. All that matters of the decided
// ones is how the latest of each column are connected, so boards that agree in that are tallied
// together. A region is counted when its last cell leaves that edge.

namespace tilepdb::detail {
namespace {

/// For each column: 0 if its latest cell is occupied, otherwise a label for its region.
using Edge = std::array<std::uint8_t, 8>;
constexpr std::uint8_t new_label = 9;

struct Tally {
  Saturating boards;
  Saturating regions;
};
/// By edge, then by the number of occupied cells.
using Tallies = std::map<Edge, std::vector<Tally>>;

Edge relabelled(Edge edge) {
  std::array<std::uint8_t, new_label + 1> names{};
  std::uint8_t used = 0;
  for (std::uint8_t& label : edge) {
    if (label != 0 && names[label] == 0) names[label] = ++used;
    label = names[label];
  }
  return edge;
}

Edge with_free_cell(Edge edge, int column) {
  if (edge[column] == 0) edge[column] = new_label;
  if (const std::uint8_t left = column > 0 ? edge[column - 1] : 0; left != 0) {
    std::ranges::replace(edge, left, std::uint8_t{edge[column]});
  }
  return edge;
}

Tallies decide_cell(const Tallies& before, int column) {
  Tallies after;
  for (const auto& [edge, tallies] : before) {
    const auto add = [&after](Edge next, const std::vector<Tally>& from, std::size_t occupied,
                              bool closes) {
      std::vector<Tally>& into = after.try_emplace(relabelled(next), from.size()).first->second;
      for (std::size_t tiles = 0; tiles + occupied < from.size(); ++tiles) {
        into[tiles + occupied].boards += from[tiles].boards;
        into[tiles + occupied].regions += from[tiles].regions + (closes ? from[tiles].boards : 0);
      }
    };
    add(with_free_cell(edge, column), tallies, 0, false);
    Edge covered = edge;
    covered[column] = 0;
    add(covered, tallies, 1, edge[column] != 0 && std::ranges::count(covered, edge[column]) == 0);
  }
  return after;
}

}  // namespace

std::vector<Saturating> count_regions(Size size, int most_tiles) {
  const int columns = std::min(size.width, size.height);
  Tallies tallies{{Edge{}, std::vector<Tally>(most_tiles + 1)}};
  tallies[Edge{}][0].boards = 1;
  for (int cell = 0; cell < size.cells(); ++cell) tallies = decide_cell(tallies, cell % columns);

  std::vector<Saturating> regions(most_tiles + 1);
  for (const auto& [edge, by_tiles] : tallies) {
    for (int tiles = 0; tiles <= most_tiles; ++tiles) {
      regions[tiles] += by_tiles[tiles].regions + by_tiles[tiles].boards * std::ranges::max(edge);
    }
  }
  return regions;
}

}  // namespace tilepdb::detail
