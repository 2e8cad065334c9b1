#pragma once

#include <string>
#include <vector>

#include "tilepdb/database.hpp"

namespace tilepdb::tools {

struct DatabaseAccess {
  Verify verify = Verify::first;
  /// 0 for one on each core.
  int threads = 0;
  std::stop_token stop = {};
};

/// Opens the files of --db, plain or packed, with progress on standard error. Throws DatabaseError.
std::vector<Database> open_databases(const std::vector<std::string>& paths,
                                     const DatabaseAccess& access = {});

}  // namespace tilepdb::tools
