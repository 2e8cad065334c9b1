#include "common/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>

#include "common/text.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::tools {
namespace {

template <typename Number>
std::optional<Number> whole_text_as(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end) return std::nullopt;
  return number;
}

// A number times the unit that follows it, in either case; 0 if the text is anything else.
double with_unit(std::string_view text, const std::map<std::string, double>& units) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  std::string unit;
  for (const unsigned char letter : std::string_view(stop, end)) {
    if (letter != ' ') unit += static_cast<char>(std::tolower(letter));
  }
  const auto found = units.find(unit);
  if (error != std::errc() || !std::isfinite(number) || found == units.end()) return 0;
  return number * found->second;
}

template <typename Enum>
std::vector<std::string> names_up_to(Enum last) {
  std::vector<std::string> names;
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    names.emplace_back(to_string(static_cast<Enum>(value)));
  }
  return names;
}

}  // namespace

Size parse_size(std::string_view text) {
  const std::size_t cross = text.find_first_of("xX");
  const auto width = whole_text_as<int>(text.substr(0, cross));
  const auto height =
      whole_text_as<int>(cross == std::string_view::npos ? "" : text.substr(cross + 1));
  if (!width || !height) {
    throw InputError(
        fmt::format("{} is not a size: give width by height, as in 4x3", quoted_text(text)));
  }
  const Size size{*width, *height};
  size.check();
  return size;
}

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto count = whole_text_as<std::uint64_t>(text);
  if (!count || *count < least || *count > most) {
    throw InputError(
        fmt::format("{} is not a whole number from {} to {}", quoted_text(text), least, most));
  }
  return *count;
}

int parse_int(std::string_view text, int least, int most) {
  return static_cast<int>(parse_count(text, least, most));
}

double parse_number(std::string_view text, double least) {
  const auto number = whole_text_as<double>(text);
  if (!number || !std::isfinite(*number) || *number < least) {
    throw InputError(fmt::format("{} is not a number of at least {}", quoted_text(text), least));
  }
  return *number;
}

std::chrono::duration<double> parse_seconds(std::string_view text) {
  const double seconds =
      with_unit(text, {{"", 1}, {"ms", 0.001}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}});
  if (seconds <= 0) {
    throw InputError(fmt::format(
        "{} is not a time above zero: give seconds, as in 2.5, or 10m or 2h", quoted_text(text)));
  }
  // Thirty years is for ever, and still fits a clock that counts nanoseconds.
  return std::chrono::duration<double>(std::min(seconds, 1e9));
}

std::uint64_t parse_memory(std::string_view text) {
  std::map<std::string, double> units{{"", 1}, {"b", 1}};
  int power = 0;
  for (const std::string prefix : {"k", "m", "g", "t", "p"}) {
    ++power;
    units[prefix + "b"] = std::pow(1000, power);
    units[prefix] = units[prefix + "ib"] = std::pow(1024, power);
  }
  const double bytes = std::round(with_unit(text, units));
  if (bytes < 1 || bytes >= 0x1p64) {
    throw InputError(fmt::format("{} is not an amount of memory: write it as 500MB or 1.5GiB",
                                 quoted_text(text)));
  }
  return static_cast<std::uint64_t>(bytes);
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end()) {
    throw InputError(
        fmt::format("{} is not known: use {}", quoted_text(text), list_of_choices(names)));
  }
  return found - names.begin();
}

std::vector<std::string> kind_names() { return names_up_to(Kind::full); }
std::vector<std::string> encoding_names() { return names_up_to(Encoding::trit); }
std::vector<std::string> lookup_names() { return {"regular", "symmetry", "dual"}; }

Kind parse_kind(std::string_view text) {
  return static_cast<Kind>(parse_choice(text, kind_names()));
}

Encoding parse_encoding(std::string_view text) {
  return static_cast<Encoding>(parse_choice(text, encoding_names()));
}

Metric parse_metric(std::string_view text) {
  return static_cast<Metric>(parse_choice(text, names_up_to(Metric::multi)));
}

Option& add_metric_option(Command& command, Metric& metric) {
  return command
      .option("--metric", "METRIC",
              "What counts as one move: single (one tile; the default) or multi (any tiles of a "
              "row or column that slide together).",
              store(metric, parse_metric))
      .suggest(names_up_to(Metric::multi));
}

Lookups parse_lookups(std::string_view text) {
  std::vector<bool> named(lookup_names().size());
  for (const std::string& name : split(text, ',')) named[parse_choice(name, lookup_names())] = true;
  return {named[0], named[1], named[2]};
}

std::string lookups_text(Lookups lookups) {
  std::vector<std::string> names;
  if (lookups.regular) names.push_back(lookup_names()[0]);
  if (lookups.symmetry) names.push_back(lookup_names()[1]);
  if (lookups.dual) names.push_back(lookup_names()[2]);
  return detail::joined(names, ",");
}

Option& add_threads_option(Command& command, int& threads) {
  return command.option(
      "--threads", "N", "The most threads to use. Default: one for each core.",
      [&threads](const std::string& text) { threads = parse_int(text, 1, 1024); });
}

}  // namespace tilepdb::tools
