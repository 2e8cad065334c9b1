#include "machine/huge_pages.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <cstdint>
#include <fstream>
#include <sstream>

#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {

// A setting reads like "always [madvise] never". Newer kernels have one for each size of page.
bool has_huge_pages(const std::filesystem::path& settings) {
  // A parent process can turn them off for its children.
  if (::prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) == 1) return false;
  for (const char* const name : {"hugepages-2048kB/enabled", "enabled"}) {
    std::ifstream file(settings / name);
    for (std::string choice; file >> choice;) {
      if (choice == "[always]" || choice == "[madvise]") return true;
      if (choice == "[never]") return false;
    }
  }
  return false;
}

// Each mapping has a line that begins with its range in hex, and then lines like "Rss: 12 kB".
bool is_in_huge_pages(const void* address, const std::filesystem::path& mappings) {
  const auto place = reinterpret_cast<std::uintptr_t>(address);
  std::ifstream file(mappings);
  bool is_found = false;
  std::uint64_t resident = 0;
  std::uint64_t huge = 0;
  for (std::string line; std::getline(file, line);) {
    std::istringstream fields(line);
    if (line.find('-') < line.find(' ')) {
      if (is_found) break;
      std::uintptr_t begin = 0;
      std::uintptr_t end = 0;
      char dash = 0;
      is_found = fields >> std::hex >> begin >> dash >> end && begin <= place && place < end;
    } else if (is_found) {
      std::string key;
      std::uint64_t amount = 0;
      fields >> key >> amount;
      if (key == "Rss:") resident = amount;
      if (key == "AnonHugePages:" || key == "FilePmdMapped:" || key == "ShmemPmdMapped:")
        huge += amount;
    }
  }
  return huge > resident * 3 / 4;
}

HugeBuffer::HugeBuffer(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const bool huge = bytes >= huge_page;
  std::size_t mapped = bytes + (huge ? huge_page : 1);
  void* start = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) {
    throw LimitError(fmt::format("the system refused {} of memory: {}", readable_bytes(bytes),
                                 memory_shortage(mapped)));
  }
  mapping_ = {start, Unmap{mapped}};
  if (huge) madvise(std::align(huge_page, bytes, start, mapped), bytes, MADV_HUGEPAGE);
  bytes_ = {static_cast<std::byte*>(start), bytes};
}

void HugeBuffer::Unmap::operator()(void* mapping) const noexcept { munmap(mapping, bytes); }

}  // namespace tilepdb::detail
