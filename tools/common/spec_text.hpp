#pragma once

#include <filesystem>
#include <string>

#include "tilepdb/spec.hpp"

namespace tilepdb::tools {

/// Writes "1,2,3".
std::string pattern_text(const Pattern& pattern);

/// The pdb-build command, ready for a shell, that builds `spec` into `output`.
std::string rebuild_command(const Spec& spec, const std::filesystem::path& output);

}  // namespace tilepdb::tools
