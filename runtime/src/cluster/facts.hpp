#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/src/cluster/ranks.hpp"

namespace tilepdb::detail {

/// Something that a job's result depends on, in words for a person.
struct Fact {
  std::string name;
  std::string value;

  static void fields(auto& self, auto visit) { visit(self.name, self.value); }
};

/// What tells one job from another. Work passes only between runs and ranks that agree on it.
using Facts = std::vector<Fact>;

/// The first difference, as in "its goal is first, not last".
std::optional<std::string> difference(const Facts& its, const Facts& wanted);

/// How the first rank that differs from the root does so. Every rank must call it.
std::optional<std::string> disagreement(Ranks& ranks, const Facts& facts);

}  // namespace tilepdb::detail
