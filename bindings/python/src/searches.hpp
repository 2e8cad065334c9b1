#pragma once

#include "tilepdb/compare.hpp"

namespace tilepdb::python {

/// One way to search, for an engine or for a comparison.
struct Search {
  Comparison::Configuration configuration;
  /// Whether the caller asked for the heuristic or the tables by name.
  bool is_named = false;
};

}  // namespace tilepdb::python
