// Random boards, goals and ids in random forms come back as they were or are refused. They never
// come back as something else.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "read_all.hpp"
#include "text/text.hpp"

namespace tilepdb::test {
namespace {

struct Problem {
  Board board;
  std::optional<Board> goal;
  std::string id;
};

class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  std::string pick(const Texts& choices) { return choices[below(choices.size())]; }

  /// Half are nearly solved: their first rows look like smaller boards.
  Board board(Size size) {
    Board walked = below(2) == 0 ? Board::blank_last(size) : Board::blank_first(size);
    for (std::size_t steps = below(2) == 0 ? below(12) : 2000; steps > 0; --steps) {
      const Move move = all_moves[below(4)];
      if (walked.can_move(move)) walked.move(move);
    }
    return walked;
  }

  std::vector<Problem> problems() {
    const std::vector<Size> sizes{{3, 3}, {3, 3}, {4, 4}, {4, 4}, {5, 5},
                                  {2, 2}, {3, 2}, {2, 3}, {4, 3}, {8, 2}};
    const Size size = sizes[below(sizes.size())];
    const bool has_goals = below(3) > 0;
    std::vector<Problem> list;
    for (std::size_t number = 0, count = 1 + below(4); number < count; ++number) {
      list.push_back({board(size), has_goals ? std::optional(board(size)) : std::nullopt,
                      pick({"run ", "case #", "a) \"b\", c; ", "=x[", "https://e.org/#", "é{"}) +
                          std::to_string(below(20))});
    }
    return list;
  }

  /// The ways to write tiles: before, between cells, between rows and after.
  Texts style(Size size, bool is_json) {
    std::vector<Texts> styles{
        {"[[", ", ", "], [", "]]"}, {"\"", " ", "/", "\""}, {"\"", " ", "\\n", "\""}};
    if (!is_json)
      styles = {styles[0], {"", " ", "/", ""}, {"", " ", "\n", ""}, {"{{", ",", "},{", "}}"}};
    if (size.width == size.height) styles.push_back({"[", ",", ",", "]"});
    if (size.width == size.height && !is_json) styles.push_back({"", " ", " ", ""});
    if (size.cells() == 9) styles.push_back({is_json ? "\"" : "", "", "", is_json ? "\"" : ""});
    return styles[below(styles.size())];
  }

  /// With `typo`, one tile is written as another.
  std::string tiles(const Board& written, const Texts& style, bool typo) {
    const int cells = written.size().cells();
    const int wrong = typo ? static_cast<int>(below(cells)) : -1;
    std::string text = style[0];
    for (int cell = 0; cell < cells; ++cell) {
      if (cell > 0) text += style[cell % written.size().width == 0 ? 2 : 1];
      text += std::to_string(written[cell == wrong ? (cell + 1) % cells : cell]);
    }
    return text + style[3];
  }

  std::string records(const std::vector<Problem>& list, const Board* spoilt) {
    const bool is_json = below(2) == 0;
    const Texts look = style(list[0].board.size(), is_json);
    const Texts keys{
        pick({"id", "Name", "case_id"}), pick({"board", "Start", "initial_state", "TILES"}),
        pick({"goal", "target", "finalState", "End"}), pick({"url", "note"}), "legal_actions"};
    std::vector<std::size_t> order(keys.size());
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t left = order.size(); left > 1; --left)
      std::swap(order[left - 1], order[below(left)]);
    const std::string comma = is_json ? pick({",", ",\n  "}) : pick({",", ";", "\t"});
    const Texts frame = is_json ? std::vector<Texts>{{"", "\n", ""},
                                                     {"[\n", ",\n", "\n]"},
                                                     {"{\"tests\": [", ",", "]}"}}[below(3)]
                                : Texts{pick({"", "Exported boards\n\n"}), "\n", "\n"};
    std::string text = frame[0];
    for (const std::size_t key : is_json ? std::vector<std::size_t>() : order)
      text += keys[key] + (key == order.back() ? "\n" : comma);
    for (const Problem& problem : list) {
      const Texts values{problem.id, tiles(problem.board, look, &problem.board == spoilt),
                         problem.goal ? tiles(*problem.goal, look, &*problem.goal == spoilt) : "",
                         "https://e.org/1/2/3/0#[", "[0, 1, 2, 3]"};
      text += (&problem == list.data() ? "" : frame[1]) + (is_json ? "{" : "");
      for (const std::size_t key : order) {
        const bool is_raw = is_json && key != 0 && key != 3 && !values[key].empty();
        if (is_json) text += "\"" + keys[key] + "\": ";
        text += is_raw ? values[key] : in_quotes(values[key], is_json);
        text += key != order.back() ? comma : is_json ? "}" : "";
      }
    }
    return text + frame[2];
  }

