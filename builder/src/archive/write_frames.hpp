#pragma once

#include "disk/atomic_file.hpp"
#include "file/file_bytes.hpp"
#include "tilepdb/archive.hpp"

namespace tilepdb::detail {

/// Compresses `source` into independent zstd frames, so that both packing and unpacking can use
/// every core. It takes fewer threads than asked for where memory is short.
void write_frames(const FileBytes& source, AtomicFile& target, const PackOptions& options);

}  // namespace tilepdb::detail
