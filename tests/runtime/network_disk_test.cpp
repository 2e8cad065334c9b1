// A database on NFS that another machine changes. The linker sends the runtime's calls of statx
// here.

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>

#include "file/database_file.hpp"
#include "support/file_test.hpp"
#include "tilepdb/estimator.hpp"
#include "tilepdb/solver.hpp"

namespace {

/// What only the server knows. A call that does not insist on asking it sees the file as it was.
struct FileServer {
  bool was_written = false;
  int error = 0;
  int requests = 0;
};
thread_local FileServer file_server;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" int __real_statx(int, const char*, int, unsigned, struct statx*);
extern "C" int __wrap_statx(int file, const char* path, int flags, unsigned mask,
                            struct statx* status) {
  const int result = __real_statx(file, path, flags, mask, status);
  if ((flags & AT_STATX_FORCE_SYNC) == 0) return result;
  ++file_server.requests;
  if (file_server.error != 0) {
    errno = file_server.error;
    return -1;
  }
  if (file_server.was_written) {
    --status->stx_mtime.tv_sec;
    --status->stx_ctime.tv_sec;
  }
  return result;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace tilepdb::test {
namespace {

class NetworkDisk : public FileTest {
 protected:
  void TearDown() override { file_server = {}; }

  void expect_no_result_after(const FileServer& change, const std::string& cause) {
    file_server = {};
    const Estimator estimator(Database::open(plain));
    const Solver solver(Board::blank_last(board.size()), {.databases = {Database::open(plain)}});
    file_server = change;
    EXPECT_THAT([&] { estimator.estimate(board); }, is_refused(cause));
    EXPECT_THAT([&] { solver.solve(board); }, is_refused(cause));
  }
};

TEST_F(NetworkDisk, AnotherMachinesOverwriteIsSeenBeforeAnyResult) {
  expect_no_result_after({.was_written = true}, "changed while in use: it was overwritten");
}

TEST_F(NetworkDisk, AnotherMachinesRenameIsNamedAsTheCause) {
  expect_no_result_after({.error = ESTALE}, "removed or replaced by another machine");
}

TEST_F(NetworkDisk, OnlyAResultAsksTheServer) {
  const std::vector databases{Database::open(plain)};
  file_server = {};
  detail::poll_unchanged(databases);
  detail::while_unchanged(databases, [] {});
  EXPECT_EQ(file_server.requests, 1);
}

TEST_F(NetworkDisk, WhereTheCallIsForbiddenALocalChangeIsStillSeen) {
  file_server = {.error = EPERM};
  const Database database = Database::open(plain);
  EXPECT_NO_THROW(database.require_unchanged());
  std::filesystem::resize_file(plain, 0);
  EXPECT_THAT([&] { database.require_unchanged(); }, is_refused("cut short"));
}

}  // namespace
}  // namespace tilepdb::test
