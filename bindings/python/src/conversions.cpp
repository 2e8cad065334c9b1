#include "conversions.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace tilepdb::python {

Board board_of(const RawBoard& raw) {
  const auto cells = static_cast<int>(raw.second.size());
  return {{raw.first, cells / std::max(raw.first, 1)}, raw.second};
}

std::optional<Board> board_of(const std::optional<RawBoard>& raw) {
  return raw ? std::optional(board_of(*raw)) : std::nullopt;
}

RawBoard raw_of(const Board& board) {
  return {board.size().width, {board.tiles().begin(), board.tiles().end()}};
}

Size size_of(RawSize raw) {
  const Size size{raw.first, raw.second};
  size.check();
  return size;
}

std::optional<Seconds> seconds_of(std::optional<double> seconds) {
  return seconds ? std::optional(Seconds(*seconds)) : std::nullopt;
}

std::filesystem::path path_of(const nb::bytes& name) { return std::string(name.c_str()); }

nb::str text_of(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

int index_of(std::string_view setting, const std::string& name,
             const std::vector<std::string>& names) {
  std::string with_hyphens = name;
  std::replace(with_hyphens.begin(), with_hyphens.end(), '_', '-');
  const auto found = std::find(names.begin(), names.end(), with_hyphens);
  if (found != names.end()) return static_cast<int>(found - names.begin());
  throw InputError(detail::quoted_text(name) + " is no " + std::string(setting) + ": choose " +
                   detail::list_of_choices(names));
}

Metric metric_of(const std::string& name) { return choice_of("metric", name, Metric::multi); }

Notation notation_of(const std::string& name) {
  return static_cast<Notation>(index_of("notation", name, {"blank", "tile", "numbers"}));
}

}  // namespace tilepdb::python
