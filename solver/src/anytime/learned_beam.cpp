#include "anytime/learned_beam.hpp"

#include <bit>
#include <utility>

#include "anytime/learned_space.hpp"
#include "beam/beam.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::size_t steps_per_word = 64;
constexpr std::size_t hashes_per_width = 4;
/// A narrow beam could otherwise forget where it has been, and go round in circles.
constexpr std::size_t fewest_hashes = 4096;

/// The score serves boards that are no wider than they are high. It is the same for a transposed
/// board, so the others are searched as that.
int upright_cell(Size size, int cell) noexcept {
  return size.width > size.height ? cell % size.width * size.height + cell / size.width : cell;
}

ScoreFrame frame_of(const Board& goal) noexcept {
  const Size size = goal.size();
  return {size.width > size.height ? size.transposed() : size,
          static_cast<Cell>(upright_cell(size, goal.blank()))};
}

Homes upright_homes(const Board& board, const Board& goal) noexcept {
  const Size size = goal.size();
  Homes of_tiles{};
  Homes homes{};
  for (int cell = 0; cell < size.cells(); ++cell)
    of_tiles[goal[cell]] = static_cast<Cell>(upright_cell(size, cell));
  for (int cell = 0; cell < size.cells(); ++cell)
    homes[upright_cell(size, cell)] = of_tiles[board[cell]];
  return homes;
}

/// The place of the bit that has `earlier` set bits before it.
std::size_t find_set_bit(const std::vector<std::uint64_t>& words, std::size_t earlier) noexcept {
  std::size_t word = 0;
  for (std::size_t count = 0; (count = count_cells(words[word])) <= earlier; ++word)
    earlier -= count;
  std::uint64_t bits = words[word];
  for (; earlier > 0; --earlier) bits &= bits - 1;
  return word * steps_per_word + std::countr_zero(bits);
}

}  // namespace

class LearnedBeam::Implementation {
 public:
  Implementation(const ScoreTables& tables, const Board& from, const Board& to,
                 const Limits& limits)
      : is_transposed(to.size().width > to.size().height),
        most_width(limits.most_width),
        space(tables, frame_of(to), upright_homes(from, to), limits.most_moves, most_width),
        beam(space, space.start(), limits.threads),
        hash_count(std::bit_ceil(std::max(fewest_hashes, hashes_per_width * most_width))),
        hashes(hash_count * sizeof(std::uint32_t)) {}

  /// Drops the nodes that have been kept before, at this depth or a lesser one, and records the
  /// others. A hash takes the place of an older one, which costs only a repeat.
  void keep_new_nodes() {
    constexpr std::size_t lead = 16;
    std::vector<LearnedSpace::Node>& nodes = beam.nodes();
    const std::size_t steps = depths.back().width * all_moves.size();
    Depth& depth = depths.emplace_back(0, std::vector<std::uint64_t>(steps / steps_per_word + 1));
    auto* const known = reinterpret_cast<std::uint32_t*>(hashes.data());
    const std::size_t mask = hash_count - 1;
    std::size_t kept = 0;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      __builtin_prefetch(known + (nodes[std::min(place + lead, nodes.size() - 1)].hash & mask));
      const LearnedSpace::Node node = nodes[place];
      const auto check = static_cast<std::uint32_t>(node.hash >> 32);
      if (std::exchange(known[node.hash & mask], check) == check) continue;
      is_solved |= node.cost == LearnedSpace::goal_cost;
      depth.steps[node.step / steps_per_word] |= std::uint64_t{1} << node.step % steps_per_word;
      nodes[kept++] = node;
    }
    nodes.resize(depth.width = kept);
  }

  /// Nodes stay in the order of their steps, so one bit for each step leads back to every parent.
  struct Depth {
    Depth(std::size_t nodes, std::vector<std::uint64_t> bits)
        : width(nodes), steps(std::move(bits)) {}

    std::size_t width;
    std::vector<std::uint64_t> steps;
  };

  bool is_transposed;
  std::size_t most_width;
  LearnedSpace space;
  Beam<LearnedSpace> beam;
  std::size_t hash_count;
  HugeBuffer hashes;
  std::vector<Depth> depths{Depth(1, {})};
  bool is_solved = false;
};

LearnedBeam::LearnedBeam(const ScoreTables& tables, const Board& from, const Board& to,
                         const Limits& limits)
    : implementation_(std::make_unique<Implementation>(tables, from, to, limits)) {}

LearnedBeam::~LearnedBeam() = default;

BeamMemory LearnedBeam::memory(Size size, int most_moves) noexcept {
  // The space's own tables, the fewest hashes, and each depth's entry.
  const std::uint64_t fixed = (96 << 10) + std::uint64_t{96} * most_moves;
  // Two boards, three children and the node itself with room for their vectors to grow, its hashes,
  // and half a byte for each depth.
  const std::uint64_t per_width = 2 * LearnedSpace::board_bytes(size) +
                                  2 * all_moves.size() * sizeof(LearnedSpace::Node) +
                                  2 * hashes_per_width * sizeof(std::uint32_t) + most_moves / 2;
  // A step must fit 32 bits.
  return {fixed, per_width, 1 << 28};
}

std::size_t LearnedBeam::advance(std::size_t width, const std::function<void()>& tick) {
  if (is_over()) return 0;
  const std::size_t children = implementation_->beam.advance(
      std::clamp<std::size_t>(width, 1, implementation_->most_width), tick);
  implementation_->keep_new_nodes();
  return children;
}

bool LearnedBeam::is_solved() const noexcept { return implementation_->is_solved; }

Moves LearnedBeam::best_path() const {
  if (width() == 0) return moves_to(depth() - 1, 0);
  const std::vector<LearnedSpace::Node>& nodes = implementation_->beam.nodes();
  return moves_to(depth(),
                  std::ranges::min_element(nodes, {}, &LearnedSpace::Node::cost) - nodes.begin());
}

int LearnedBeam::depth() const noexcept {
  return static_cast<int>(implementation_->depths.size()) - 1;
}

std::size_t LearnedBeam::width_at(int depth) const noexcept {
  return implementation_->depths[depth].width;
}

Moves LearnedBeam::moves_to(int depth, std::size_t node) const {
  // Transposing exchanges up with left and right with down, which differ in their lowest bit.
  const std::size_t turn = implementation_->is_transposed ? 1 : 0;
  Moves moves(depth);
  for (; depth > 0; --depth) {
    const std::size_t step = find_set_bit(implementation_->depths[depth].steps, node);
    moves[depth - 1] = static_cast<Move>(step % all_moves.size() ^ turn);
    node = step / all_moves.size();
  }
  return moves;
}

int LearnedBeam::score(std::size_t node) const noexcept {
  return implementation_->beam.nodes()[node].cost;
}

}  // namespace tilepdb::detail
