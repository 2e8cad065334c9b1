#include "tilepdb/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "bytes/compression.hpp"
#include "disk/descriptor.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {

class OutputFile::Implementation {
 public:
  explicit Implementation(const std::filesystem::path& path)
      : name_(path.string()),
        file_(::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
    struct stat status {};
    if (!file_ || ::fstat(file_.get(), &status) != 0) {
      throw InputError(fmt::format("cannot write {}: {}. Check the path and its permissions", name_,
                                   std::generic_category().message(errno)));
    }
    is_regular_ = S_ISREG(status.st_mode);
    has_old_content_ = is_regular_ && status.st_size > 0;
    for (const detail::Compression& format : detail::compressions()) {
      if (name_.ends_with(format.file_ending)) encoder_ = format.encoder();
    }
  }
  Implementation(const Implementation&) = delete;
  Implementation& operator=(const Implementation&) = delete;
  ~Implementation() {
    try {
      close();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): only `close` can report it.
    }
  }

  bool has_old_content() const noexcept { return has_old_content_; }

  void write(std::string_view text) {
    if (!file_) throw InputError(name_ + " has been closed");
    if (std::exchange(has_old_content_, false)) require(::ftruncate(file_.get(), 0) == 0);
    if (!encoder_) return store(text);
    for (const char* in = text.data(); in != text.data() + text.size();)
      compress(in, text.data() + text.size(), false);
  }

  void close() {
    if (file_ && !has_old_content_) {
      for (const char* nothing = ""; encoder_ && compress(nothing, nothing, true);) continue;
      // A network file system may report a failed write only on a sync.
      require(!is_regular_ || ::fsync(file_.get()) == 0);
    }
    file_ = {};
  }

 private:
  /// Returns whether the stream goes on.
  bool compress(const char*& in, const char* in_end, bool is_last) {
    char* out = buffer_.data();
    const bool goes_on = encoder_(in, in_end, out, out + buffer_.size(), is_last);
    store({buffer_.data(), out});
    return goes_on;
  }

  void store(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
      require(count >= 0 || errno == EINTR);
      if (count > 0) bytes.remove_prefix(count);
    }
  }

  void require(bool is_written) {
    if (is_written) return;
    const std::string cause = std::generic_category().message(errno);
    file_ = {};
    throw LimitError(
        fmt::format("could not write {}: {}. Check that the disk has room", name_, cause));
  }

  std::string name_;
  detail::Descriptor file_;
  detail::Codec encoder_;
  std::array<char, 1 << 16> buffer_{};
  bool is_regular_ = false;
  bool has_old_content_ = false;
};

OutputFile::OutputFile(const std::filesystem::path& path)
    : implementation_(std::make_unique<Implementation>(path)) {}
OutputFile::OutputFile(OutputFile&&) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&&) noexcept = default;
OutputFile::~OutputFile() = default;

bool OutputFile::has_old_content() const noexcept { return implementation_->has_old_content(); }
void OutputFile::write(std::string_view text) { implementation_->write(text); }
void OutputFile::close() { implementation_->close(); }

}  // namespace tilepdb
