#include "tools/common/program.hpp"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <new>
#include <system_error>

#include "runtime/src/file/misfit.hpp"
#include "tilepdb/error.hpp"
#include "tools/common/arguments.hpp"
#include "tools/common/manual.hpp"
#include "tools/common/spec_text.hpp"
#include "tools/common/text.hpp"

namespace tilepdb::tools {
namespace {

std::string& program_name() {
  static std::string name = "tilepdb";
  return name;
}

template <typename Type>
bool is_a(const std::exception& error) {
  return dynamic_cast<const Type*>(&error) != nullptr;
}

// A damaged file's message ends in "rebuild it with pdb-build", which becomes a whole command.
std::string full_message(const std::exception& error) {
  std::string message = error.what();
  if (const auto* damaged = dynamic_cast<const detail::DamagedFile*>(&error)) {
    const std::string command = rebuild_command(damaged->spec(), damaged->name());
    message += command.substr(command.find(' '));
  }
  return message;
}

int dispatch(const Command& program, const std::vector<std::string>& arguments) {
  // The build runs these two to make the files that it installs.
  if (arguments == std::vector<std::string>{"--print-manual"}) {
    std::cout << manual_page(program, TILEPDB_VERSION);
    return exit_code::done;
  }
  if (arguments == std::vector<std::string>{"--print-completion"}) {
    std::cout << bash_completion(program);
    return exit_code::done;
  }
  const Request request = read_arguments(program, arguments);
  if (request.wants_version) {
    std::cout << program.name << " " TILEPDB_VERSION "\n";
  } else if (request.wants_help) {
    std::cout << help_text(program, *request.command);
  } else {
    return request.command->action();
  }
  return exit_code::done;
}

}  // namespace

void report(std::string_view message) {
  std::string text = program_name() + ": ";
  for (const std::string& line : split(message, '\n')) text += printable(line) + '\n';
  std::fflush(stdout);
  std::fputs(text.c_str(), stderr);
}

int report(const std::exception& error) {
  if (is_a<std::bad_alloc>(error)) {
    report("out of memory. Set a lower limit with --memory, or use smaller tables");
    return exit_code::limit;
  }
  const bool is_expected = is_a<Error>(error) || is_a<std::system_error>(error);
  report(fmt::format("{}{}", is_expected ? "" : "internal error: ", full_message(error)));
  if (is_a<DatabaseError>(error)) return exit_code::bad_database;
  if (is_a<InputError>(error) || is_a<std::filesystem::filesystem_error>(error)) {
    return exit_code::bad_input;
  }
  return is_expected ? exit_code::limit : exit_code::internal;
}

int run_program(const Command& program, int argc, const char* const* argv) {
  program_name() = program.name;
  // A write past `ulimit -f` then fails like a full disk, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int code = dispatch(program, {argv + 1, argv + argc});
    if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw LimitError("could not write to standard output. Check that the disk has room");
    }
    return code;
  } catch (const std::exception& error) {
    return report(error);
  }
}

}  // namespace tilepdb::tools