  std::string free_text(const std::vector<Problem>& list, const Board* spoilt) {
    const Texts look = style(list[0].board.size(), false);
    const bool is_code = look[0].starts_with('[') || look[0].starts_with('{');
    const std::string start =
        is_code ? pick({"start = ", "int b[N][N] = ", "Initial state: "})
                : pick({"Start:\n", "# start\n", "The initial board is:\n", "start: "});
    const std::string goal =
        is_code ? pick({"goal = ", "int target[N][N] = ", "End state: "})
                : pick({"Goal\n", "# goal\n", "The final state is:\n", "target: "});
    const std::string gap = pick({"\n", "\n\n", "\r\n"});
    const bool is_goal_first = below(3) == 0;
    std::string text;
    for (const Problem& problem : list) {
      const std::string first = start + tiles(problem.board, look, &problem.board == spoilt) + gap;
      const std::string last =
          problem.goal ? goal + tiles(*problem.goal, look, &*problem.goal == spoilt) + gap : "";
      text += is_goal_first ? last + first : first + last;
    }
    return text;
  }

 private:
  static std::string in_quotes(const std::string& value, bool is_json) {
    if (!is_json && value.find('\n') == std::string::npos) return detail::csv_field(value);
    std::string text = "\"";
    for (const char symbol : value) text += symbol == '"' ? "\\\"" : std::string(1, symbol);
    return text + "\"";
  }

  std::mt19937 random_;
};

TEST(Property, RandomProblemsInRandomFormsComeBack) {
  for (unsigned seed = 0; seed < 600; ++seed) {
    Writer writer(seed);
    const std::vector<Problem> problems = writer.problems();
    const Problem& victim = problems[writer.below(problems.size())];
    const Board* spoilt = victim.goal && writer.below(2) == 0 ? &*victim.goal : &victim.board;
    if (seed % 3 != 0) spoilt = nullptr;
    const bool has_ids = writer.below(2) == 0;
    const std::string text =
        has_ids ? writer.records(problems, spoilt) : writer.free_text(problems, spoilt);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, text));

    std::vector<BoardRecord> records;
    int messages = 0;
    BoardReader reader = BoardReader::from_text(text);
    while (std::optional<BoardRecord> record = reader.next()) {
      if (record->board) {
        records.push_back(std::move(*record));
      } else {
        ++messages;
      }
    }
    EXPECT_EQ(messages > 0, spoilt != nullptr);
    const std::size_t wanted = problems.size() - (spoilt != nullptr ? 1 : 0);
    EXPECT_EQ(records.size(), wanted);
    if (records.size() != wanted) continue;
    auto record = records.begin();
    for (const Problem& problem : problems) {
      if (spoilt != nullptr && &problem == &victim) continue;
      EXPECT_EQ(record->board, problem.board);
      EXPECT_EQ(record->goal, problem.goal);
      EXPECT_EQ((record++)->id, has_ids ? problem.id : "");
    }
  }
}

}  // namespace
}  // namespace tilepdb::test
