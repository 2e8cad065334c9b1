// The page's routes, and the command that serves them.
#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "common/interruption.hpp"
#include "common/program.hpp"
#include "common/values.hpp"
#include "pdb-lab/assets.hpp"
#include "pdb-lab/commands.hpp"
#include "pdb-lab/serve/local_server.hpp"
#include "pdb-lab/serve/page_searches.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/generate.hpp"
#include "tilepdb/input.hpp"

namespace tilepdb::tools {
namespace {

using Message = nlohmann::ordered_json;

Reply json_reply(const Message& message, int status = 200) {
  return {status, "application/json",
          message.dump(-1, ' ', false, Message::error_handler_t::replace)};
}

/// The page has no flags. It offers each size that would mend a fault as a button.
Reply error_reply(int status, const std::string& cause, const std::vector<Remedy>& remedies = {}) {
  Message sizes = Message::array();
  for (const Remedy& remedy : remedies) {
    if (remedy.setting == "size" && remedy.action == Remedy::Action::set && !remedy.value.empty()) {
      sizes.push_back(remedy.value);
    }
  }
  return json_reply({{"error", cause}, {"sizes", sizes}}, status);
}

struct TypedPuzzle {
  Board board;
  Board goal;
  /// Whether the board's text has the goal in it.
  bool states_goal;
  std::vector<std::string> warnings;
};

/// A request's fields. Each is text, and is read as the command line would read it.
class Form {
 public:
  explicit Form(const std::string& body) {
    const auto flat_only = [](int depth, Message::parse_event_t, const Message&) {
      if (depth > 1) throw InputError("the request must not hold lists or objects");
      return true;
    };
    fields_ = Message::parse(body, flat_only, false);
    if (!fields_.is_object()) throw InputError("the request must be a JSON object");
  }

  /// `usual` if the field is missing or empty.
  std::string text(const std::string& name, const std::string& usual = "") const {
    const auto field = fields_.find(name);
    if (field == fields_.end()) return usual;
    if (!field->is_string() && !field->is_number()) throw InputError(name + " must be text");
    const std::string value = field->is_string() ? field->get<std::string>() : field->dump();
    return value.empty() ? usual : value;
  }

  Metric metric() const { return parse_metric(text("metric", "single")); }
  Board goal(Size size) const { return parse_goal(text("goal", "last"), size); }

  /// A board that shows its own shape or goal keeps it; "size" serves a flat list.
  TypedPuzzle puzzle() const {
    std::vector<std::string> warnings;
    ReadOptions options;
    options.on_warning = [&](const std::string& message, const std::vector<Remedy>& /*remedies*/) {
      warnings.push_back(message);
    };
    if (!text("size").empty()) options.likely_size = parse_size(text("size"));
    BoardReader reader = BoardReader::from_text(text("board"), "", options);
    const std::optional<BoardRecord> record = reader.next();
    if (!record) throw InputError("there is no board");
    if (!record->board) throw InputError(record->error, record->remedies);
    if (reader.next()) throw InputError("that is more than one board: type just one");
    return {*record->board, record->goal ? *record->goal : goal(record->board->size()),
            record->goal.has_value(), warnings};
  }

