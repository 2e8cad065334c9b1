#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tilepdb/board.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/notation.hpp"

// Values cross as plain Python data, which the package checks and then wraps in its own classes.
// Nothing here may call code that is written in Python: such code can give up the GIL, and a daemon
// thread that takes it back while Python exits is ended in a way that C++ frames do not survive.
namespace tilepdb::python {

namespace nb = nanobind;
using namespace nb::literals;

using Seconds = std::chrono::duration<double>;
/// A board's width, and its tiles.
using RawBoard = std::pair<int, std::vector<int>>;
using RawSize = std::pair<int, int>;
/// A board, and the goal that it comes with.
using RawProblem = std::pair<RawBoard, std::optional<RawBoard>>;

Board board_of(const RawBoard& raw);
std::optional<Board> board_of(const std::optional<RawBoard>& raw);
RawBoard raw_of(const Board& board);
Size size_of(RawSize raw);
std::optional<Seconds> seconds_of(std::optional<double> seconds);
std::filesystem::path path_of(const nb::bytes& name);
/// Users' text need not be UTF-8.
nb::str text_of(std::string_view text);

/// Where `name` is among the `names` of the choices for `setting`.
int index_of(std::string_view setting, const std::string& name,
             const std::vector<std::string>& names);

/// The value called `name` of an enumeration that counts from 0 to `last`.
template <typename Choice>
Choice choice_of(std::string_view setting, const std::string& name, Choice last) {
  std::vector<std::string> names;
  for (int value = 0; value <= static_cast<int>(last); ++value)
    names.emplace_back(to_string(static_cast<Choice>(value)));
  return static_cast<Choice>(index_of(setting, name, names));
}

Metric metric_of(const std::string& name);
Notation notation_of(const std::string& name);

/// `what`, followed by the remedies as Python's keywords. It cannot steer a terminal.
nb::str message_of(std::string_view what, const std::vector<Remedy>& remedies = {});

void add_errors(nb::module_& module);
void add_jobs(nb::module_& module);
void add_boards(nb::module_& module);
void add_databases(nb::module_& module);
void add_searches(nb::module_& module);
void add_solving(nb::module_& module);

}  // namespace tilepdb::python
