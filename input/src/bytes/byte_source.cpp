#include "bytes/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <ios>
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
      file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (!file_) throw_unreadable();
  wake_ = detail::Descriptor(eventfd(0, EFD_CLOEXEC));
}

void ByteSource::identify() {
  for (const detail::Compression& format : detail::compressions()) {
    if (compression_ != nullptr || !starts_with(format.first_bytes)) continue;
    compression_ = &format;
    compressed_ = std::exchange(head_, {});
    buffer_.resize(std::size_t{1} << 16);
    has_ended_ = false;
  }
  if (starts_with("PK\3\4") || starts_with("PK\5\6")) {
    throw InputError(head_.find(".npy") != std::string::npos
                         ? "this is an npz file, a zip archive of arrays. Unzip it, and name the "
                           ".npy file of the boards"
                         : "this is a zip archive. Unzip it, or save a spreadsheet as CSV");
  }
  if (head_.size() > 262 && head_.compare(257, 5, "ustar") == 0 && head_[99] == '\0')
    throw InputError("this is a tar archive. Unpack it, and name the files in it");
  for (const char* const protocol :
       {"(lp", "(dp", "]q", "}q", "\x80\2", "\x80\3", "\x80\4", "\x80\5"}) {
    if (!starts_with(protocol)) continue;
    throw InputError("this is a Python pickle. Save the boards with numpy.save or json.dump");
  }
}

bool ByteSource::starts_with(std::string_view first_bytes) {
  while (head_.size() < first_bytes.size() && first_bytes.starts_with(head_) && !has_ended_)
    fetch(head_, Wait::forever);
  return head_.starts_with(first_bytes);
}

bool ByteSource::read(std::string& bytes, Wait wait) {
  if (head_.empty()) return fetch(bytes, wait);
  bytes += std::exchange(head_, {});
  return true;
}

bool ByteSource::fetch(std::string& bytes, Wait wait) {
  const bool has_more = compression_ != nullptr ? expand(bytes, wait) : read_stored(bytes, wait);
  has_ended_ = !has_more && (is_drained_ || stop_.stop_requested());
  return has_more;
}

bool ByteSource::expand(std::string& bytes, Wait wait) {
  char* out = buffer_.data();
  while (out == buffer_.data() && !stop_.stop_requested()) {
    if (!fault_.empty())
      throw InputError("the " + std::string(compression_->name) + " stream " + fault_);
    // Streams may follow one another, with zeros as padding.
    if (!decoder_) compressed_.erase(0, compressed_.find_first_not_of('\0'));
    const bool is_last = compressed_.empty();
    if (is_last && read_stored(compressed_, wait)) continue;
    if (is_last && (!is_drained_ || !decoder_)) return false;
    if (!decoder_) decoder_ = compression_->decoder();
    const char* in = compressed_.data();
    try {
      if (!decoder_(in, in + compressed_.size(), out, out + buffer_.size(), is_last)) decoder_ = {};
    } catch (const InputError& error) {
      fault_ = std::string(error.what()) + ": expand it with its own program";
    } catch (const std::ios_base::failure&) {
      if (!is_last) fault_ = "is damaged, so what was read of it may be wrong: copy it again";
    }
    if (is_last && decoder_ && out == buffer_.data()) fault_ = "is cut short: copy it again";
    compressed_.erase(0, in - compressed_.data());
  }
  bytes.append(buffer_.data(), out);
  return out != buffer_.data();
}

bool ByteSource::read_stored(std::string& bytes, Wait wait) {
  if (!file_ && !std::exchange(is_drained_, true)) {
    bytes += std::exchange(buffer_, {});
    return true;
  }
  const std::stop_callback wake(stop_, [this] { eventfd_write(wake_.get(), 1); });
  while (!is_drained_ && !stop_.stop_requested()) {
    const bool is_typed = isatty(file_.get()) != 0;
    int milliseconds = wait == Wait::for_more && !is_typed ? 1000 : -1;
    if (wait == Wait::briefly || (wait == Wait::unless_typed && is_typed))
      milliseconds = is_idle_ ? 0 : 30;
    std::array<pollfd, 2> events{{{file_.get(), POLLIN, 0}, {wake_.get(), POLLIN, 0}}};
    is_idle_ = poll(events.data(), events.size(), milliseconds) == 0;
    if (is_idle_) break;
    if (events[0].revents == 0) continue;
    const ssize_t count = ::read(file_.get(), buffer_.data(), buffer_.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) throw_unreadable();
    is_drained_ = count == 0;
    if (count <= 0) continue;
    bytes.append(buffer_.data(), count);
    return true;
  }
  return false;
}

}  // namespace tilepdb::input
