#pragma once

#include <sys/types.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "support/scratch_folder.hpp"

namespace tilepdb::test {

struct RunOptions {
  /// What the program reads first from standard input.
  std::string input = {};
  /// Added to the environment. Unless it is set here or by the test itself, TILEPDB_CACHE
  /// is a new, empty folder.
  std::map<std::string, std::string> environment = {};
  /// The working folder; the test's own if empty.
  std::filesystem::path folder = {};
  /// Connect all three streams to a pseudo-terminal. Everything written then arrives in `out`.
  bool terminal = false;
  /// Waiting throws once the program has run for this long.
  std::chrono::seconds patience{120};
};

struct Outcome {
  /// The exit code, or 128 plus the number of the signal that ended the program.
  int code = 0;
  std::string out;
  std::string err;
};

/// A running program, killed on destruction if it has not ended. `command[0]` is one of the
/// project's programs, such as "pdb-solve", or else a path or a name on PATH. The project's
/// programs are on the child's PATH too, so {"sh", "-c", "pdb-lab ... | pdb-solve"} works.
class Process {
 public:
  explicit Process(const std::vector<std::string>& command, const RunOptions& options = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  /// Queues text for standard input. It is sent while waiting.
  void write(const std::string& text) { unsent_ += text; }
  void signal(int number) const;

  /// Waits until the stream holds `text`, and returns all of it so far. Throws if it ends first.
  std::string wait_for_out(const std::string& text) { return wait_for(outcome_.out, text); }
  std::string wait_for_err(const std::string& text) { return wait_for(outcome_.err, text); }
  /// Ends standard input, unless it is a terminal, and waits for the program to end.
  Outcome finish();

 private:
  std::string wait_for(const std::string& stream, const std::string& text);
  /// Moves some bytes each way. False once both outputs have ended.
  bool exchange();

  ScratchFolder cache_;
  std::chrono::steady_clock::time_point deadline_;
  pid_t id_ = -1;
  /// Our ends of standard input, output and error; -1 once closed.
  std::array<int, 3> streams_{-1, -1, -1};
  std::string unsent_;
  bool input_is_complete_ = false;
  Outcome outcome_;
};

/// Runs a program to its end.
Outcome run(const std::vector<std::string>& command, const RunOptions& options = {});

/// Where one of the project's programs was built.
std::filesystem::path program_path(const std::string& name);

}  // namespace tilepdb::test
