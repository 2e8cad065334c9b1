#include <cstdint>

#include "job.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/generate.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/moves.hpp"

namespace tilepdb::python {
namespace {

void make_read_options(ReadOptions* options, std::optional<RawSize> size,
                       const std::optional<std::string>& goal,
                       const std::optional<RawBoard>& likely_goal, std::optional<int> blank,
                       const std::optional<std::string>& scramble, const std::string& metric,
                       bool pairs, std::optional<int> skip_columns) {
  ReadOptions made{.goal = goal, .skip_columns = skip_columns, .pairs = pairs, .blank = blank};
  if (size) made.size = size_of(*size);
  if (goal) made.likely_size = goal_size(*goal);
  made.likely_goal = board_of(likely_goal);
  if (!made.likely_size && made.likely_goal) made.likely_size = made.likely_goal->size();
  if (scramble) made.scramble = notation_of(*scramble);
  made.metric = metric_of(metric);
  new (options) ReadOptions(std::move(made));
}

/// The records and the warnings of the reader that `open` gives.
Result read_all(ReadOptions options, const std::function<BoardReader(const ReadOptions&)>& open) {
  std::vector<BoardRecord> records;
  std::vector<InputError> warnings;
  options.on_warning = [&](const std::string& message, const std::vector<Remedy>& remedies) {
    warnings.emplace_back(message, remedies);
  };
  BoardReader reader = open(options);
  while (std::optional<BoardRecord> record = reader.next()) {
    if (options.stop.stop_requested()) break;
    if (!record->board) throw InputError(record->error, record->remedies);
    records.push_back(std::move(*record));
  }
  if (options.stop.stop_requested()) throw LimitError("stopped while reading");
  return [records = std::move(records), warnings = std::move(warnings)] {
    nb::list found;
    for (const BoardRecord& record : records) {
      const auto goal = record.goal ? std::optional(raw_of(*record.goal)) : std::nullopt;
      found.append(nb::make_tuple(raw_of(*record.board), goal, text_of(record.id), record.line));
    }
    nb::list messages;
    for (const InputError& warning : warnings)
      messages.append(message_of(warning.what(), warning.remedies()));
    return nb::make_tuple(found, messages);
  };
}

nb::object read_text(const std::string& text, const ReadOptions& options) {
  return read_all(options,
                  [&](const ReadOptions& all) { return BoardReader::from_text(text, "", all); })();
}

nb::object read_file(const nb::bytes& name, const ReadOptions& options) {
  return job_of(1, [path = path_of(name), options](const JobControl& control, Mailbox&) {
    ReadOptions with_stop = options;
    with_stop.stop = control.stop;
    return read_all(with_stop,
                    [&](const ReadOptions& all) { return BoardReader::from_file(path, all); });
  });
}

void check_room(std::uint64_t count, std::uint64_t bytes_each) {
  // Asking what is free takes longer than making a few boards.
  constexpr std::uint64_t surely_free = 10'000'000;
  const std::uint64_t bytes = count * bytes_each;
  if (bytes <= surely_free || bytes <= detail::available_memory()) return;
  throw LimitError(detail::with_commas(count) + " boards would take " +
                   detail::readable_bytes(bytes) +
                   ", so ask for fewer at a time: " + detail::memory_shortage(bytes));
}

/// Gives the tiles of all the boards end to end, or with `scramble` a line of moves for each.
nb::object generate(std::uint64_t count, const RawBoard& raw_goal, std::uint64_t seed,
                    std::optional<int> walk, std::optional<int> depth, bool unique,
                    const std::string& metric, const std::optional<std::string>& scramble) {
  const Board goal = board_of(raw_goal);
  const GenerateOptions given{seed, walk, depth, unique, {}, metric_of(metric)};
  const auto notation = scramble ? std::optional(notation_of(*scramble)) : std::nullopt;
  return job_of(0, [=](const JobControl& control, Mailbox& mailbox) -> Result {
    GenerateOptions options = given;
    options.control = control;
    options.control.on_progress = nullptr;
    BoardGenerator generator(goal, options);
    generator.check_count(count);
    // A result is copied on its way to Python. A board in a set, or a string, has some overhead.
    constexpr std::uint64_t overhead = 80;
    const std::uint64_t cells = goal.size().cells();
    const std::uint64_t remembered = unique ? cells + overhead : 0;
    check_room(count, 2 * cells + remembered);
    std::string all;
    if (!notation) all.reserve(count * cells);
    for (std::uint64_t made = 1; made <= count; ++made) {
      const Board board = generator.next();
      if (notation) {
        all += write_scramble(board, goal, *notation, options.metric) + '\n';
        if (made == 1) check_room(count, 3 * all.size() + overhead + remembered);
      } else {
        all.append(board.tiles().begin(), board.tiles().end());
      }
      mailbox.post("generating", static_cast<double>(made), static_cast<double>(count));
    }
    return [all = std::move(all)] { return nb::bytearray(all.data(), all.size()); };
  });
}

std::vector<RawBoard> replay(const RawBoard& start, const std::string& moves,
                             const std::string& metric) {
  Board board = board_of(start);
  std::vector<RawBoard> boards{start};
  for (const Moves& steps :
       split_moves(parse_moves(moves, Notation::blank).directions, metric_of(metric))) {
    for (const Move step : steps) board.move(step);
    boards.push_back(raw_of(board));
  }
  return boards;
}

}  // namespace

void add_boards(nb::module_& module) {
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def("__init__", make_read_options, "size"_a.none(), "goal"_a.none(), "likely_goal"_a.none(),
           "blank"_a.none(), "scramble"_a.none(), "metric"_a, "pairs"_a, "skip_columns"_a.none());
  module.def(
      "check_board", [](const RawBoard& board) { board_of(board); }, "board"_a);
  module.def(
      "parse_goal",
      [](const std::string& text, RawSize size) { return raw_of(parse_goal(text, size_of(size))); },
      "text"_a, "size"_a);
  module.def(
      "goal_size",
      [](const std::string& text) {
        const std::optional<Size> size = goal_size(text);
        return size ? std::optional(RawSize(size->width, size->height)) : std::nullopt;
      },
      "text"_a);
  module.def(
      "reachable_goals", [](const RawBoard& board) { return reachable_goals(board_of(board)); },
      "board"_a);
  module.def(
      "can_reach",
      [](const RawBoard& board, const RawBoard& goal) {
        return board_of(board).can_reach(board_of(goal));
      },
      "board"_a, "goal"_a);
  module.def("read_text", read_text, "text"_a, "options"_a);
  module.def("read_file", read_file, "path"_a, "options"_a);
  module.def("generate", generate, "count"_a, "goal"_a, "seed"_a, "walk"_a.none(), "depth"_a.none(),
             "unique"_a, "metric"_a, "scramble"_a.none());
  module.def("replay", replay, "board"_a, "moves"_a, "metric"_a);
  module.def(
      "write_moves",
      [](const RawBoard& board, const std::string& moves, const std::string& notation,
         const std::string& metric) {
        return write_moves(board_of(board), parse_moves(moves, Notation::blank).directions,
                           notation_of(notation), metric_of(metric));
      },
      "board"_a, "moves"_a, "notation"_a, "metric"_a);
}

}  // namespace tilepdb::python
