#pragma once

#include <filesystem>
#include <string_view>

#include "tilepdb/preset.hpp"

namespace tilepdb::detail {

/// Reads the content of a preset file. `path` gives the preset its name, and appears in errors.
Preset parse_preset(std::string_view text, const std::filesystem::path& path);

}  // namespace tilepdb::detail
