#include "text/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "tilepdb/error.hpp"

namespace tilepdb::input {
namespace {

[[noreturn]] void throw_unreadable() {
  throw InputError(errno == EISDIR ? "this is a folder: name the files in it"
                                   : "cannot be read: " + std::generic_category().message(errno));
}

}  // namespace

// Without O_NONBLOCK, opening a named pipe would wait for its writer beyond the reach of a stop.
ByteSource::ByteSource(const std::string& path, std::stop_token stop)
    : buffer_(std::size_t{1} << 16, '\0'),
      stop_(std::move(stop)),
      descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (descriptor_ < 0) throw_unreadable();
  wake_descriptor_ = eventfd(0, EFD_CLOEXEC);
  is_terminal_ = isatty(descriptor_) != 0;
}

ByteSource::~ByteSource() {
  if (descriptor_ >= 0) close(descriptor_);
  if (wake_descriptor_ >= 0) close(wake_descriptor_);
}

int ByteSource::milliseconds(Wait wait) const {
  constexpr int no_limit = -1;
  const int moment = is_idle_ ? 0 : 30;
  switch (wait) {
    case Wait::briefly:
      return moment;
    case Wait::for_more:
      return is_terminal_ ? no_limit : 1000;
    case Wait::unless_typed:
      return is_terminal_ ? moment : no_limit;
    case Wait::forever:
      break;
  }
  return no_limit;
}

std::optional<std::string_view> ByteSource::read(Wait wait) {
  if (descriptor_ < 0 && !std::exchange(has_ended_, true)) return buffer_;
  const std::stop_callback wake(stop_, [this] { eventfd_write(wake_descriptor_, 1); });
  while (!has_ended_ && !stop_.stop_requested()) {
    std::array<pollfd, 2> events{{{descriptor_, POLLIN, 0}, {wake_descriptor_, POLLIN, 0}}};
    is_idle_ = poll(events.data(), events.size(), milliseconds(wait)) == 0;
    if (is_idle_) return std::nullopt;
    if (events[0].revents == 0) continue;
    const ssize_t count = ::read(descriptor_, buffer_.data(), buffer_.size());
    if (count > 0) return std::string_view(buffer_.data(), count);
    has_ended_ = count == 0;
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw_unreadable();
  }
  return std::string_view();
}

}  // namespace tilepdb::input
