#pragma once

#include <csignal>
#include <stop_token>
#include <thread>

namespace tilepdb::tools {

/// While one exists, Ctrl-C and SIGTERM request a stop instead of ending the process. Asking again,
/// over a second later, ends it. Only one may exist at a time. It does not wake a blocked read, so
/// hold it around the work rather than around waiting for input.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const noexcept { return source_.get_token(); }
  /// True from the moment of the signal. The token follows a little later, from another thread.
  bool has_arrived() const noexcept;

 private:
  void watch();

  std::stop_source source_;
  struct sigaction previous_interrupt_ = {};
  struct sigaction previous_terminate_ = {};
  std::thread watcher_;
};

}  // namespace tilepdb::tools
