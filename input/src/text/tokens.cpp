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
void demote_repeated_marks(std::span<Token> tokens) {
  for (const char symbol : {'-', '*', '.'}) {
    const auto is_mark = [&](const Token& token) {
      return token.cell.kind == Cell::Kind::mark && token.cell.text == std::string_view(&symbol, 1);
    };
    if (std::ranges::count_if(tokens, is_mark) < 2) continue;
    for (Token& token : tokens) {
      if (is_mark(token)) token = {Token::Kind::separator, symbol == '*' ? '|' : symbol};
    }
  }
}

/// Replaces the bracket at `open` and what follows it by the one value there, or by an empty cell.
void unwrap(std::vector<Token>& tokens, std::size_t open) {
  const auto start = tokens.begin() + static_cast<std::ptrdiff_t>(open);
  const auto value = std::ranges::find(start, tokens.end(), Token::Kind::value, &Token::kind);
  Token kept = value == tokens.end() ? Token{} : std::move(*value);
  tokens.erase(start, tokens.end());
  tokens.push_back(std::move(kept));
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
        unwrap(kept, bracket.place);
        contents = bracket.contents + 1;
        continue;
      }
    }
    kept.push_back(std::move(token));
  }
  tokens = std::move(kept);
}

std::vector<Cell> split_cells(std::span<Token> tokens) {
  demote_repeated_marks(tokens);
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

  std::size_t index = 0;
  for (Token& token : tokens) {
    if (token.kind != Token::Kind::value) continue;
    const std::string_view gap = gaps[index];
    const char separator = strongest(gap);
    const bool is_first = index++ == 0;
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
  return cells;
}

}  // namespace tilepdb::input
