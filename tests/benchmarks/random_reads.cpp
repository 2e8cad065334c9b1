// Prints the nanoseconds that one of many independent random reads takes, in 512 MiB of huge pages.
// No search can read its tables faster.

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <iostream>

int main() {
  constexpr std::size_t bytes = std::size_t{512} << 20;
  constexpr std::uint64_t reads = 50'000'000;
  void* mapping = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return 1;
  madvise(mapping, bytes, MADV_HUGEPAGE);
  auto* memory = static_cast<std::uint8_t*>(mapping);
  std::fill_n(memory, bytes, 1);

  std::array<std::size_t, 64> prefetched{};
  std::uint64_t random = 1;
  std::uint64_t sum = 0;
  const auto start = std::chrono::steady_clock::now();
  for (std::uint64_t read = 0; read < reads; ++read) {
    std::size_t& place = prefetched[read % prefetched.size()];
    sum += memory[place];
    random = random * 6364136223846793005 + 1;
    place = (random >> 32) % bytes;
    __builtin_prefetch(memory + place);
  }
  const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
  std::cout << time.count() / static_cast<double>(sum) << '\n';
}
