#include "preset/preset_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>
#include <utility>

#include "plan/plan.hpp"
#include "preset/drawing.hpp"
#include "preset/partition_pool.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace detail {
namespace {

constexpr std::string_view pattern_letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::string_view blank_marks = "._0";
constexpr std::string_view white_space = " \t";

std::string_view without_margins(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(white_space), text.size()));
  return text.substr(0, text.find_last_not_of(white_space) + 1);
}

// The cells of each of the grids that stand side by side on one line.
std::vector<std::string> grid_rows(std::string_view line) {
  std::vector<std::string> rows(1);
  for (const char mark : line) {
    const auto is_among = [mark](std::string_view marks) {
      return marks.find(mark) != std::string_view::npos;
    };
    if (mark == '|') {
      rows.emplace_back();
    } else if (is_among(blank_marks)) {
      rows.back() += '.';
    } else if (mark == '-' || is_among(pattern_letters)) {
      rows.back() += mark;
    } else if (!is_among(white_space)) {
      throw InputError(
          "a cell is a letter for its pattern, . for the blank, or - for a tile in no pattern");
    }
  }
  std::erase(rows, "");
  return rows;
}

/// Ends each line with \n, whether it ended with that, with \r or with both.
std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  for (std::size_t place = 0; place < text.size(); ++place) {
    if (text.substr(place).starts_with("\r\n") || text.substr(place).starts_with("\r\r\n"))
      continue;
    plain += text[place] == '\r' ? '\n' : text[place];
  }
  return plain;
}

class PresetParser {
 public:
  void read_line(std::string_view whole) {
    const std::size_t comment = whole.find('#');
    const std::string_view line = without_margins(whole.substr(0, comment));
    if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
      read_setting(without_margins(line.substr(0, colon)), without_margins(line.substr(colon + 1)));
    } else if (!line.empty()) {
      read_rows(grid_rows(line));
    } else if (comment == std::string_view::npos) {
      end_grids();
    } else if (description_.empty()) {
      description_ = without_margins(whole.substr(comment + 1));
    }
  }

  Preset finish(std::string name) {
    end_grids();
    if (!goal_) throw InputError("there is no grid: draw the board as rows of letters");
    Spec spec{.goal = *goal_, .kind = kind_, .metric = metric_};
    if (kind_ == Kind::disjoint && !puzzle_of(spec).admits_sums())
      throw InputError("the multi-tile metric has no disjoint tables: add 'kind: non-additive'");
    for (const Partition& partition : partitions_) {
      if (kind_ == Kind::disjoint) {
        spec.partitions.push_back(partition);
      } else {
        for (const Pattern& pattern : partition) spec.partitions.push_back({pattern});
      }
    }
    return {std::move(name), description_, is_default_, std::move(spec), is_small_, is_wide_};
  }

 private:
  void read_setting(std::string_view key, std::string_view value) {
    if (key == "default" && (value == "yes" || value == "no")) {
      is_default_ = value == "yes";
    } else if (key == "small" && (value == "yes" || value == "no")) {
      is_small_ = value == "yes";
    } else if (key == "wide" && (value == "yes" || value == "no")) {
      is_wide_ = value == "yes";
    } else if (key == "kind" && value == to_string(Kind::disjoint)) {
      kind_ = Kind::disjoint;
    } else if (key == "kind" && value == to_string(Kind::non_additive)) {
      kind_ = Kind::non_additive;
    } else if (key == "metric" && (value == "single" || value == "multi")) {
      metric_ = value == "multi" ? Metric::multi : Metric::single;
    } else {
      throw InputError(
          "the settings are 'kind: disjoint', 'kind: non-additive', 'metric: multi', 'default: "
          "yes', 'small: yes' and 'wide: yes'; start a comment with #");
    }
  }

  void read_rows(const std::vector<std::string>& rows) {
    if (height_ == 0) grids_.resize(rows.size());
    if (rows.size() != grids_.size()) {
      throw InputError("grids side by side need the same rows; put an empty line before the next");
    }
    for (std::size_t grid = 0; grid < rows.size(); ++grid) {
      if (width_ == 0) width_ = static_cast<int>(rows[grid].size());
      if (std::cmp_not_equal(rows[grid].size(), width_)) {
        throw InputError(
            fmt::format("this row has {} cells, but the first has {}", rows[grid].size(), width_));
      }
      grids_[grid] += rows[grid];
    }
    ++height_;
  }

  void end_grids() {
    const Size size{width_, std::exchange(height_, 0)};
    for (const std::string& grid : std::exchange(grids_, {})) add_grid(grid, size);
  }

  void add_grid(const std::string& grid, Size size) {
    if (std::ranges::count(grid, '.') != 1) {
      throw InputError(
          "a grid needs exactly one . for the blank; put | or an empty line between grids");
    }
    if (!goal_) goal_ = numbered_around(size, grid.find('.'));
    if (size != goal_->size() || grid[goal_->blank()] != '.') {
      throw InputError("every grid needs the size of the first, and its blank on the same cell");
    }
    Drawing drawing;
    for (const char mark : grid) {
      const std::size_t letter = pattern_letters.find(mark);
      drawing.push_back(letter == std::string_view::npos ? no_pattern : static_cast<int>(letter));
    }
    partitions_.push_back(tiles_under(drawing, *goal_));
    if (partitions_.back().empty()) throw InputError("a grid needs at least one letter");
  }

  std::string description_;
  bool is_default_ = false;
  bool is_small_ = false;
  bool is_wide_ = false;
  Kind kind_ = Kind::disjoint;
  Metric metric_ = Metric::single;
  std::optional<Board> goal_;
  std::vector<Partition> partitions_;
  /// The grids that are still being read, row after row.
  std::vector<std::string> grids_;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace

