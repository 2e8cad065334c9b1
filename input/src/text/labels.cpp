#include "text/labels.hpp"

#include <algorithm>

namespace tilepdb::input {
namespace {

bool is_goal_word(std::string_view word) {
  return is_any(word, {"goal", "goals", "goalstate", "ziel", "zielzustand", "objetivo", "obiettivo",
                       "cible", "目标", "目标状态", "цель", "Цель"});
}

bool is_target_word(std::string_view word) { return is_any(word, {"target", "targets", "tgt"}); }

bool is_end_word(std::string_view word) {
  return is_any(word, {"end", "ending", "final", "finish", "finished", "solved", "desired", "dest",
                       "destination", "dst", "expected", "wanted", "winning", "win", "objective",
                       "terminal", "endstate", "finalstate", "aim"});
}

bool is_start_word(std::string_view word) {
  return is_any(word, {"start",     "starts",   "starting",   "initial",     "init",     "begin",
                       "beginning", "scramble", "scrambles",  "scrambled",   "shuffled", "source",
                       "src",       "from",     "input",      "inputs",      "current",  "given",
                       "original",  "inicial",  "startstate", "initialstate"});
}

bool is_board_word(std::string_view word) {
  return is_any(
      word, {"state",   "states", "board",       "boards",      "grid",          "grids",  "puzzle",
             "puzzles", "tiles",  "position",    "positions",   "configuration", "config", "matrix",
             "cells",   "layout", "arrangement", "permutation", "estado",        "node"});
}

bool is_filler(std::string_view word) {
  return is_any(
      word,
      {"the",     "a",     "an",    "is",     "are",    "our",      "my",    "your", "this",
       "that",    "here",  "its",   "of",     "for",    "be",       "will",  "was",  "should",
       "must",    "look",  "looks", "like",   "as",     "below",    "enter", "we",   "i",
       "you",     "want",  "reach", "get",    "and",    "please",   "each",  "tile", "every",
       "follows", "set",   "self",  "str",    "array",  "list",     "order", "use",  "following",
       "string",  "arr",   "flat",  "to",     "then",   "with",     "has",   "it",   "pattern",
       "all",     "these", "both",  "common", "shared", "optional", "x"});
}

/// The words that set a label apart from others.
Words core_of(const Words& words) {
  Words core = words;
  std::erase_if(core,
                [](const std::string& word) { return is_filler(word) || is_board_word(word); });
  return core;
}

bool tells_of_goal(std::string_view word) {
  return is_goal_word(word) || is_target_word(word) || is_end_word(word);
}

Label goal_meaning(const Words& words, Words core) {
  if (core.size() == 2 && is_any(core[1], {"name", "type", "kind"})) core.pop_back();
  if (core.empty()) return words == Words{"to"} ? Label::end : Label::none;
  if (!tells_of_goal(core.back()) || std::ranges::any_of(core, is_start_word)) return Label::none;
  const bool is_qualified = !std::ranges::all_of(core, tells_of_goal);
  // `moves to goal` is a distance, and `is_goal` a verdict.
  if (is_qualified && has_any(words, {"to", "reachable", "reached", "reaches", "at", "not"})) {
    return Label::none;
  }
  if (words.size() == 2 && words[0] == "is") return Label::none;
  if (std::ranges::any_of(core, is_goal_word)) return Label::goal;
  const bool has_noun = std::ranges::any_of(words, is_board_word);
  if (has_noun || std::ranges::any_of(core, is_target_word)) return Label::target;
  return is_qualified ? Label::none : Label::end;
}

}  // namespace

bool is_any(std::string_view word, std::initializer_list<std::string_view> set) {
  return std::ranges::find(set, word) != set.end();
}

bool has_any(const Words& words, std::initializer_list<std::string_view> set) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_any(word, set); });
}

Words words_of(std::string_view text) {
  const auto is_capital = [](char symbol) { return symbol >= 'A' && symbol <= 'Z'; };
  Words words;
  std::size_t start = 0;
  for (std::size_t end = 0; end <= text.size(); ++end) {
    const bool is_joint = end == text.size() || !is_letter(text[end]);
    if (!is_joint && (end == start || !is_capital(text[end]) || is_capital(text[end - 1])))
      continue;
    if (end > start) words.push_back(lower_case(text.substr(start, end - start)));
    start = is_joint ? end + 1 : end;
  }
  return words;
}

Words words_of(std::span<const Cell> cells) {
  Words words;
  for (const Cell& cell : cells) {
    if (!cell.is_word() && cell.kind != Cell::Kind::mark) continue;
    for (std::string& word : words_of(cell.text)) words.push_back(std::move(word));
  }
  return words;
}

Words words_of(std::span<const Token> tokens) {
  Words words;
  for (const Token& token : tokens) {
    for (std::string& word : words_of(std::span(&token.cell, 1))) words.push_back(std::move(word));
  }
  return words;
}

