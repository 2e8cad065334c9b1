#include "pdb-solve/output/drawing.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

#include "text/figures.hpp"
#include "tilepdb/notation.hpp"

namespace tilepdb::tools {

bool has_screen() {
  const char* const terminal = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool has_colour() {
  const char* const no_colour = std::getenv("NO_COLOR");
  return has_screen() && (no_colour == nullptr || *no_colour == '\0');
}

Replay::Replay(Board start, const Moves& moves, Metric metric) : frames_{{std::move(start)}} {
  for (const Moves& steps : split_moves(moves, metric)) {
    Frame frame{frames_.back().board, steps[0]};
    for (const Move step : steps) frame.moved.push_back(frame.board.move(step));
    frames_.push_back(std::move(frame));
  }
}

std::string Replay::draw(std::size_t made, const Board& goal, bool in_colour) const {
  const Board& board = frames_[made].board;
  const Size size = board.size();
  const std::size_t digits = std::to_string(size.cells() - 1).size();
  const std::string rule = fmt::format("  +{:-<{}}+\n", "", size.width * (digits + 1) + 1);
  std::string text = rule;
  for (int cell = 0; cell < size.cells(); ++cell) {
    const Tile tile = board[cell];
    const std::string label = fmt::format("{:>{}}", tile == 0 ? "." : std::to_string(tile), digits);
    const bool has_moved = std::ranges::count(frames_[made].moved, tile) > 0;
    const bool is_marked = in_colour && tile != 0 && (has_moved || tile == goal[cell]);
    text += cell % size.width == 0 ? "  | " : " ";
    text += is_marked ? fmt::format("\x1b[{}m{}\x1b[0m", has_moved ? "1;7" : "32", label) : label;
    if (cell % size.width == size.width - 1) text += " |\n";
  }
  return text + rule;
}

std::string Replay::caption(std::size_t made) const {
  constexpr std::array<std::string_view, 4> words{"up", "left", "right", "down"};
  const Frame& frame = frames_[made];
  const bool is_one = frame.moved.size() == 1;
  return fmt::format("Move {} of {}: tile{} {} slide{} {}, the blank goes {}", made, length(),
                     is_one ? "" : "s", detail::joined(frame.moved, ", "), is_one ? "s" : "",
                     words[static_cast<int>(opposite(frame.move))],
                     words[static_cast<int>(frame.move)]);
}

}  // namespace tilepdb::tools
