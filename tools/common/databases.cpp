#include "common/databases.hpp"

#include "common/progress_display.hpp"
#include "tilepdb/archive.hpp"

namespace tilepdb::tools {

std::vector<Database> open_databases(const std::vector<std::string>& paths,
                                     const DatabaseAccess& access) {
  std::vector<Database> databases;
  for (const std::string& path : paths) {
    ProgressDisplay display;
    databases.push_back(open_any(
        path, {.verify = access.verify, .control = display.control(access.threads, access.stop)}));
  }
  return databases;
}

}  // namespace tilepdb::tools
