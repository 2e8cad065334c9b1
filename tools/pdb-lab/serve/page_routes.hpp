#pragma once

#include "tools/pdb-lab/serve/local_server.hpp"
#include "tools/pdb-lab/serve/search_desk.hpp"

namespace tilepdb::tools {

/// The page's files, and the lists that fill its menus.
Reply answer_get(const std::string& path);

/// The calls that the page makes. A failure is a reply whose body is {"error": message}.
Reply answer_post(const std::string& path, const std::string& body, SearchDesk& desk);

}  // namespace tilepdb::tools