Label meaning_of(const Words& words) {
  if (words.empty()) return Label::none;
  const Words core = core_of(words);
  if (const Label goal = goal_meaning(words, core); goal != Label::none) return goal;
  const std::string& last = words.back();
  const auto is_about_blank = [](const std::string& word) {
    return is_any(word, {"blank", "empty", "hole", "gap", "value", "number", "index", "idx", "pos",
                         "cell", "symbol", "marker", "id", "location", "space", "square", "at"});
  };
  if (has_any(core, {"blank", "empty", "hole"}) && std::ranges::all_of(core, is_about_blank) &&
      !has_any(words, {"board", "grid"})) {
    return Label::blank;
  }
  if (is_any(last, {"id", "ids", "no", "name", "names", "number"})) return Label::id;
  if (is_any(last, {"size", "dimensions", "dimension", "dims", "dim", "shape", "side"}) ||
      core == Words{"side", "length"}) {
    return Label::size;
  }
  if (is_any(last, {"width", "columns", "cols", "ncols", "ncol"})) return Label::width;
  if (is_any(last, {"height", "rows", "nrows", "nrow"})) return Label::height;
  if (words == Words{"n"}) return Label::n;
  if (core.empty()) return std::ranges::any_of(words, is_board_word) ? Label::board : Label::other;
  if (core == Words{"solution"}) return Label::solution;
  if (is_any(core.back(), {"moves", "solution", "solutions", "actions", "moved"})) {
    return Label::moves;
  }
  return is_start_word(core.back()) && !mentions_goal(core) ? Label::start : Label::other;
}

bool only_introduces_goal(const Words& words) {
  return may_name_goal(meaning_of(words)) && std::ranges::all_of(core_of(words), tells_of_goal);
}

bool mentions_goal(const Words& words) {
  return std::ranges::any_of(words, is_goal_word) || std::ranges::any_of(words, is_target_word) ||
         (std::ranges::any_of(words, is_end_word) && std::ranges::any_of(words, is_board_word));
}

bool announces_positions(const Words& words) {
  const auto place = std::ranges::find_if(words, [](const std::string& word) {
    return is_any(word, {"position", "positions", "cell", "location", "locations"});
  });
  const Words rest(place, words.end());
  return has_any(rest, {"each", "every"}) && has_any(rest, {"tile"});
}

bool numbers_a_board(const Words& words) {
  return !words.empty() && words.size() <= 2 && std::ranges::all_of(words, [](const auto& word) {
    return is_any(word, {"board", "case", "instance", "level", "problem", "puzzle", "test", "run",
                         "example", "trial", "sample"});
  });
}

bool names_figures(const Words& words) {
  return has_any(words, {"depth", "length", "distance", "cost", "optimal", "difficulty"});
}

bool starts_with_id(const Words& words) {
  return words.size() > 1 &&
         is_any(words[0], {"id", "no", "nr", "num", "number", "index", "instance", "case"});
}

int goal_column(const Words& words) {
  const auto goal = std::ranges::find_if(words, tells_of_goal);
  if (words.size() < 2 || goal == words.end()) return 0;
  if (const auto start = std::ranges::find_if(words, is_start_word); start != words.end()) {
    return goal < start ? 1 : 2;
  }
  return goal != words.begin() && mentions_goal(words) ? 2 : 0;
}

bool is_board_size(const Words& words) {
  Words core = core_of(words);
  std::erase_if(core, [](const std::string& word) {
    return is_any(word, {"n", "num", "number", "length"});
  });
  return core.size() == 1;
}

StatedBlank::Kind blank_kind(const Words& words) {
  if (has_any(words, {"index", "idx", "pos", "position", "location", "at"})) {
    return StatedBlank::Kind::cell;
  }
  return has_any(words, {"value", "number", "symbol", "marker", "id", "tile"})
             ? StatedBlank::Kind::tile
             : StatedBlank::Kind::either;
}

std::string goal_named_by(const Words& words) {
  Words core = core_of(words);
  std::erase_if(core, [](const std::string& word) {
    return tells_of_goal(word) || is_any(word, {"blank", "zero", "empty", "comes", "goes"});
  });
  if (core.empty()) return {};
  if (core[0] == "spiral") core[0] = "snail";
  // A remark may follow, but not one that makes it part of a phrase, such as "first row reversed".
  const bool has_remark = core.size() > 1 && has_any(core, {"default", "standard", "usual"});
  return is_any(core[0], {"last", "first", "snail"}) && (core.size() == 1 || has_remark) ? core[0]
                                                                                         : "";
}

bool is_answer(std::string_view text) {
  const Words words = words_of(text);
  if (words.empty()) return std::ranges::count_if(text, is_digit) < 4;
  return std::ranges::all_of(words, [](const std::string& word) {
    return word.find_first_not_of("udlr") == std::string::npos ||
           is_any(word, {"up",   "down", "left",  "right", "north",    "south",      "east",
                         "west", "move", "moves", "steps", "true",     "false",      "yes",
                         "no",   "none", "null",  "nan",   "solvable", "unsolvable", "impossible"});
  });
}

std::string id_in(std::string_view lead) {
  lead.remove_prefix(std::min(lead.find_first_not_of(" \t|[({"), lead.size()));
  if (lead.starts_with('"') || lead.starts_with('\'')) {
    return std::string(lead.substr(1, lead.find(lead[0], 1) - 1));
  }
  lead = lead.substr(0, lead.find_first_of(",;|\t:="));
  return std::string(lead.substr(0, lead.find_last_not_of(" .->[({\"'") + 1));
}

}  // namespace tilepdb::input