 private:
  Message fields_;
};

Message board_message(const Board& board, const Board& goal) {
  return {{"width", board.size().width},
          {"height", board.size().height},
          {"board", board.tiles()},
          {"goal", goal.tiles()},
          {"solvable", board.can_reach(goal)},
          {"reachable", reachable_goals(board)}};
}

Message typed_board(const Form& form) {
  const TypedPuzzle puzzle = form.puzzle();
  Message message = board_message(puzzle.board, puzzle.goal);
  if (puzzle.states_goal) message["stated_goal"] = goal_name(puzzle.goal);
  message["warnings"] = puzzle.warnings;
  return message;
}

Message shuffled_board(const Form& form) {
  const Board goal = form.goal(parse_size(form.text("size", "3x3")));
  RandomBoards random(parse_count(form.text("seed", "1")));
  const std::string walk = form.text("walk");
  return board_message(walk.empty() ? random.solvable(goal)
                                    : random.walk(goal, parse_int(walk, 0, 100'000), form.metric()),
                       goal);
}

Message solved_board(const Form& form, PageSearches& searches) {
  const TypedPuzzle puzzle = form.puzzle();
  const std::string budget = form.text("budget");
  const std::string heuristic = form.text("heuristic", budget.empty() ? "pdb" : "automatic");
  SearchChoice choice{.algorithm = parse_algorithm(form.text("algorithm", "ida-star")),
                      .weight = parse_number(form.text("weight", "1"), 1),
                      .has_budget = !budget.empty(),
                      .metric = form.metric()};
  if (heuristic != "automatic") choice.heuristic = parse_heuristic(heuristic);
  const auto timeout = searches.limits().timeout.value();
  const auto time = choice.has_budget ? parse_seconds(budget) : timeout;
  if (time > timeout) {
    throw InputError(
        fmt::format("the budget must be within this server's time limit, {:g} s", timeout.count()));
  }
  const Answer answer =
      searches.solve(puzzle.board, puzzle.goal, choice, time, form.text("ticket"));
  const Solution& solution = answer.solution;
  Message message{{"status", to_string(solution.status)}, {"moves", to_string(solution.moves)},
                  {"optimal", solution.optimal},          {"estimate", solution.estimate},
                  {"lower_bound", solution.lower_bound},  {"expanded", solution.expanded},
                  {"generated", solution.generated},      {"peak_nodes", solution.peak_nodes},
                  {"deepest", solution.deepest},          {"seconds", solution.seconds}};
  message["length"] = solution.length();
  if (answer.heuristic) message["heuristic"] = to_string(*answer.heuristic);
  if (solution.best) {
    message["best_moves"] = to_string(*solution.best);
    message["best_length"] = length_of(*solution.best, choice.metric);
  }
  return message;
}

Message progress_message(const std::optional<SearchNews>& news) {
  if (!news) return {{"status", "idle"}};
  const SearchProgress& search = news->search;
  return {{"status", news->preparing ? "building" : "searching"},
          {"fraction", news->preparing.value_or(0)},
          {"notice", news->notice},
          {"lower_bound", search.lower_bound},
          {"upper_bound", search.upper_bound},
          {"hopeless", search.is_hopeless},
          {"expanded", search.expanded},
          {"seconds", search.seconds}};
}

Message menu_message(const PageSearches& searches) {
  Message menus{{"timeout", searches.limits().timeout.value().count()}};
  if (const std::optional<Spec>& spec = searches.first_spec()) {
    menus["size"] = to_string(spec->goal.size());
    menus["goal"] = goal_name(spec->goal);
    menus["metric"] = to_string(spec->metric);
  }
  for (const Algorithm algorithm : all_algorithms()) {
    menus["algorithms"].push_back(to_string(algorithm));
    if (is_informed(algorithm)) menus["informed"].push_back(to_string(algorithm));
  }
  for (const Heuristic heuristic : all_heuristics()) {
    menus["heuristics"].push_back(to_string(heuristic));
  }
  return menus;
}

/// The page's files, and what fills its menus.
Reply answer_get(const std::string& path, const PageSearches& searches) {
  if (path == "/api/menus") return json_reply(menu_message(searches));
  const std::string name = path == "/" ? "index.html" : path.substr(1);
  const std::optional<std::string_view> content = find_asset(name);
  if (!content) return {404, "text/plain", "There is no such page.\n"};
  const char* type = name.ends_with(".html")  ? "text/html"
                     : name.ends_with(".css") ? "text/css"
                     : name.ends_with(".js")  ? "text/javascript"
                                              : "image/svg+xml";
  return {200, type, std::string(*content)};
}

/// The calls that the page makes. A failure is a reply whose body is {"error": message}.
Reply answer_post(const std::string& path, const std::string& body, PageSearches& searches) {
  try {
    const Form form(body);
    if (path == "/api/board") return json_reply(typed_board(form));
    if (path == "/api/shuffle") return json_reply(shuffled_board(form));
    if (path == "/api/solve") return json_reply(solved_board(form, searches));
    if (path == "/api/progress")
      return json_reply(progress_message(searches.news(form.text("ticket"))));
    if (path != "/api/stop") return error_reply(404, "there is no such call");
    searches.stop(form.text("ticket"));
    return json_reply(Message::object());
  } catch (const LimitError& error) {
    return error_reply(503, error.what());
  } catch (const Error& error) {
    return error_reply(400, error.what(), error.remedies());
  } catch (const std::exception& error) {
    return error_reply(500, error.what());
  }
}

struct ServeSettings {
  int port = 8015;
  std::vector<std::string> databases;
  SearchControl limits{.timeout = std::chrono::seconds(10), .memory = 1'000'000'000};
};

int serve_page(ServeSettings settings) {
  const Interruption interruption;
  settings.limits.stop = interruption.token();
  PageSearches searches(settings.databases, settings.limits);
  const Site site{
      .get = [&searches](const std::string& path) { return answer_get(path, searches); },
      .post = [&searches](const std::string& path,
                          const std::string& body) { return answer_post(path, body, searches); },
      .on_listening =
          [](int port) {
            fmt::print("Open http://127.0.0.1:{}/ in a browser. Ctrl-C stops.\n", port);
            std::fflush(stdout);
          },
      .on_tick = [&searches] { searches.stop_abandoned(); }};
  serve_locally(site, settings.port, interruption.token());
  return exit_code::done;
}

}  // namespace

void add_serve_command(Command& program) {
  const auto settings = std::make_shared<ServeSettings>();
  Command& command = program.subcommand("serve", "serve a page for solving boards in a browser");
  command.description =
      "Listens on 127.0.0.1 only, and answers no page but its own. Type, shuffle or slide a board, "
      "choose a search, and step through its solution.";
  command.examples = {{"Allow a minute for each search", "pdb-lab serve --timeout 60"}};
  command.option(
      "--port", "N", "The port; 0 for any that is free. Default: 8015.",
      store(settings->port, [](const std::string& text) { return parse_int(text, 0, 65535); }));
  command
      .option(
          "--db", "FILE",
          "A database for pdb, instead of the default ones. The page opens at its size and goal.",
          append(settings->databases))
      .repeatable();
  command.option("--timeout", "SECONDS",
                 "The time limit on each search, and the largest budget. Default: 10.",
                 store(settings->limits.timeout, parse_seconds));
  command.option("--memory", "SIZE", "The memory limit on each search. Default: 1GB.",
                 store(settings->limits.memory, parse_memory));
  command.action = [settings] { return serve_page(*settings); };
}

}  // namespace tilepdb::tools
