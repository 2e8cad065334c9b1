#include "common/interruption.hpp"

#include <semaphore.h>

#include <atomic>
#include <chrono>

namespace tilepdb::tools {
namespace {

// A handler may post a semaphore but not run stop callbacks, so a thread does that for it.
sem_t signal_arrived;
std::atomic<int> last_signal;
std::atomic<bool> watch_is_over;

void note_signal(int number) {
  last_signal = number;
  sem_post(&signal_arrived);
}

}  // namespace

Interruption::Interruption() {
  sem_init(&signal_arrived, 0, 0);
  last_signal = 0;
  watch_is_over = false;
  watcher_ = std::thread([this] { watch(); });
  struct sigaction action = {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t index = 0; index < signals.size(); ++index) {
    sigaction(signals[index], nullptr, &previous_[index]);
    if (previous_[index].sa_handler != SIG_IGN) sigaction(signals[index], &action, nullptr);
  }
}

Interruption::~Interruption() {
  for (std::size_t index = 0; index < signals.size(); ++index)
    sigaction(signals[index], &previous_[index], nullptr);
  watch_is_over = true;
  sem_post(&signal_arrived);
  watcher_.join();
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): only while one exists.
bool Interruption::has_arrived() const noexcept { return last_signal != 0; }

void Interruption::watch() {
  std::chrono::steady_clock::time_point first;
  while (true) {
    if (sem_wait(&signal_arrived) != 0) continue;
    if (watch_is_over) return;
    const auto now = std::chrono::steady_clock::now();
    if (source_.request_stop()) first = now;
    // timeout(1) and mpirun send one request as two signals.
    if (now - first > std::chrono::seconds(1)) {
      std::signal(last_signal, SIG_DFL);
      std::raise(last_signal);
    }
  }
}

}  // namespace tilepdb::tools
