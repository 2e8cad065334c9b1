#include "machine/instruction_sets.hpp"

#include <algorithm>
#include <atomic>
#include <initializer_list>

namespace tilepdb::detail {
namespace {

InstructionSet detect_instruction_set() noexcept {
#ifdef __x86_64__
#define TILEPDB_IF_PRESENT(feature) \
  std::string_view(__builtin_cpu_supports(feature) ? (feature) : "")
  __builtin_cpu_init();
  return instruction_set_of(std::array{
      TILEPDB_IF_PRESENT("ssse3"), TILEPDB_IF_PRESENT("sse4.1"), TILEPDB_IF_PRESENT("sse4.2"),
      TILEPDB_IF_PRESENT("avx"), TILEPDB_IF_PRESENT("avx2"), TILEPDB_IF_PRESENT("bmi"),
      TILEPDB_IF_PRESENT("bmi2"), TILEPDB_IF_PRESENT("fma"), TILEPDB_IF_PRESENT("avx512f"),
      TILEPDB_IF_PRESENT("avx512vl"), TILEPDB_IF_PRESENT("avx512dq"),
      TILEPDB_IF_PRESENT("avx512bw"), TILEPDB_IF_PRESENT("avx512cd")});
#undef TILEPDB_IF_PRESENT
#else
  return InstructionSet::baseline;
#endif
}

std::atomic<InstructionSet>& instruction_set_in_use() noexcept {
  static std::atomic set = detect_instruction_set();
  return set;
}

}  // namespace

// Each set asks for all that Highway lets the compiler use in it.
InstructionSet instruction_set_of(std::span<const std::string_view> features) noexcept {
  const auto has = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::all_of(names, [&](std::string_view name) {
      return std::ranges::find(features, name) != features.end();
    });
  };
  if (!has({"ssse3", "sse4.1", "sse4.2"})) return InstructionSet::baseline;
  if (!has({"avx", "avx2", "bmi", "bmi2", "fma"})) return InstructionSet::sse4;
  if (!has({"avx512f", "avx512vl", "avx512dq", "avx512bw", "avx512cd"}))
    return InstructionSet::avx2;
  return InstructionSet::avx512;
}

InstructionSet best_instruction_set() noexcept {
  return instruction_set_in_use().load(std::memory_order_relaxed);
}

void limit_instruction_set(InstructionSet best) noexcept {
  instruction_set_in_use() = std::min(best, detect_instruction_set());
}

}  // namespace tilepdb::detail
