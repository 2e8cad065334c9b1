#pragma once

#include "tools/pdb-solve/settings.hpp"

namespace tilepdb::tools {

/// Reads, solves and reports every board. Returns the highest exit code among them.
int solve_boards(const Settings& settings);

}  // namespace tilepdb::tools
