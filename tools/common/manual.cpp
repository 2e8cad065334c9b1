#include "common/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <utility>

#include "common/text.hpp"
#include "text/figures.hpp"

namespace tilepdb::tools {
namespace {

constexpr std::size_t page_width = 80;
constexpr std::size_t help_column = 24;

std::vector<Option> documented_options(const Command& command) {
  std::vector<Option> options(command.options.begin(), command.options.end());
  std::stable_partition(options.begin(), options.end(), std::mem_fn(&Option::is_positional));
  return options;
}

std::vector<Option> standard_options() {
  return {{"-h,--help", "", "Show the help."}, {"--version", "", "Show the version."}};
}

std::string option_heading(const Option& option) {
  if (option.is_positional()) return option.placeholder;
  return fmt::format("{}{}{}", detail::joined(option.spellings(), ", "),
                     option.is_flag() ? "" : " ", option.placeholder);
}

std::string usage_line(const Command& program, const Command& command) {
  std::string line = &command == &program ? program.name : program.name + " " + command.name;
  if (!command.subcommands.empty()) return line + " COMMAND ...";
  std::string positionals;
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      positionals +=
          option.is_required ? " " + option.placeholder : " [" + option.placeholder + "]";
      if (option.is_repeatable) positionals += "...";
    } else if (option.is_required) {
      line += fmt::format(" {} {}", option.spellings().front(), option.placeholder);
    }
  }
  return line + " [OPTION]..." + positionals;
}

// `start`, then the words of `text` in lines that begin at `column`.
std::string wrapped(std::string start, std::size_t column, const std::string& text) {
  std::string result;
  std::string line = std::move(start);
  if (!line.empty() && line.size() + 2 > column) result = std::exchange(line, "") + '\n';
  line.resize(column, ' ');
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() > column && line.size() + 1 + word.size() > page_width) {
      result += std::exchange(line, std::string(column, ' ')) + '\n';
    }
    line += (line.size() > column ? " " : "") + word;
  }
  return result + line + '\n';
}

std::vector<std::string> paragraphs(const std::string& text) {
  std::vector<std::string> found(1);
  for (const std::string& line : split(text, '\n')) {
    if (line.empty()) {
      found.emplace_back();
    } else {
      found.back() += (found.back().empty() ? "" : " ") + line;
    }
  }
  std::erase(found, "");
  return found;
}

std::string as_sentence(std::string text) {
  if (text.empty()) return text;
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text.ends_with('.') ? text : text + '.';
}

// A program's examples include its subcommands'.
std::vector<Command::Example> all_examples(const Command& command) {
  std::vector<Command::Example> examples = command.examples;
  for (const Command& subcommand : command.subcommands) {
    examples.insert(examples.end(), subcommand.examples.begin(), subcommand.examples.end());
  }
  return examples;
}

std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        result += "\\e";
        break;
      case '-':
        result += "\\-";
        break;
      case '\'':
        result += "\\(aq";
        break;
      case '~':
        result += "\\(ti";
        break;
      case '\n':
        result += "\n\\&";
        break;
      default:
        result += letter;
    }
  }
  return result;
}

std::string roff_options(const std::vector<Option>& options) {
  std::string page;
  for (const Option& option : options) {
    page += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(option_heading(option)), roff(option.help));
  }
  return page;
}

std::string roff_description(const Command& command) {
  std::string page = roff(as_sentence(command.summary)) + '\n';
  for (const std::string& text : paragraphs(command.description))
    page += ".PP\n" + roff(text) + '\n';
  return page;
}

constexpr std::string_view manual_ending = R"(.SH EXIT STATUS
.TP
0
Done.
.TP
1
A board is unsolvable.
.TP
2
Bad arguments or bad input.
.TP
3
A database is missing, damaged, too new, or does not fit the board.
.TP
4
A limit was hit: time, memory or disk.
.SH ENVIRONMENT
.TP
.B TILEPDB_CACHE
The folder for cached databases. Default: $XDG_CACHE_HOME/tilepdb, else \(ti/.cache/tilepdb.
.SH SEE ALSO
.BR pdb\-build (1),
.BR pdb\-solve (1),
.BR pdb\-file (1),
.BR pdb\-lab (1)
)";

}  // namespace

std::string help_text(const Command& program, const Command& command) {
  std::string text = fmt::format("Usage: {}\n\n{}", usage_line(program, command),
                                 wrapped("", 0, as_sentence(command.summary)));
  for (const std::string& paragraph : paragraphs(command.description)) {
    text += '\n' + wrapped("", 0, paragraph);
  }
  if (!command.subcommands.empty()) text += "\nCommands, each with its own --help:\n";
  for (const Command& subcommand : command.subcommands) {
    text += wrapped("  " + subcommand.name, help_column, as_sentence(subcommand.summary));
  }
  text += "\nOptions:\n";
  for (const auto& options : {documented_options(command), standard_options()}) {
    for (const Option& option : options) {
      text += wrapped("  " + option_heading(option), help_column, option.help);
    }
  }
  const std::vector<Command::Example> examples = all_examples(command);
  if (!examples.empty()) text += "\nExamples:\n";
  for (const Command::Example& example : examples) {
    text += fmt::format("  # {}\n  {}\n", example.purpose, example.command_line);
  }
  return text;
}

std::string manual_page(const Command& program, std::string_view version) {
  std::string title = program.name;
  for (char& letter : title) letter = static_cast<char>(std::toupper(letter));
  std::string page = fmt::format(
      ".TH {} 1 \"\" \"tilepdb {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n{} \\- {}\n"
      ".SH SYNOPSIS\n{}\n.SH DESCRIPTION\n{}",
      title, version, program.name, roff(program.summary), roff(usage_line(program, program)),
      roff_description(program));
  if (!program.subcommands.empty()) page += ".SH COMMANDS\n";
  for (const Command& command : program.subcommands) {
    page += fmt::format(".SS \"{}\"\n{}{}", roff(usage_line(program, command)),
                        roff_description(command), roff_options(documented_options(command)));
  }
  page += ".SH OPTIONS\n" + roff_options(documented_options(program)) +
          roff_options(standard_options()) + ".SH EXAMPLES\n";
  for (const Command::Example& example : all_examples(program)) {
    page +=
        fmt::format(".TP\n{}\n.EX\n{}\n.EE\n", roff(example.purpose), roff(example.command_line));
  }
  return page.append(manual_ending);
}

}  // namespace tilepdb::tools
