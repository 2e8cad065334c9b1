// Runs the commands of docs/tutorial.md in order, and compares what they print with the page.

#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"
#include "support/scratch_folder.hpp"

namespace tilepdb::test {
namespace {

struct TutorialStep {
  std::string command;
  std::string output;
};

std::vector<TutorialStep> steps_of(const std::string& page) {
  std::vector<TutorialStep> steps;
  std::istringstream lines(page);
  bool is_in_block = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_in_block = line == "```console";
    } else if (is_in_block && line.starts_with("$ ")) {
      steps.push_back({line.substr(2), ""});
    } else if (is_in_block) {
      steps.at(steps.size() - 1).output += line + '\n';
    }
  }
  return steps;
}

/// Three dots in `shown` stand for any text.
bool is_shown_as(std::string_view text, std::string_view shown) {
  const std::size_t dots = shown.find("...");
  if (dots == std::string_view::npos) return text == shown;
  if (!text.starts_with(shown.substr(0, dots))) return false;
  for (std::size_t rest = dots; rest <= text.size(); ++rest) {
    if (is_shown_as(text.substr(rest), shown.substr(dots + 3))) return true;
  }
  return false;
}

TEST(Tutorial, DotsHideNoWrongOutput) {
  EXPECT_TRUE(is_shown_as("52 moves in 3 ms\n", "52 moves in ...\n"));
  EXPECT_FALSE(is_shown_as("54 moves in 3 ms\n", "52 moves in ...\n"));
  EXPECT_FALSE(is_shown_as("Goal\n54 moves\n", "...\n52 moves\n"));
}

TEST(Tutorial, EachCommandPrintsWhatThePageShows) {
  const ScratchFolder folder;
  const std::vector<TutorialStep> steps = steps_of(read_file(TILEPDB_TUTORIAL));
  ASSERT_FALSE(steps.empty());
  for (const auto& [command, output] : steps) {
    const Outcome outcome = run({"sh", "-c", command}, {.folder = folder.path()});
    EXPECT_EQ(outcome.code, 0) << command;
    // Standard error counts only where the page shows it, since a slow run reports progress there.
    const std::string both = outcome.err + outcome.out;
    EXPECT_TRUE(is_shown_as(outcome.out, output) || is_shown_as(both, output))
        << "$ " << command << '\n'
        << both;
  }
}

}  // namespace
}  // namespace tilepdb::test
