#include <algorithm>
#include <utility>

#include "text/line_parser.hpp"

namespace tilepdb::input {
namespace {

/// Takes the label from the end of `cells`, which stood before a colon or an equals sign. Numbers
/// may follow its words, as in `Board 7:`.
Words take_label(std::vector<Cell>& cells, LineParts& line, bool is_first, Ledger& ledger) {
  const auto is_wording = [](const Cell& cell) {
    return cell.is_word() ||
           (cell.kind == Cell::Kind::mark && cell.text.size() > 3 && is_letter(cell.text[0]));
  };
  std::size_t end = cells.size();
  while (end > 0 && cells.size() - end < 2 && !is_wording(cells[end - 1])) --end;
  // In `goal: first, board:` the first word is the value of the label before.
  const bool has_value = line.open_label != Label::none && cells.size() > 1;
  std::size_t start = end;
  while (start > (has_value ? 1U : 0U) && is_wording(cells[start - 1])) --start;
  if (start == end && cells.size() > 1) return {};
  const Words words = words_of(std::span(cells).subspan(start, end - start));
  const Label label = meaning_of(words);
  const bool is_numbered = cells.size() > end && cells.back().kind == Cell::Kind::number;
  const bool is_name = label == Label::other || (is_numbered && !may_name_goal(label));
  if (is_first && start == 0 && is_name && !has_any(words, {"row", "line"}))
    line.starts_with_id = true;
  ledger.use(std::span(cells).subspan(start));
  cells.resize(start);
  return words;
}

bool is_opening(const Token& token) {
  return token.kind == Token::Kind::separator || token.kind == Token::Kind::open;
}

/// Makes labels of the words in `start 8 1 3 ...` and `The goal state is [1, 2, 3 ...`.
void add_missing_keys(std::vector<Token>& tokens) {
  const auto is_word = [](const Token& token) { return token.cell.is_word(); };
  const auto is_filled = [](const Token& token) { return token.cell.is_filled(); };
  for (auto run = tokens.begin();
       (run = std::find_if(run, tokens.end(), is_word)) != tokens.end();) {
    const auto first = std::exchange(run, std::find_if_not(run, tokens.end(), is_word));
    const auto value = std::find_if_not(run, tokens.end(), is_opening);
    if (value == tokens.end() || (!is_filled(*value) && value->cell.text.size() < 9)) continue;
    // `Goal 2:` has its key.
    if (value + 1 != tokens.end() && value[1].kind == Token::Kind::key) continue;
    // `The goal is below (0 is the blank)` gives no tiles.
    if (value + 1 != tokens.end() && is_word(value[1]) && value->cell.text.size() < 3) continue;
    const Label label = meaning_of(words_of(std::span(first, run)));
    if (!may_name_goal(label) && label != Label::start) continue;
    // `Goal 2` is a title, and `solved 14` a figure.
    if (std::count_if(value, tokens.end(), is_filled) < 2 && value->cell.text.size() < 3) continue;
    // So is the `to` of `tiles 1 to 8, a gap 0`.
    const auto is_tile = [](const Token& token) {
      return token.cell.is_filled() && !is_letter(token.cell.text[0]);
    };
    if (label == Label::end &&
        std::count_if(value, std::find_if(value, tokens.end(), is_word), is_tile) < 4 &&
        value->cell.text.size() < 9)
      continue;
    run = tokens.erase(run, std::find_if(run, value, [](const Token& token) {
                         return token.kind == Token::Kind::open;
                       }));
    run = tokens.insert(run, {Token::Kind::key, ':'});
  }
}

/// Moves the label of `1 2 3 ... 0 <- goal` to the front.
void move_trailing_label(std::vector<Token>& tokens) {
  const auto last = std::find_if(tokens.rbegin(), tokens.rend(), [](const Token& token) {
                      return token.cell.kind == Cell::Kind::number ||
                             token.cell.kind == Cell::Kind::figure ||
                             token.kind == Token::Kind::key;
                    }).base();
  if (last == tokens.begin() || last == tokens.end() || last[-1].kind == Token::Kind::key) return;
  const Words words = words_of(std::span(last, tokens.end()));
  if (!only_introduces_goal(words) || meaning_of(words) == Label::end) return;
  const std::span<const Token> tiles(tokens.begin(), last);
  const auto numbers =
      std::ranges::count_if(tiles, [](const Token& token) { return token.cell.is_filled(); });
  if (!words_of(tiles).empty() || (numbers < 4 && tiles[0].cell.text.size() < 9)) return;
  tokens.erase(std::find_if(last, tokens.end(),
                            [](const Token& token) { return token.kind != Token::Kind::close; }),
               tokens.end());
  tokens.insert(tokens.begin(), {{.cell = classify("goal")}, {Token::Kind::key, ':'}});
}

}  // namespace

LineParts split_parts(std::vector<Token>& tokens, Ledger& ledger) {
  simplify_brackets(tokens);
  add_missing_keys(tokens);
  move_trailing_label(tokens);
  LineParts line;
  Words open_words;
  std::size_t start = 0;
  for (std::size_t end = 0; end <= tokens.size(); ++end) {
    const Token::Kind kind = end < tokens.size() ? tokens[end].kind : Token::Kind::open;
    if (kind == Token::Kind::value || kind == Token::Kind::separator) continue;
    std::vector<Cell> cells = split_cells(std::span(tokens).subspan(start, end - start), ledger);
    Words next_words =
        kind == Token::Kind::key ? take_label(cells, line, start == 0, ledger) : Words{};
    if (!std::ranges::all_of(cells, &Cell::is_empty)) {
      const bool is_opened = start > 0 && tokens[start - 1].kind == Token::Kind::open;
      line.parts.push_back({std::move(cells), std::exchange(line.open_label, Label::none),
                            std::exchange(open_words, {}), is_opened && kind == Token::Kind::close,
                            is_opened && start > 1 && tokens[start - 2].kind == Token::Kind::open &&
                                tokens[start - 1].symbol == tokens[start - 2].symbol});
    }
    // In `goal: tiles: ...` and `goal = Board(tiles=...)` the outer label holds.
    if (kind == Token::Kind::key &&
        (!may_name_goal(line.open_label) || meaning_of(next_words) != Label::board)) {
      line.open_label = next_words.empty() ? Label::other : meaning_of(next_words);
      open_words = std::move(next_words);
    }
    start = end + 1;
  }
  return line;
}

}  // namespace tilepdb::input
