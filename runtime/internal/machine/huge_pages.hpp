#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>

namespace tilepdb::detail {

/// Whether the kernel gives huge pages to a `HugeBuffer`. `settings` is where it says so.
bool has_huge_pages(const std::filesystem::path& settings = "/sys/kernel/mm/transparent_hugepage");

/// Whether most of what is resident, of the mapping that holds `address`, is in huge pages. False
/// if the system does not say.
bool is_in_huge_pages(const void* address,
                      const std::filesystem::path& mappings = "/proc/self/smaps");

/// Zeroed memory in huge pages, where the system has them. A page costs nothing until it is used.
class HugeBuffer {
 public:
  HugeBuffer() = default;
  /// Throws LimitError if the memory is refused.
  explicit HugeBuffer(std::size_t bytes);

  std::byte* data() const noexcept { return bytes_.data(); }
  std::span<std::byte> bytes() const noexcept { return bytes_; }

 private:
  struct Unmap {
    std::size_t bytes;
    void operator()(void* mapping) const noexcept;
  };

  std::unique_ptr<void, Unmap> mapping_;
  std::span<std::byte> bytes_;
};

}  // namespace tilepdb::detail
