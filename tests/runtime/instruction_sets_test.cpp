#include "machine/instruction_sets.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#ifdef __x86_64__
// Only for the lists of the features that Highway lets the compiler use.
#define HWY_TARGET HWY_STATIC_TARGET
#include <hwy/base.h>
#include <hwy/ops/set_macros-inl.h>

namespace tilepdb::test {
namespace {

using detail::InstructionSet;

std::vector<std::string_view> features_in(std::string_view list) {
  std::vector<std::string_view> features;
  for (std::size_t begin = 0, end = 0; end < list.size(); begin = end + 1) {
    end = std::min(list.find(',', begin), list.size());
    // Every x86-64 processor has SSE2, and evex512 is only a compiler's switch for AVX-512.
    const std::string_view feature = list.substr(begin, end - begin);
    if (feature != "sse2" && feature != "evex512") features.push_back(feature);
  }
  return features;
}

TEST(InstructionSets, AVirtualMachineThatHidesAesKeepsAvx2) {
  EXPECT_EQ(detail::instruction_set_of(features_in("ssse3,sse4.1,sse4.2,avx,avx2,bmi,bmi2,fma")),
            InstructionSet::avx2);
}

TEST(InstructionSets, NoneIsChosenWithoutAFeatureThatItsCodeMayUse) {
  for (const auto& [set, list] : {std::pair{InstructionSet::sse4, +HWY_TARGET_STR_SSE4},
                                  std::pair{InstructionSet::avx2, +HWY_TARGET_STR_AVX2},
                                  std::pair{InstructionSet::avx512, +HWY_TARGET_STR_AVX3}}) {
    std::vector<std::string_view> features = features_in(list);
    // Only newer versions of Highway list it.
    features.emplace_back("avx512cd");
    EXPECT_EQ(detail::instruction_set_of(features), set) << list;
    for (const std::string_view missing : features_in(list)) {
      std::vector<std::string_view> others = features;
      std::erase(others, missing);
      EXPECT_LT(detail::instruction_set_of(others), set) << missing;
    }
  }
}

}  // namespace
}  // namespace tilepdb::test
#endif
