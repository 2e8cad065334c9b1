#include "common/program.hpp"

#include <fmt/format.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <new>
#include <system_error>
#include <utility>

#include <malloc.h>
#include <sys/resource.h>
#include <algorithm>
#include "common/command.hpp"
#include "common/text.hpp"
#include "machine/resources.hpp"
#include "tilepdb/database.hpp"
#include "tilepdb/error.hpp"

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

std::string flag_of(const Remedy& remedy) {
  const std::string flag = remedy.setting == "database" ? "--db" : "--" + remedy.setting;
  return remedy.value.empty() ? flag : flag + " " + shell_word(remedy.value);
}

// The C library reserves 64 MB of address space for each thread's heap. Under `ulimit -v` that
// would crowd out the tables, and make the figures in our messages too low, so heaps get a
// sixteenth.
void spare_address_space() {
#ifdef M_ARENA_MAX
  rlimit limit{};
  if (::getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
  const rlim_t heaps = std::clamp<rlim_t>(limit.rlim_cur >> 30, 1, 1024);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread so far.
  ::mallopt(M_ARENA_MAX, static_cast<int>(heaps));
#endif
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

std::string advice(const std::vector<Remedy>& remedies) {
  std::vector<std::string> choices;
  bool is_building = false;
  for (const Remedy& remedy : remedies) {
    const bool was_building = std::exchange(is_building, remedy.action == Remedy::Action::build);
    if (is_building) {
      if (!was_building) choices.emplace_back("pdb-build");
      if (!remedy.setting.empty()) choices.back() += " " + flag_of(remedy);
    } else if (remedy.action == Remedy::Action::unpack) {
      const char* const command =
          remedy.setting == "window" ? "zstd -d --long=31 " : "pdb-file unpack ";
      choices.push_back(command + shell_word(remedy.value));
    } else {
      const bool leaves_out = remedy.action == Remedy::Action::leave_out;
      choices.push_back((leaves_out ? "leaving out " : "") + flag_of(remedy));
    }
  }
  return choices.empty() ? "" : ". Try " + list_of_choices(choices);
}

std::string full_message(const std::exception& error) {
  if (is_a<std::bad_alloc>(error)) return "out of memory: " + detail::memory_shortage();
  if (const auto* system = dynamic_cast<const std::system_error*>(&error);
      system != nullptr && !is_a<std::filesystem::filesystem_error>(error) &&
      system->code() == std::errc::resource_unavailable_try_again) {
    return detail::thread_shortage();
  }
  const std::string message = error.what();
  // A damaged file's message ends in "rebuild it".
  if (const auto* damaged = dynamic_cast<const DamagedDatabase*>(&error)) {
    return message + " with " + rebuild_command(damaged->spec(), damaged->path().native());
  }
  const auto* ours = dynamic_cast<const Error*>(&error);
  return ours == nullptr ? message : message + advice(ours->remedies());
}

void report(std::string_view message) {
  std::string text = program_name() + ": ";
  for (const std::string& line : split(message, '\n')) text += printable(line) + '\n';
  std::fflush(stdout);
  std::fputs(text.c_str(), stderr);
}

int report(const std::exception& error) {
  const bool is_expected =
      is_a<Error>(error) || is_a<std::system_error>(error) || is_a<std::bad_alloc>(error);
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
  guard_against_truncation();
  spare_address_space();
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
