#include <algorithm>
#include <utility>

#include "records/formats.hpp"

namespace tilepdb::input {
namespace {

/// Reads the formats that show on one line, and gives the rest to the parser of free text.
class LineFormats final : public LineFilter {
 public:
  explicit LineFormats(LineParser& parser) : parser_(parser) {}

  void take(TextLine line) override {
    const std::string_view text = trimmed(line.text);
    const std::string start = text.starts_with('(') ? lower_case(text.substr(0, 9)) : "";
    if (start.starts_with("(define") || start.starts_with("(:init") || start == "(:objects")
      throw InputError(
          "this is PDDL, which is not read. Write the tiles in reading order, as in 8 1 3/4 0 2/7 "
          "6 5");
    if (read_saved_game(line) || read_moves(line)) return;
    parser_.parse(std::move(line));
  }

 private:
  /// Simon Tatham's puzzles save lines such as `PARAMS  :3:4x4`: a key, a length and a value.
  bool read_saved_game(const TextLine& line) {
    const std::size_t end = line.text.find_first_not_of("0123456789", 9);
    if (end == std::string::npos || line.text[8] != ':' || line.text[end] != ':') return false;
    const std::string_view key = trimmed(std::string_view(line.text).substr(0, 8));
    const std::string value(trimmed(line.text.substr(end + 1)));
    in_saved_game_ = in_saved_game_ || is_any(key, {"SAVEFILE", "GAME", "PARAMS"});
    if (key == "GAME" && value != "Fifteen")
      throw InputError("this is a saved game of another puzzle than Fifteen");
    if (key == "PARAMS") parser_.parse({"size: " + value, line.number});
    if (key == "DESC" && in_saved_game_) parser_.parse({value, line.number});
    if (key == "MOVE" && in_saved_game_ && !std::exchange(has_warned_, true))
      parser_.options().warn(
          line.number, "the game's moves were not made: the board is the one that it started from",
          {});
    return in_saved_game_;
  }

  bool read_moves(const TextLine& line) {
    const TextOptions& options = parser_.options();
    if (!options.scramble) {
      if (!are_directions(line.text)) return false;
      parser_.skip_solution(moves_in(line.text).size());
      // Under a board, they are its solution.
      if (!parser_.has_rows() && !std::exchange(has_warned_, true))
        options.warn(line.number, "these are moves, not a board, and were not used",
                     {{"scramble"}});
      return true;
    }
    std::string_view moves = trimmed(line.text);
    if (moves.empty() || moves[0] == '%' || moves[0] == '#' || moves.starts_with("//"))
      return false;
    moves = moves.substr(0, std::min(moves.find(" #"), moves.find(" //")));
    // An id or a statement may stand before them: `7. R2 D`, `easy: R2 D` or `size: 4x4`.
    const std::size_t end =
        std::min({moves.find(':'), moves.find(". "), moves.find(") "), moves.size()});
    const Label label = meaning_of(words_of(moves.substr(0, std::min<std::size_t>(end, 100))));
    if (may_name_goal(label) || label == Label::size || size_in(moves)) return false;
    const bool has_id = end < moves.size() && moves_in(moves.substr(end + 1)).size() > 0 &&
                        !are_directions(moves.substr(0, end));
    parser_.append_finished(
        {.context = {.line = line.number, .id = std::string(moves.substr(0, has_id ? end : 0))},
         .text = std::string(moves.substr(has_id ? end + 1 : 0)),
         .fault_line = line.number});
    return true;
  }

  LineParser& parser_;
  bool in_saved_game_ = false;
  bool has_warned_ = false;
};

}  // namespace

WrittenMoves moves_in(std::string_view text) try {
  return parse_moves(text, Notation::blank);
} catch (const InputError&) {
  return {};
}

bool are_directions(std::string_view text) {
  // Most lines fail at a glance, which is quicker than by an exception.
  if (std::ranges::count_if(text, is_digit) > 4 * std::ranges::count_if(text, is_letter))
    return false;
  return !trimmed(text).starts_with('#') && moves_in(text).directions.size() > 1;
}

std::unique_ptr<LineFilter> all_filters(LineParser& parser) {
  return table_filter(parser, json_filter(parser, std::make_unique<LineFormats>(parser)));
}

}  // namespace tilepdb::input
