#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <optional>

#include "common/program.hpp"
#include "common/progress_display.hpp"
#include "common/values.hpp"
#include "pdb-lab/commands.hpp"
#include "pdb-lab/generate/recipe.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/moves.hpp"

namespace tilepdb::tools {
namespace {

struct BoardStyle {
  bool csv = false;
  bool scramble = false;
  std::optional<Notation> notation;
};

std::string flat_text(const Board& board) {
  std::string text = to_string(board);
  std::ranges::replace(text, '/', ' ');
  return text;
}

int print_boards(const Recipe& recipe, const BoardStyle& style) {
  if (style.notation && !style.scramble)
    throw InputError("--notation is that of --scramble, so give that too");
  ProgressDisplay display;
  BoardGenerator generator = recipe.generator(display.control(0, {}));
  const std::uint64_t count = recipe.count.value_or(1);
  generator.check_count(count);
  const std::string goal = goal_name(generator.goal());
  // The heading waits for the first board, so that a refused recipe prints nothing.
  const std::string size = to_string(*recipe.size);
  std::string text = !style.csv       ? fmt::format("# size: {}\n# goal: {}\n", size, goal)
                     : style.scramble ? "id,scramble,goal,size\n"
                                      : "id,board,goal\n";
  for (std::uint64_t made = 0; made < count && std::ferror(stdout) == 0; ++made) {
    const Board board = generator.next();
    const std::string written =
        style.scramble ? write_scramble(board, generator.goal(),
                                        style.notation.value_or(Notation::blank), recipe.metric)
        : style.csv    ? to_string(board)
                       : flat_text(board);
    text += style.csv ? fmt::format("{},{},{}{}\n", made + 1, written, goal,
                                    style.scramble ? "," + size : "")
                      : written + "\n";
    display.clear();
    std::fputs(text.c_str(), stdout);
    text.clear();
    if (recipe.depth) std::fflush(stdout);
  }
  return exit_code::done;
}

}  // namespace

void Recipe::declare_options(Command& command, const std::string& count_help) {
  const auto number_up_to = [](int most) {
    return [most](const std::string& text) { return parse_int(text, 0, most); };
  };
  command.option("--goal", "G", "last, first, snail or a board. Default: last.", store(goal))
      .suggest({"last", "first", "snail"});
  command.option("--count", "N", count_help,
                 [this](const std::string& text) { count = parse_count(text, 1); });
  command.option("--seed", "S", "The same seed gives the same boards everywhere. Default: 1.",
                 [this](const std::string& text) { seed = parse_count(text); });
  command.option("--walk", "N", "Make each board by N random moves from the goal.",
                 store(walk, number_up_to(100'000'000)));
  command
      .option("--depth", "N", "Make boards whose shortest solution has exactly N moves.",
              store(depth, number_up_to(max_depth)))
      .excludes("--walk");
}

Board Recipe::goal_board() const {
  if (!size) throw InputError("making boards needs their size, as in --size 3x3");
  return parse_goal(goal.value_or("last"), *size);
}

BoardGenerator Recipe::generator(JobControl control) const {
  return BoardGenerator(goal_board(),
                        {seed.value_or(1), walk, depth, unique, std::move(control), metric});
}

void add_generate_command(Command& program) {
  const auto recipe = std::make_shared<Recipe>();
  Command& command = program.subcommand("generate", "print seeded random boards");
  command.description =
      "Prints one board a line, under comments that give the size and goal to pdb-solve and "
      "pdb-lab compare. Without --walk or --depth, every solvable board is equally likely.";
  command.examples = {{"Ten 15-puzzles that need exactly 40 moves",
                       "pdb-lab generate --size 4x4 --count 10 --depth 40"}};
  command.option("--size", "WxH", "Width by height.", store(recipe->size, parse_size)).required();
  recipe->declare_options(command, "How many boards. Default: 1.");
  add_metric_option(command, recipe->metric);
  command.flag("--unique", "No board twice.", recipe->unique);
  const auto style = std::make_shared<BoardStyle>();
  command.flag("--csv", "Print CSV with the columns id, board and goal, which pdb-solve reads.",
               style->csv);
  command.flag("--scramble", "Print each board as moves that lead to it from the goal.",
               style->scramble);
  const std::vector<std::string> notations{"blank", "tile", "numbers"};
  command
      .option("--notation", "N", "How a scramble is written: blank (the default), tile or numbers.",
              store(style->notation,
                    [notations](const std::string& text) {
                      return static_cast<Notation>(parse_choice(text, notations));
                    }))
      .suggest(notations);
  command.action = [recipe, style] { return print_boards(*recipe, *style); };
}

}  // namespace tilepdb::tools
