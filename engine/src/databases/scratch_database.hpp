#pragma once

#include "file/database_file.hpp"
#include "shared_build.hpp"

namespace tilepdb::detail {

/// Builds a database that has no name, and lasts as long as it is in use. It lies in the temporary
/// folder, or in memory if that is missing or full. `on_start` is called once there is room.
inline Database scratch_database(const Spec& spec, const OpenOptions& options,
                                 const std::function<void()>& on_start = {}) {
  const std::uint64_t bytes = plan_build(spec).file_bytes;
  const std::string name = to_string(spec.goal.size()) + ".tpdb";
  AtomicFile never_committed(name, AtomicFile::Scratch{bytes});
  never_committed.require_space(bytes);
  if (on_start) on_start();
  build_into(spec, never_committed, {.control = options.control});
  const auto load = options.in_memory ? FileBytes::read : FileBytes::map;
  return DatabaseFile::adopt(never_committed.name(), load(never_committed.staged_path(), name));
}

}  // namespace tilepdb::detail