Preset parse_preset(std::string_view text, const std::filesystem::path& path) {
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  PresetParser parser;
  std::istringstream lines{with_plain_line_ends(text)};
  // A grid's faults show at the empty line after it, but belong to its last row.
  int last_written = 1;
  try {
    std::string line;
    for (int number = 1; std::getline(lines, line); ++number) {
      if (!without_margins(line).empty()) last_written = number;
      parser.read_line(line);
    }
    return parser.finish(path.stem().string());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}:{}: {}", path.string(), last_written, error.what()));
  }
}

}  // namespace detail

std::string to_string(const Preset& preset) {
  constexpr int line_length = 100;
  const Spec& spec = preset.spec;
  const auto [width, height] = spec.goal.size();
  std::string description = preset.description;
  std::ranges::replace_if(
      description, [](char mark) { return mark == '\n' || mark == '\r'; }, ' ');
  std::string text = fmt::format("# {}\n", description);
  if (spec.kind != Kind::disjoint) text += fmt::format("kind: {}\n", to_string(spec.kind));
  if (spec.metric != Metric::single) text += fmt::format("metric: {}\n", to_string(spec.metric));
  if (preset.is_default) text += "default: yes\n";
  if (preset.is_small) text += "small: yes\n";
  if (preset.is_wide) text += "wide: yes\n";

  const std::size_t side_by_side = std::max(1, line_length / (2 * width + 2));
  std::vector<std::string> lines(height);
  for (std::size_t number = 0; number < spec.partitions.size(); ++number) {
    if (spec.partitions[number].size() > detail::pattern_letters.size())
      throw InputError("a preset has letters for only 52 patterns in a partition");
    const detail::Drawing drawing = detail::draw(spec.partitions[number], spec.goal);
    for (int cell = 0; cell < width * height; ++cell) {
      std::string& line = lines[cell / width];
      if (!line.empty()) line += cell % width == 0 ? " | " : " ";
      line += cell == spec.goal.blank()             ? '.'
              : drawing[cell] == detail::no_pattern ? '-'
                                                    : detail::pattern_letters[drawing[cell]];
    }
    if ((number + 1) % side_by_side != 0 && number + 1 < spec.partitions.size()) continue;
    text += '\n';
    for (std::string& line : lines) text += std::exchange(line, "") + '\n';
  }
  return text;
}

Preset read_preset(const std::filesystem::path& path) {
  constexpr std::streamsize most_bytes = 1 << 20;
  std::ifstream file(path, std::ios::binary);
  std::string text(most_bytes + 1, '\0');
  file.read(text.data(), most_bytes + 1);
  if (!file.is_open() || file.bad()) {
    throw InputError(fmt::format("cannot read the preset {}: {}", path.string(),
                                 std::generic_category().message(errno)));
  }
  if (file.gcount() > most_bytes) {
    throw InputError(fmt::format("{} is over 1 MiB, too long for a preset", path.string()));
  }
  text.resize(file.gcount());
  return detail::parse_preset(text, path);
}

}  // namespace tilepdb
