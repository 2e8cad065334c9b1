#include <fmt/format.h>

#include <algorithm>

#include "build_checkpoint.hpp"
#include "file/contents.hpp"
#include "plan/plan.hpp"
#include "shared_build.hpp"
#include "tilepdb/error.hpp"
#include "tilepdb/preset.hpp"

namespace tilepdb {

// A built-in name wins over a file, so that a request means the same in every folder.
std::filesystem::path preset_file(const std::string& preset, Size size) {
  const std::vector<Preset> built_in = presets_for(size);
  if (std::ranges::count(built_in, preset, &Preset::name) > 0) return {};
  std::error_code unknown;
  const bool is_file =
      preset.find_first_of("./") != std::string::npos || std::filesystem::exists(preset, unknown);
  return is_file ? preset : "";
}

Spec detail::resolve_shared_spec(const SpecRequest& request, const BuildOptions& options,
                                 Ranks& ranks) {
  Spec spec = request.spec;
  const bool admits_sums = puzzle_of(spec).admits_sums();
  const bool can_be_exact = spec.goal.size().cells() <= max_full_cells && spec.partitions.empty();
  spec.kind = request.kind.value_or(admits_sums    ? Kind::disjoint
                                    : can_be_exact ? Kind::full
                                                   : Kind::non_additive);
  if (!request.preset) {
    if (!spec.partitions.empty()) return spec;
    return default_to_resume(with_default_partitions(spec, options), options.checkpoint, ranks);
  }
  if (!spec.partitions.empty()) throw InputError("give a preset or patterns, not both");

  const std::filesystem::path file = preset_file(*request.preset, spec.goal.size());
  const Preset preset =
      file.empty() ? find_preset(spec.goal.size(), *request.preset) : read_preset(file);
  if (request.kind && request.kind != preset.spec.kind) {
    throw InputError(fmt::format("the preset {} is {}", preset.name, to_string(preset.spec.kind)),
                     {{"kind", "", Remedy::Action::leave_out}});
  }
  if (preset.spec.metric == Metric::multi && spec.metric != Metric::multi) {
    throw InputError(fmt::format("the preset {} is for the multi-tile metric", preset.name),
                     {{"metric", "multi"}});
  }
  if (preset.spec.kind == Kind::disjoint && !admits_sums) {
    throw InputError(fmt::format("the preset {} is disjoint, and multi-tile distances do not add "
                                 "up. Use a non-additive one",
                                 preset.name),
                     {{"preset", "", Remedy::Action::leave_out}});
  }
  spec.kind = preset.spec.kind;
  spec.partitions = preset.spec_for(spec.goal).partitions;
  return spec;
}

Spec resolve_spec(const SpecRequest& request, const BuildOptions& options) {
  return detail::resolve_shared_spec(request, options, detail::lone_rank());
}

}  // namespace tilepdb
