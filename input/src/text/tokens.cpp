#include "text/tokens.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "tilepdb/error.hpp"

namespace tilepdb::input {
namespace {

constexpr std::size_t deepest_nesting = 16;

/// Separators from the one that divides the most to the one that divides the least.
constexpr std::string_view by_strength = "/\\\n;|,&\t";
/// Two of these in a row have an empty cell between them.
constexpr std::string_view delimiters = ";|,&\t";

char strongest(std::string_view gap) {
  if (gap.empty()) return ' ';
  const std::size_t place = by_strength.find_first_of(gap);
  return place == std::string_view::npos ? gap[0] : by_strength[place];
}

bool is_slash(char symbol) { return symbol == '/' || symbol == '\\'; }

/// The separator that divides most of the cells. `gaps` includes the two at the ends.
char usual_separator(const std::vector<std::string>& gaps) {
  if (gaps.size() == 2) return strongest(gaps[0] + gaps[1]);
  std::array<int, 128> counts{};
  char usual = strongest(gaps[1]);
  for (std::size_t gap = 1; gap + 1 < gaps.size(); ++gap) {
    const char separator = strongest(gaps[gap]);
    if (++counts[separator & 0x7F] > counts[usual & 0x7F]) usual = separator;
  }
  return usual;
}

/// A board has one blank, so the dashes of `8 - 1 - 3` and the stars of `* 8 * 1 *` only separate.
/// Those of `1 2 3/* * *` and `1 2 * *` do not.
void demote_repeated_marks(std::span<Token> tokens, Ledger& ledger) {
  for (const char symbol : {'-', '*', '.'}) {
    const auto is_mark = [&](const Token& token) {
      return token.cell.kind == Cell::Kind::mark && token.cell.text == std::string_view(&symbol, 1);
    };
    bool separates =
        std::ranges::count_if(tokens, is_mark) > 1 &&
        std::ranges::any_of(tokens, [](const Token& one) { return one.cell.value > 0; });
    bool has_marks_in_turn = false;
    bool has_numbers_in_turn = false;
    for (std::size_t index = 1; separates && index < tokens.size(); ++index) {
      const Token& one = tokens[index - 1];
      const Token& other = tokens[index];
      const char beside = is_mark(one) ? other.symbol : is_mark(other) ? one.symbol : ' ';
      has_marks_in_turn |= is_mark(one) && is_mark(other);
      has_numbers_in_turn |= one.cell.is_number() && other.cell.is_number();
      separates = beside != ',' && beside != '/' && !(has_marks_in_turn && has_numbers_in_turn);
    }
    for (Token& token : tokens) {
      if (!separates || !is_mark(token)) continue;
      ledger.use({&token.cell, 1});
      token = {Token::Kind::separator, symbol == '*' ? '|' : symbol};
    }
  }
}

}  // namespace

bool ends_inside_list(std::span<const Token> tokens) {
  bool in_list = false;
  bool in_quotes = false;
  for (const Token& token : tokens) {
    if (token.symbol == '"') {
      in_quotes = !in_quotes;
    } else if (token.kind == Token::Kind::open || token.kind == Token::Kind::close) {
      in_list = token.kind == Token::Kind::open;
    } else if (token.kind == Token::Kind::key || token.cell.is_word()) {
      in_list = false;
    }
  }
  return in_list || (in_quotes && !tokens.back().cell.is_word());
}

void simplify_brackets(std::vector<Token>& tokens) {
  struct Bracket {
    std::size_t place;
    char symbol;
    /// The values and keys before it.
    int contents;
  };
  std::vector<Token> kept;
  kept.reserve(tokens.size());
  std::vector<Bracket> open;
  int contents = 0;
  const auto is_list = [](char symbol) { return symbol == '[' || symbol == '(' || symbol == '{'; };
  for (Token& token : tokens) {
    if (token.kind == Token::Kind::quote) {
      const bool closes = !open.empty() && open.back().symbol == token.symbol;
      token.kind = closes ? Token::Kind::close : Token::Kind::open;
    }
    if (token.kind == Token::Kind::value || token.kind == Token::Kind::key) ++contents;
    if (token.kind == Token::Kind::open) open.push_back({kept.size(), token.symbol, contents});
    if (open.size() > deepest_nesting) throw InputError("the brackets are nested too deeply");
    if (token.kind == Token::Kind::close && !open.empty()) {
      const Bracket bracket = open.back();
      open.pop_back();
      if (contents - bracket.contents <= 1) {
        // The one value, or else an empty cell, takes the place of the brackets.
        const auto start = kept.begin() + static_cast<std::ptrdiff_t>(bracket.place);
        const auto value = std::ranges::find(start, kept.end(), Token::Kind::value, &Token::kind);
        Token only = value == kept.end() ? Token{} : std::move(*value);
        only.cell.is_row = !open.empty() && is_list(open.back().symbol) && is_list(bracket.symbol);
        kept.erase(start, kept.end());
        kept.push_back(std::move(only));
        contents = bracket.contents + 1;
        continue;
      }
    }
    kept.push_back(std::move(token));
  }
  tokens = std::move(kept);
}

std::vector<Cell> split_cells(std::span<Token> tokens, Ledger& ledger) {
  demote_repeated_marks(tokens, ledger);
  std::vector<std::string> gaps(1);
  gaps.reserve(tokens.size() + 1);
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::value) {
      gaps.emplace_back();
    } else {
      gaps.back() += token.symbol;
    }
  }
  std::vector<Cell> cells;
  if (gaps.size() == 1) return cells;
  cells.reserve(gaps.size());
  const char usual = usual_separator(gaps);
  const bool has_empty_cells = delimiters.find(usual) != std::string_view::npos;
  const auto count_delimiters = [&](std::string_view gap) -> std::size_t {
    return has_empty_cells ? std::ranges::count(gap, usual) : 0;
  };

  // The `,` of `2,4,;` and of a line that ends in one is an empty cell only if a square lacks it.
  const auto is_mixed = [&](std::string_view gap) {
    return count_delimiters(gap) == 1 && gap.size() > 1 && gap.find('/') == std::string_view::npos;
  };
  const bool lacks_blank = square_side(static_cast<int>(gaps.size())) > 0 &&
                           std::count_if(gaps.begin() + 1, gaps.end() - 1, is_mixed) == 1 &&
                           std::ranges::none_of(tokens, [](const Token& one) {
                             return one.symbol == 0 && one.cell.value == 0;
                           });
  std::size_t index = 0;
  for (Token& token : tokens) {
    if (token.kind != Token::Kind::value) continue;
    const std::string_view gap = gaps[index];
    const char separator = strongest(gap);
    const bool is_first = index++ == 0;
    if (lacks_blank && !is_first && is_mixed(gap)) cells.emplace_back();
    if (is_first || separator == usual) {
      const std::size_t count = count_delimiters(gap);
      cells.resize(cells.size() + (is_first || count == 0 ? count : count - 1));
      cells.push_back(std::move(token.cell));
    } else if (is_slash(separator)) {
      const std::size_t slash = gap.find(separator);
      cells.resize(cells.size() + count_delimiters(gap.substr(0, slash)));
      const std::size_t row_start = cells.size();
      cells.resize(row_start + count_delimiters(gap.substr(slash)));
      cells.push_back(std::move(token.cell));
      cells[row_start].break_before = Cell::Break::slash;
    } else {
      cells.push_back(std::move(token.cell));
      cells.back().break_before = Cell::Break::other_separator;
    }
  }
  if (gaps.back().find('\n') == std::string::npos) {
    cells.resize(cells.size() + count_delimiters(gaps.back()));
  }
  // Slashes may separate the tiles of a larger board, but `1/2/0/3` is as likely four rows.
  if (usual == '/' && cells.size() == 4) cells[0].is_row = true;
  return cells;
}

}  // namespace tilepdb::input
