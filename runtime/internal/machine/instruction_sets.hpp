#pragma once

// Chooses among the versions of a function that Highway compiles. Highway's own dispatch would load
// its shared library, which in Debian 12 spends 3.5 ms on a timer as each process starts. Include
// this before any header of Highway's, so that it compiles no version that is never chosen.

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#ifndef __x86_64__
#define HWY_COMPILE_ONLY_STATIC
#elif !defined(HWY_DISABLED_TARGETS)
// The lower bits are the variants of AVX-512. Processors with only SSSE3 get the baseline.
#define HWY_DISABLED_TARGETS ((HWY_AVX3 - 1) | HWY_SSSE3)
#endif
// Nothing here uses these, and some virtual machines hide them from processors that have AVX2.
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C

/// The best version of `function` for this processor.
#define TILEPDB_DISPATCH(function)                                                           \
  ::tilepdb::detail::best_version<decltype(HWY_STATIC_DISPATCH(function))>(                  \
      {&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), HWY_CHOOSE_AVX2(function), \
       HWY_CHOOSE_AVX3(function)})

namespace tilepdb::detail {

/// Each includes those before it. The baseline is what the compiler assumes, such as NEON.
enum class InstructionSet : std::uint8_t { baseline, sse4, avx2, avx512 };

/// The best that a processor with these features has. Their names are the compiler's, as "avx2".
InstructionSet instruction_set_of(std::span<const std::string_view> features) noexcept;
/// The best that the processor has, within the limit.
InstructionSet best_instruction_set() noexcept;
/// For tests. It applies to the whole process.
void limit_instruction_set(InstructionSet best) noexcept;

/// `versions` has one for each instruction set, or null if that was not compiled.
template <typename Function>
Function* best_version(const std::array<Function*, 4>& versions) noexcept {
  auto set = static_cast<std::size_t>(best_instruction_set());
  while (versions[set] == nullptr) --set;
  return versions[set];
}

}  // namespace tilepdb::detail
