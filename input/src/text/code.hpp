#pragma once

#include <string>
#include <string_view>

#include "text/row.hpp"

namespace tilepdb::input {

/// Whether a line, which is not empty, starts a planning problem.
bool is_pddl(std::string_view text);

/// Rewrites a declaration such as `int goal[2][3] = new int[][] {` as `goal = {`, and takes out a
/// `.reshape(2, 3)`. Returns the shape that these suggest, if any. Other text is left as it is.
StatedSize simplify_code(std::string& text);

}  // namespace tilepdb::input
