#include <fmt/format.h>

#include <algorithm>

#include "common/command.hpp"
#include "common/text.hpp"
#include "text/figures.hpp"

namespace tilepdb::tools {
namespace {

// Shell assignments that say what may stand for the option's value.
std::string value_offer(const Option& option) {
  const bool takes_files =
      option.placeholder.find("FILE") != std::string::npos || option.placeholder == "OUT";
  return fmt::format("words={} files={}", shell_word(detail::joined(option.suggestions, " ")),
                     takes_files ? "yes" : "no");
}

std::string completion_cases(const Command& command, const std::string& pattern) {
  std::string cases;
  std::vector<std::string> names{"--help", "--version"};
  Option positional;
  for (const Command& subcommand : command.subcommands) {
    positional.suggestions.push_back(subcommand.name);
  }
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      positional = option;
      continue;
    }
    names.push_back(option.name());
    if (option.is_flag()) continue;
    cases += fmt::format("        {}) {} ;;\n", detail::joined(option.spellings(), " | "),
                         value_offer(option));
  }
  return fmt::format(R"(    {})
      case $previous in
{}        *) if [[ $current == -* ]]; then words='{}'; else {}; fi ;;
      esac ;;
)",
                     pattern, cases, detail::joined(names, " "), value_offer(positional));
}

}  // namespace

std::string bash_completion(const Command& program) {
  std::string cases;
  for (const Command& command : program.subcommands)
    cases += completion_cases(command, command.name);
  cases += completion_cases(program, "*");
  std::string function = "_" + program.name;
  std::ranges::replace(function, '-', '_');
  return fmt::format(R"(# shellcheck shell=bash
{0}() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
  local subcommand='' words='' files=no
  ((COMP_CWORD > 1)) && subcommand=${{COMP_WORDS[1]}}
  case $subcommand in
{1}  esac
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$current"
    [[ $files == no ]] || compgen -f -- "$current"
  )
}}
complete -o filenames -F {0} {2}
)",
                     function, cases, program.name);
}

}  // namespace tilepdb::tools
