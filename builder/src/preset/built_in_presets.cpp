#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "preset/preset_text.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb {
namespace {

// Each file of data/presets, as its path and its text.
const std::initializer_list<std::pair<std::string_view, std::string_view>> preset_files{
#include "presets.inc"
};

}  // namespace

std::vector<Preset> all_presets() {
  std::vector<Preset> presets;
  for (const auto& [path, text] : preset_files) presets.push_back(detail::parse_preset(text, path));
  return presets;
}

std::vector<Preset> presets_for(Size size) {
  std::vector<Preset> presets;
  for (const auto& [path, text] : preset_files) {
    const std::string_view folder = path.substr(0, path.find('/'));
    if (folder == to_string(size) || folder == to_string(size.transposed())) {
      presets.push_back(detail::parse_preset(text, path));
    }
  }
  return presets;
}

Preset find_preset(Size size, std::string_view name) {
  std::vector<std::string> names;
  for (const Preset& preset : presets_for(size)) {
    if (preset.name == name) return preset;
    names.push_back(preset.name);
  }
  throw InputError(fmt::format("{} has no preset '{}': {}", to_string(size), name,
                               names.empty()
                                   ? "name none, and patterns are chosen for you"
                                   : fmt::format("it has {}", detail::joined(names, ", "))));
}

}  // namespace tilepdb
