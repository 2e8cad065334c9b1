#include <fmt/format.h>

#include "pdb-build/settings.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/input.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb::tools {

Board requested_goal(const BuildSettings& settings) {
  if (!settings.size)
    throw InputError("give the board's size, as in --size 4x4. See pdb-build --help");
  try {
    return parse_goal(settings.goal, *settings.size);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--goal: {}", error.what()), error.remedies());
  }
}

std::filesystem::path preset_file(const BuildSettings& settings) {
  if (!settings.preset || !settings.size) return {};
  return tilepdb::preset_file(*settings.preset, *settings.size);
}

SpecRequest spec_request(const BuildSettings& settings) {
  Spec spec{.goal = requested_goal(settings),
            .partitions = settings.partitions,
            .classic = settings.classic,
            .encoding = settings.encoding,
            .metric = settings.metric};
  if (!settings.patterns.empty()) spec.partitions = {settings.patterns};
  return {spec, settings.kind, settings.preset};
}

}  // namespace tilepdb::tools
