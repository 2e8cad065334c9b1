// Every test program and example links this, so that none depends on its caller's environment.

#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "support/scratch_folder.hpp"

namespace tilepdb::test {
namespace {

/// These find programs, libraries and room for files, or set up the tools that run the tests.
bool is_kept(std::string_view name) {
  return name == "PATH" || name == "TMPDIR" || name == "OPAL_PREFIX" || name.starts_with("LD_") ||
         name.starts_with("GTEST_") || name.ends_with("SAN_OPTIONS") ||
         name.ends_with("SAN_SYMBOLIZER_PATH");
}

/// Removes every other variable, and gives the process an empty home folder for its cache.
class CleanEnvironment {
 public:
  CleanEnvironment() {
    std::vector<std::string> names;
    for (char** entry = environ; *entry != nullptr; ++entry) {
      const std::string_view setting = *entry;
      names.emplace_back(setting.substr(0, setting.find('=')));
    }
    for (const std::string& name : names) {
      if (!is_kept(name)) unsetenv(name.c_str());
    }
    setenv("HOME", home_->path().c_str(), 1);
    umask(S_IWGRP | S_IWOTH);
  }
  CleanEnvironment(const CleanEnvironment&) = delete;
  CleanEnvironment& operator=(const CleanEnvironment&) = delete;
  ~CleanEnvironment() {
    // A forked child leaves the folder to its parent.
    if (getpid() != owner_) std::ignore = home_.release();
  }

 private:
  std::unique_ptr<ScratchFolder> home_ = std::make_unique<ScratchFolder>();
  pid_t owner_ = getpid();
};

const CleanEnvironment clean_environment;

}  // namespace
}  // namespace tilepdb::test
