#include <gtest/gtest.h>

#include <csignal>
#include <cstdio>
#include <future>

#include "common/interruption.hpp"
#include "common/progress_display.hpp"
#include "support/scratch_folder.hpp"

namespace tilepdb::tools {
namespace {

// What is shown for a job of 8 seconds that reports at each of `times`.
std::string shown_at(const std::vector<double>& times, int columns) {
  const test::ScratchFolder folder;
  std::FILE* const stream = std::fopen((folder / "shown").c_str(), "w");
  {
    double now = 0;
    ProgressDisplay display(stream, columns, [&] { return now; });
    for (const double time : times) {
      now = time;
      display.show({"table 1", time / 8});
    }
  }
  std::fclose(stream);
  return test::read_file(folder / "shown");
}

}  // namespace

TEST(ProgressDisplay, ATerminalGetsOneLineThatFitsAndIsWiped) {
  EXPECT_EQ(shown_at({2}, 80), "\r[#####...............] 25%, 6 s left  table 1\x1b[K\r\x1b[K");
  EXPECT_EQ(shown_at({2}, 8), "\r[#####.\x1b[K\r\x1b[K");
}

TEST(ProgressDisplay, APipeGetsFewPlainLines) {
  EXPECT_EQ(shown_at({2, 2.1, 2.2, 4}, 0), "table 1: 25%, 6 s left\ntable 1: 50%, 4 s left\n");
}

TEST(ProgressDisplay, AQuickJobShowsNothing) { EXPECT_EQ(shown_at({0.01, 0.1}, 80), ""); }

TEST(Interruption, LeavesAnIgnoredSignalIgnored) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const auto inherited = std::signal(number, SIG_IGN);
    {
      const Interruption interruption;
      std::raise(number);
      EXPECT_FALSE(interruption.has_arrived());
    }
    EXPECT_EQ(std::signal(number, inherited), SIG_IGN);
  }
}

// Label: threads
TEST(Interruption, ASignalRequestsAStop) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    std::signal(number, SIG_DFL);
    const Interruption interruption;
    std::promise<void> stopped;
    const std::stop_callback callback(interruption.token(), [&] { stopped.set_value(); });
    EXPECT_FALSE(interruption.token().stop_requested());
    std::raise(number);
    EXPECT_EQ(stopped.get_future().wait_for(std::chrono::minutes(1)), std::future_status::ready);
  }
}

}  // namespace tilepdb::tools
