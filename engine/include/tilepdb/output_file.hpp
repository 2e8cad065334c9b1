#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace tilepdb {

/// A file of results that is written as they come. One whose name ends in .gz, .bz2, .xz or .zst
/// is compressed in that format, and `BoardReader` reads it back.
class OutputFile {
 public:
  /// Throws InputError if `path` cannot be written. What it holds stays until the first `write`.
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(OutputFile&&) noexcept;
  OutputFile& operator=(OutputFile&&) noexcept;
  /// Closes it, if that has not been done, but cannot report a failure.
  ~OutputFile();

  /// Whether the next `write` would replace something.
  bool has_old_content() const noexcept;
  /// Plain text is in the file on return. Throws LimitError, naming the file, if the write fails.
  void write(std::string_view text);
  /// Ends the compressed stream and waits for the disk. Throws as `write` does.
  void close();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace tilepdb
