#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "bytes/compression.hpp"
#include "disk/descriptor.hpp"

namespace tilepdb::input {

/// How long to wait for input that has not arrived yet. A file never keeps anyone waiting.
enum class Wait : std::uint8_t {
  briefly,       ///< What has come is almost surely whole.
  for_more,      ///< It may be whole. A person gets any time, and a pipe a second.
  unless_typed,  ///< More would settle a doubt. A pipe gets any time, but a person has finished.
  forever,
};

/// The bytes of a file, a pipe, a terminal or a string. Its functions throw InputError.
class ByteSource {
 public:
  explicit ByteSource(std::string text) : buffer_(std::move(text)) {}
  /// Opens `path`, or standard input for "-". A stop ends the input.
  ByteSource(const std::string& path, std::stop_token stop);

  /// Goes by the first bytes to expand a compressed stream, and to refuse a format that is not
  /// read.
  void identify();
  /// Waits only for as many bytes as it takes to tell.
  bool starts_with(std::string_view first_bytes);
  /// Appends the next bytes to `bytes`. Returns false at the end, and if the wait ran out.
  bool read(std::string& bytes, Wait wait);
  bool has_ended() const { return has_ended_ && head_.empty(); }

 private:
  bool fetch(std::string& bytes, Wait wait);
  bool expand(std::string& bytes, Wait wait);
  bool read_stored(std::string& bytes, Wait wait);

  std::string buffer_;
  /// What `starts_with` has read ahead.
  std::string head_;
  std::stop_token stop_;
  detail::Descriptor file_;
  detail::Descriptor wake_;
  bool is_idle_ = false;
  bool is_drained_ = false;
  bool has_ended_ = false;

  const detail::Compression* compression_ = nullptr;
  /// Empty between streams.
  detail::Codec decoder_;
  std::string compressed_;
  /// It is thrown once the bytes before it have been read.
  std::string fault_;
};

}  // namespace tilepdb::input
