#pragma once

#include <filesystem>
#include <vector>

namespace tilepdb {

/// Where built databases, unpacked copies and the record of checked files are kept: $TILEPDB_CACHE,
/// else $XDG_CACHE_HOME/tilepdb, else ~/.cache/tilepdb. It need not exist yet. Throws InputError if
/// none of those is set and the user has no home folder.
std::filesystem::path cache_folder();

/// The databases in the cache, sorted by path. Throws InputError if it exists but cannot be read.
std::vector<std::filesystem::path> cached_databases();

/// The tables of walking distances that searches of deep boards have left there. Throws likewise.
std::vector<std::filesystem::path> cached_walking_tables();

/// Removes all those files and what the cache records about files, and nothing else that is in the
/// folder. Open databases stay usable. Throws InputError if the cache cannot be read, or a file
/// cannot be removed.
void clear_cache();

}  // namespace tilepdb
