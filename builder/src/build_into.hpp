#pragma once

#include "runtime/src/system/atomic_file.hpp"
#include "tilepdb/build.hpp"

namespace tilepdb::detail {

/// `build`, without the commit.
void build_into(const Spec& spec, AtomicFile& file, const BuildOptions& options);

}  // namespace tilepdb::detail
