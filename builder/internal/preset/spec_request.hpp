#pragma once

#include "tilepdb/preset.hpp"

namespace tilepdb {
namespace detail {
using tilepdb::SpecRequest;
}
inline Spec resolve(const SpecRequest& request, const BuildOptions& options) {
  return resolve_spec(request, options);
}
}  // namespace tilepdb
