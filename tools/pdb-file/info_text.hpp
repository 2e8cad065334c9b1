#pragma once

#include <filesystem>
#include <string>

#include "tilepdb/database.hpp"

namespace tilepdb::tools {

/// A few words on what a database is, as in "4x4 disjoint, bit, 2 tables".
std::string info_summary(const DatabaseInfo& info);

/// All that `pdb-file inspect` shows of the database at `path`, for a person or as one line of
/// JSON.
std::string info_text(const DatabaseInfo& info, const std::filesystem::path& path);
std::string info_json(const DatabaseInfo& info, const std::filesystem::path& path);

double mean_distance(const TableInfo& table);
int largest_distance(const TableInfo& table);

}  // namespace tilepdb::tools
