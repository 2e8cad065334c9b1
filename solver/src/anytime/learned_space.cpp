#include "anytime/learned_space.hpp"

#include <bit>
#include <cstring>
#include <random>

#include "beam/beam.hpp"

namespace tilepdb::detail {

LearnedSpace::LearnedSpace(const ScoreTables& tables, ScoreFrame frame, const Homes& start,
                           int most_moves, std::size_t most_width)
    : tables_(tables),
      frame_(frame),
      most_moves_(most_moves),
      board_bytes_(board_bytes(frame.size)),
      boards_{HugeBuffer(most_width * board_bytes_), HugeBuffer(most_width * board_bytes_)},
      blank_steps_{-frame.size.width, -1, 1, frame.size.width} {
  for (int cell = 0; cell < frame.size.cells(); ++cell) {
    places_[cell] = static_cast<std::uint16_t>(Plane::place(frame.at(cell)));
    for (const Move move : all_moves) {
      if (neighbour(frame.size, cell, move) >= 0)
        legal_moves_[cell] |= 1U << static_cast<int>(move);
    }
  }
  fill_stands();
  fill_axis(axes_[0], true);
  fill_axis(axes_[1], false);
  set_to_start(board(0, 0), start);
}

std::size_t LearnedSpace::board_bytes(Size size) noexcept {
  // The last row is read as a whole word, which must not reach into another thread's board.
  const std::size_t body =
      std::size_t{1 + plane_count} * size.cells() + sizeof(std::uint64_t) - size.width;
  return sizeof(Head) + (body + alignof(Head) - 1) / alignof(Head) * alignof(Head);
}

void LearnedSpace::fill_stands() {
  const int cells = frame_.size.cells();
  stands_.resize(std::size_t{max_cells} * cells);
  std::mt19937_64 random;  // NOLINT(cert-msc*): the same hashes make a search repeatable.
  Terms terms;
  for (int home = 0; home < cells; ++home) {
    for (int cell = 0; cell < cells; ++cell) {
      terms.clear();
      frame_.add_tile_terms(home, cell, 1, terms);
      const Offset way = frame_.at(home) - frame_.at(cell);
      Stand& filled = stands_[home * max_cells + cell];
      filled = {random(),
                tables_.weigh(terms),
                static_cast<std::uint8_t>(way.steps()),
                ScoreTables::slide_alphabet.symbol(way),
                {pair_alphabet.symbol(way), pair_alphabet.symbol(Offset{} - way)}};
      if (home == frame_.blank_home)
        filled = {.symbols = {pair_alphabet.blank(), pair_alphabet.blank()}};
    }
  }
}

void LearnedSpace::fill_axis(Axis& axis, bool is_by_rows) const {
  const Size size = frame_.size;
  for (int cell = 0; cell < size.cells(); ++cell) {
    const Offset at = frame_.at(cell);
    const int bit = is_by_rows ? cell : at.x * size.height + at.y;
    axis.bit[cell] = only(bit);
    axis.line_of_cell[cell] = axis.line_of_bit[bit] =
        static_cast<std::uint8_t>(is_by_rows ? at.y : at.x);
  }
  Terms terms;
  const auto score = [&](int extent, int blank) {
    terms.clear();
    ScoreFrame::add_side_terms(extent, blank, 1, terms);
    return static_cast<std::int16_t>(tables_.weigh(terms));
  };
  const int lines = is_by_rows ? size.height : size.width;
  const int home = axis.line_of_cell[frame_.blank_home];
  for (int blank = 0; blank < lines; ++blank) {
    for (int line = 0; line <= home; ++line)
      axis.first_scores[line][blank] = score(home - line, home - blank);
    for (int line = home; line < lines; ++line)
      axis.last_scores[line][blank] = score(line - home, blank - home);
  }
}

void LearnedSpace::set_to_start(Head& board, const Homes& start) const {
  const int cells = frame_.size.cells();
  board = {};
  for (int cell = 0; cell < cells; ++cell) {
    const Cell home = board.homes()[cell] = start[cell];
    board.homes()[cells + cell] = stand(home, cell).symbols[cell_plane];
    board.homes()[2 * cells + home] = stand(home, cell).symbols[home_plane];
    board.manhattan += stand(home, cell).steps;
    if (home == frame_.blank_home) board.blank = static_cast<Cell>(cell);
    if (stand(home, cell).steps == 0 && cell != frame_.blank_home) continue;
    for (const int axis : {0, 1}) board.misplaced[axis] |= axes_[axis].bit[cell];
  }
  board.moves = legal_moves_[board.blank];
}

inline std::array<CellSet, 2> LearnedSpace::misplaced_after(const Head& board, unsigned from,
                                                            unsigned home) const noexcept {
  const CellSet if_misplaced = home == board.blank ? 0 : ~CellSet{0};
  const auto along = [&](int axis) {
    const auto& bit = axes_[axis].bit;
    return (board.misplaced[axis] & ~bit[from]) | (bit[board.blank] & if_misplaced) |
           bit[frame_.blank_home];
  };
  return {along(0), along(1)};
}

inline int LearnedSpace::side_score(std::array<CellSet, 2> misplaced,
                                    unsigned blank) const noexcept {
  const auto along = [&](const Axis& axis, CellSet cells) {
    const int line = axis.line_of_cell[blank];
    return axis.first_scores[axis.line_of_bit[__builtin_ctzll(cells)]][line] +
           axis.last_scores[axis.line_of_bit[max_cells - 1 - __builtin_clzll(cells)]][line];
  };
  return along(axes_[0], misplaced[0]) + along(axes_[1], misplaced[1]);
}

inline void LearnedSpace::slide(Head& board, unsigned move) const noexcept {
  const unsigned cells = frame_.size.cells();
  const unsigned to = board.blank;
  const unsigned from = to + blank_steps_[move];
  Cell* const body = board.homes();
  const unsigned home = body[from];
  const Stand after = stand(home, to);
  board.misplaced = misplaced_after(board, from, home);
  board.manhattan += after.steps - stand(home, from).steps;
  board.blank = static_cast<Cell>(from);
  board.moves = legal_moves_[from] & ~(1U << static_cast<int>(opposite(static_cast<Move>(move))));
  body[to] = static_cast<Cell>(home);
  body[cells + to] = after.symbols[cell_plane];
  body[cells + from] = pair_alphabet.blank();
  body[2 * cells + home] = after.symbols[home_plane];
}

inline void LearnedSpace::spread(const Head& board, Planes& planes) const noexcept {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t walls = pair_alphabet.wall() * 0x0101010101010101ULL;
  const auto [width, height] = frame_.size;
  const std::uint64_t on_board = ~std::uint64_t{0} >> 8 * (Plane::most_width - width);
  const Cell* row = board.homes() + frame_.size.cells();
  for (Plane& plane : planes) {
    for (int y = 0; y < height; ++y, row += width) {
      std::uint64_t symbols = 0;
      std::memcpy(&symbols, row, sizeof(symbols));
      symbols = (symbols & on_board) | (walls & ~on_board);
      std::memcpy(&plane.symbols[Plane::place({0, y})], &symbols, sizeof(symbols));
    }
  }
}

template <Move Made>
[[gnu::always_inline]] inline void LearnedSpace::add_child(const Head& board, const Planes& planes,
                                                           Node parent,
                                                           Node*& next) const noexcept {
  constexpr auto move = static_cast<unsigned>(Made);
  if ((board.moves >> move & 1) == 0) return;
  const unsigned from = board.blank + blank_steps_[move];
  const unsigned home = board.homes()[from];
  const Stand& before = stand(home, from);
  const Stand& after = stand(home, board.blank);
  const int manhattan = board.manhattan + after.steps - before.steps;
  if (depth_ + 1 + manhattan > most_moves_) return;
  const int cost = parent.cost + after.score - before.score +
                   side_score(misplaced_after(board, from, home), from) +
                   tables_.change<Made>(&planes[cell_plane].symbols[places_[board.blank]],
                                        &planes[home_plane].symbols[places_[home]], before.way);
  *next++ = {manhattan == 0 ? goal_cost : cost, parent.step + move,
             parent.hash ^ before.hash ^ after.hash};
}

void LearnedSpace::begin_depth() noexcept { ++depth_; }

// The boards are made in a loop of their own, since reading one just after its bytes were written
// singly would stall.
void LearnedSpace::expand(std::size_t /*part*/, std::span<const Node> beam, std::size_t first,
                          std::size_t count, std::vector<Node>& children) const {
  for (std::size_t place = first; depth_ > 0 && place < first + count; ++place) {
    const std::uint32_t step = beam[place].step;
    std::memcpy(&board(depth_, place), &board(depth_ - 1, step / all_moves.size()), board_bytes_);
  }
  for (std::size_t place = first; depth_ > 0 && place < first + count; ++place)
    slide(board(depth_, place), beam[place].step % all_moves.size());

  // NOLINTBEGIN(*-member-init): each is written before it is read.
  std::array<Node, Beam<LearnedSpace>::batch * all_moves.size()> made;
  Planes planes;
  // NOLINTEND(*-member-init)
  Node* next = made.data();
  for (Plane& plane : planes) plane.symbols.fill(pair_alphabet.wall());
  for (std::size_t place = first; place < first + count; ++place) {
    // Memory is slow, so the next batch's boards are fetched while this one is scored.
    if (const std::size_t later = place + count; later < beam.size()) {
      const auto* source = reinterpret_cast<const std::byte*>(
          &board(depth_ + 1, beam[later].step / all_moves.size()));
      const auto* target = reinterpret_cast<const std::byte*>(&board(depth_, later));
      for (std::size_t byte = 0; byte < board_bytes_; byte += 64) {
        __builtin_prefetch(source + byte, 0, 2);
        __builtin_prefetch(target + byte, 1, 2);
      }
    }
    const Head& own = board(depth_, place);
    spread(own, planes);
    const Node parent{beam[place].cost - side_score(own.misplaced, own.blank),
                      static_cast<std::uint32_t>(place * all_moves.size()), beam[place].hash};
    add_child<Move::up>(own, planes, parent, next);
    add_child<Move::left>(own, planes, parent, next);
    add_child<Move::right>(own, planes, parent, next);
    add_child<Move::down>(own, planes, parent, next);
  }
  children.insert(children.end(), made.data(), next);
}

}  // namespace tilepdb::detail
