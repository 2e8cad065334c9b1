#include "pdb-lab/serve/connection_limits.hpp"

#include <fcntl.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <filesystem>
#include <optional>
#include <string>

namespace tilepdb::tools {
namespace {

/// Far above what a request may hold, so that one that is merely too large can be told so.
constexpr std::uint64_t flood_bytes = 1 << 20;

/// `ask` is getsockname or getpeername.
template <typename Ask>
std::optional<int> port_of(int descriptor, Ask ask) {
  sockaddr_in address{};
  socklen_t size = sizeof address;
  const bool is_known = ask(descriptor, reinterpret_cast<sockaddr*>(&address), &size) == 0;
  if (!is_known || address.sin_family != AF_INET) return std::nullopt;
  return ntohs(address.sin_port);
}

std::optional<int> client_of(int descriptor, int server_port) {
  if (port_of(descriptor, getsockname) != server_port) return std::nullopt;
  return port_of(descriptor, getpeername);
}

std::uint64_t bytes_received(int socket) {
  tcp_info info{};
  socklen_t size = sizeof info;
  getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &size);
  return info.tcpi_bytes_received;
}

/// Without the reset, a client that is blocked in sending would wait for minutes.
void hang_up(int socket) {
  const linger reset_on_close{.l_onoff = 1, .l_linger = 0};
  setsockopt(socket, SOL_SOCKET, SO_LINGER, &reset_on_close, sizeof reset_on_close);
  shutdown(socket, SHUT_RDWR);
}

}  // namespace

void ConnectionLimits::begin_answer(int client_port) {
  const std::scoped_lock lock(mutex_);
  deadlines_[client_port] = Clock::time_point::max();
}

void ConnectionLimits::end_answer(int client_port) {
  const std::scoped_lock lock(mutex_);
  deadlines_[client_port] = Clock::now() + patience;
}

void ConnectionLimits::enforce(bool is_closing) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  std::map<int, Clock::time_point> connected;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored)) {
    const int descriptor = std::stoi(entry.path().filename());
    if (!client_of(descriptor, server_port_)) continue;
    // Another thread may close the descriptor and reuse its number, but not the copy's.
    const int socket = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (const std::optional<int> client = client_of(socket, server_port_)) {
      const Clock::time_point deadline =
          deadlines_.try_emplace(*client, now + patience).first->second;
      connected[*client] = deadline;
      if (is_closing || now > deadline || bytes_received(socket) > flood_bytes) {
        hang_up(socket);
      }
    }
    if (socket >= 0) close(socket);
  }
  deadlines_ = std::move(connected);
}

}  // namespace tilepdb::tools
