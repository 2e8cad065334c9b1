#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tilepdb/board.hpp"

namespace tilepdb::test {

/// The full path of a file in the source tree.
std::filesystem::path source_path(const std::string& relative);

/// The words on each line of a file in the source tree, without the comment lines.
std::vector<std::vector<std::string>> read_rows(const std::string& relative);

struct Instance {
  int id;
  Board board;
  int length;
};

/// The boards of a file in data/boards, with their published lengths.
std::vector<Instance> published_boards(const std::string& name, Size size);

}  // namespace tilepdb::test
