#include "pdb-lab/experiment/board_source.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "common/program.hpp"
#include "common/progress_display.hpp"
#include "common/text.hpp"
#include "common/values.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::tools {
namespace {

/// Every run is kept until the report is written.
constexpr std::uint64_t most_trials = 1'000'000;

void check_trial_count(std::uint64_t count) {
  if (count > most_trials) throw InputError("a comparison takes at most 1,000,000 boards");
}

std::string recipe_text(const Recipe& recipe, const std::optional<DepthRange>& sweep,
                        std::uint64_t count, std::uint64_t seed) {
  std::string text =
      fmt::format("--size {} --goal {} --count {} --seed {}", to_string(*recipe.size),
                  shell_word(goal_name(recipe.goal_board())), count, seed);
  if (recipe.walk) text += fmt::format(" --walk {}", *recipe.walk);
  if (recipe.depth) text += fmt::format(" --depth {}", *recipe.depth);
  if (sweep) text += fmt::format(" --sweep {}-{}", sweep->first, sweep->last);
  return text;
}

Experiment generate_trials(const Recipe& recipe, const std::optional<DepthRange>& sweep) {
  const std::uint64_t count = recipe.count.value_or(sweep ? 10 : 1);
  check_trial_count(count);
  ProgressDisplay display;
  BoardGenerator generator = recipe.generator(display.control(0, {}));
  const std::uint64_t seed = recipe.seed.value_or(GenerateOptions().seed);
  Experiment experiment{.goal = generator.goal(),
                        .seed = seed,
                        .recipe = recipe_text(recipe, sweep, count, seed),
                        .is_sweep = sweep.has_value()};
  const DepthRange depths = sweep.value_or(DepthRange{});
  check_trial_count(count * (depths.last - depths.first + 1));
  for (int depth = depths.first; depth <= depths.last; ++depth) {
    for (std::uint64_t made = 0; made < count; ++made) {
      experiment.names.push_back(std::to_string(experiment.names.size() + 1));
      experiment.problems.push_back({sweep ? generator.at_depth(depth) : generator.next(),
                                     generator.goal(), sweep ? depth : recipe.depth});
    }
  }
  return experiment;
}

std::optional<Experiment> read_trials(BoardReader reader, const std::optional<Board>& usual_goal,
                                      int& code) {
  const auto leave_out = [&code](const std::string& message, int its_code) {
    report(message);
    code = std::max(code, its_code);
  };
  std::optional<Experiment> experiment;
  for (std::uint64_t number = 1; const std::optional<BoardRecord> record = reader.next();
       ++number) {
    check_trial_count(number);
    if (!record->board) {
      leave_out(record->error + advice(record->remedies), exit_code::bad_input);
      continue;
    }
    const Board& board = *record->board;
    const bool is_usual = usual_goal && usual_goal->size() == board.size();
    const Board goal =
        record->goal.value_or(is_usual ? *usual_goal : Board::blank_last(board.size()));
    const std::string place = record->source.empty()
                                  ? to_string(board)
                                  : fmt::format("{}:{}: the board", record->source, record->line);
    if (!board.can_reach(goal)) {
      leave_out(
          fmt::format("{} cannot reach the goal {}, so it is left out", place, goal_name(goal)),
          exit_code::unsolvable);
    } else if (experiment && experiment->goal.size() != goal.size()) {
      leave_out(place + " differs from the first in size: compare it separately",
                exit_code::bad_input);
    } else {
      if (!experiment) experiment.emplace(Experiment{goal});
      experiment->names.push_back(record->id.empty() ? std::to_string(number) : record->id);
      experiment->problems.push_back({board, goal});
    }
  }
  return experiment;
}

}  // namespace

DepthRange parse_depth_range(const std::string& text) {
  const std::vector<std::string> ends = split(text, '-');
  if (ends.size() > 2 || ends.front().empty() || ends.back().empty()) {
    throw InputError(quoted_text(text) + " is not a range of depths such as 1-40");
  }
  const int first = ends.size() == 1 ? 1 : parse_int(ends.front(), 0, Recipe::max_depth);
  return {first, parse_int(ends.back(), first, Recipe::max_depth)};
}

std::optional<Experiment> BoardSource::gather(const std::optional<Board>& usual_goal,
                                              int& code) const {
  if (sweep || recipe.count || recipe.seed || recipe.walk || recipe.depth) {
    if (!inputs.empty() || pairs || blank) {
      throw InputError(
          "--count, --seed, --walk, --depth and --sweep make boards: leave them out to read "
          "boards");
    }
    Recipe filled = recipe;
    if (usual_goal && !filled.size) filled.size = usual_goal->size();
    if (usual_goal && !filled.goal && filled.size == usual_goal->size()) {
      filled.goal = goal_name(*usual_goal);
    }
    return generate_trials(filled, sweep);
  }
  if (inputs.empty() && isatty(STDIN_FILENO) != 0) {
    throw InputError("there are no boards: give a board or a file, or --size 3x3 --count 100");
  }
  ReadOptions options{
      .size = recipe.size, .goal = recipe.goal, .skip_columns = skip_columns, .pairs = pairs};
  options.on_warning = [](const std::string& message, const std::vector<Remedy>& remedies) {
    report("warning: " + message + advice(remedies));
  };
  options.blank = blank;
  if (usual_goal) options.likely_size = usual_goal->size();
  return read_trials(BoardReader(inputs.empty() ? std::vector<std::string>{"-"} : inputs, options),
                     usual_goal, code);
}

}  // namespace tilepdb::tools
