#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "text/figures.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb {
namespace {

// Each list is in the order of its enumeration.
constexpr auto algorithm_names = std::to_array<std::string_view>(
    {"ida-star", "a-star", "greedy", "uniform-cost", "bfs", "dfs", "iddfs", "bidirectional"});
constexpr auto heuristic_names = std::to_array<std::string_view>(
    {"pdb", "zero", "misplaced", "out-of-line", "euclidean", "manhattan", "linear-conflict",
     "walking-distance", "symmetric-manhattan", "forward-backward", "even-weighted",
     "manhattan-plus"});
constexpr auto tie_break_names = std::to_array<std::string_view>({"newest", "oldest"});
constexpr auto status_names = std::to_array<std::string_view>(
    {"solved", "unsolvable", "timeout", "out-of-memory", "stopped", "error"});

template <typename Enumeration>
std::vector<Enumeration> first_values(std::size_t count) {
  std::vector<Enumeration> values(count);
  for (std::size_t index = 0; index < count; ++index) {
    values[index] = static_cast<Enumeration>(index);
  }
  return values;
}

/// `name` in lower case without its joints, so that IDA*, ida_star and "Ida Star" are one.
std::string plain_spelling(std::string_view name) {
  std::string plain;
  for (const char symbol : name) {
    if (symbol == '*') {
      plain += "star";
    } else if (symbol != '-' && symbol != '_' && symbol != ' ') {
      plain += symbol >= 'A' && symbol <= 'Z' ? static_cast<char>(symbol - 'A' + 'a') : symbol;
    }
  }
  return plain;
}

/// The textbooks' other names, spelled plainly.
constexpr auto other_names = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"ida", "ida-star"},
     {"ucs", "uniform-cost"},
     {"dijkstra", "uniform-cost"},
     {"gbfs", "greedy"},
     {"greedybestfirst", "greedy"},
     {"breadthfirst", "bfs"},
     {"depthfirst", "dfs"},
     {"ids", "iddfs"},
     {"dfid", "iddfs"},
     {"iterativedeepening", "iddfs"},
     {"bibfs", "bidirectional"},
     {"patterndatabase", "pdb"},
     {"none", "zero"},
     {"hamming", "misplaced"},
     {"misplacedtiles", "misplaced"},
     {"md", "manhattan"},
     {"lc", "linear-conflict"},
     {"linearconflicts", "linear-conflict"},
     {"wd", "walking-distance"},
     {"lifo", "newest"},
     {"fifo", "oldest"}});

std::ptrdiff_t find_name(std::span<const std::string_view> names, std::string_view name,
                         std::string_view noun) {
  const std::string plain = plain_spelling(name);
  const auto is_spelled = [&](std::string_view other) {
    const std::string stem = plain_spelling(other);
    return plain == stem || plain == stem + "search" || plain == stem + "distance";
  };
  const auto found = std::ranges::find_if(names, [&](std::string_view own) {
    return is_spelled(own) || std::ranges::any_of(other_names, [&](const auto& other) {
             return other.second == own && is_spelled(other.first);
           });
  });
  if (found == names.end()) {
    throw InputError(
        fmt::format("'{}' is not {}: choose from {}", name, noun, detail::joined(names, ", ")));
  }
  return found - names.begin();
}

}  // namespace

std::vector<Algorithm> all_algorithms() { return first_values<Algorithm>(algorithm_names.size()); }
std::vector<Heuristic> all_heuristics() { return first_values<Heuristic>(heuristic_names.size()); }

std::string_view to_string(Algorithm algorithm) noexcept {
  return algorithm_names[static_cast<std::size_t>(algorithm)];
}

std::string_view to_string(Heuristic heuristic) noexcept {
  return heuristic_names[static_cast<std::size_t>(heuristic)];
}

std::string_view to_string(TieBreak tie_break) noexcept {
  return tie_break_names[static_cast<std::size_t>(tie_break)];
}

std::string_view to_string(Status status) noexcept {
  return status_names[static_cast<std::size_t>(status)];
}

Algorithm parse_algorithm(std::string_view name) {
  return static_cast<Algorithm>(find_name(algorithm_names, name, "an algorithm"));
}

Heuristic parse_heuristic(std::string_view name) {
  return static_cast<Heuristic>(find_name(heuristic_names, name, "a heuristic"));
}

TieBreak parse_tie_break(std::string_view name) {
  return static_cast<TieBreak>(find_name(tie_break_names, name, "a tie-break"));
}

}  // namespace tilepdb
