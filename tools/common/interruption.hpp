#pragma once

#include <array>
#include <csignal>
#include <stop_token>
#include <thread>

namespace tilepdb::tools {

/// While one exists, Ctrl-C, SIGTERM and SIGHUP request a stop instead of ending the process.
/// Asking again, over a second later, ends it. A signal that is being ignored, as under nohup,
/// stays so. Only one may exist at a time. It does not wake a blocked read, so hold it around the
/// work rather than around waiting for input.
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
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};

  void watch();

  std::stop_source source_;
  std::array<struct sigaction, signals.size()> previous_ = {};
  std::thread watcher_;
};

}  // namespace tilepdb::tools
