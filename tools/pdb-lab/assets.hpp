#pragma once

#include <optional>
#include <string_view>

namespace tilepdb::tools {

/// The content of a file in web/, which is built into the program.
std::optional<std::string_view> find_asset(std::string_view name);

}  // namespace tilepdb::tools
