#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

namespace tilepdb::input {

/// How long to wait for input that has not arrived yet. A file never keeps anyone waiting.
enum class Wait : std::uint8_t {
  briefly,       ///< What has come is almost surely whole.
  for_more,      ///< It may be whole. A person gets any time, and a pipe a second.
  unless_typed,  ///< More would settle a doubt. A pipe gets any time, but a person has finished.
  forever,
};

/// The bytes of a file, a pipe, a terminal or a string.
class ByteSource {
 public:
  explicit ByteSource(std::string text) : buffer_(std::move(text)) {}
  /// Opens `path`, or standard input for "-". A stop ends the input. Throws InputError.
  ByteSource(const std::string& path, std::stop_token stop);
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  /// The next bytes, valid until the next call: none at the end, and nothing if the wait ran out.
  std::optional<std::string_view> read(Wait wait);

 private:
  int milliseconds(Wait wait) const;

  std::string buffer_;
  std::stop_token stop_;
  int descriptor_ = -1;
  int wake_descriptor_ = -1;
  bool is_terminal_ = false;
  bool is_idle_ = false;
  bool has_ended_ = false;
};

}  // namespace tilepdb::input
