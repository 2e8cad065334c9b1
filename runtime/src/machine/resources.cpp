#include "machine/resources.hpp"

#include <fmt/format.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>

#include "machine/control_groups.hpp"
#include "text/figures.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::uint64_t unlimited_amount = std::numeric_limits<std::uint64_t>::max();
constexpr std::uint64_t proc_unit_bytes = 1024;

std::uint64_t machine_memory_left(const std::filesystem::path& root = "/") {
  if (const auto amount = keyed_number(root / "proc/meminfo", "MemAvailable:")) {
    return *amount * proc_unit_bytes;
  }
  return static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES)) * ::sysconf(_SC_PAGESIZE);
}

/// One of the limits on memory that a shell sets.
struct ProcessLimit {
  int resource;
  std::string_view usage_key;
  std::string_view subject;
  std::string_view command;

  std::uint64_t amount() const {
    rlimit limit{};
    const bool is_set = ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? limit.rlim_cur : unlimited_amount;
  }

  std::uint64_t used() const {
    return keyed_number("/proc/self/status", usage_key).value_or(0) * proc_unit_bytes;
  }

  std::uint64_t left() const {
    const std::uint64_t most = amount();
    return most == unlimited_amount ? most : most - std::min(most, used());
  }

  std::string shortage(std::uint64_t bytes) const {
    std::string limit =
        fmt::format("the limit on {} ({}) is {}", subject, command, readable_bytes(amount()));
    if (bytes == 0) return limit + ", and the work needs more than that. Raise it";
    if (bytes > unlimited_amount / 2) return limit;
    const std::uint64_t needed = used() + bytes;
    return fmt::format("{}, and at least {} is needed. Raise it to {} {} or more", limit,
                       readable_bytes(needed), command, needed / proc_unit_bytes + 1);
  }
};

constexpr std::array process_limits{
    ProcessLimit{RLIMIT_AS, "VmSize:", "address space", "ulimit -v"},
    ProcessLimit{RLIMIT_DATA, "VmData:", "data", "ulimit -d"}};

const ProcessLimit& tightest_process_limit() {
  return *std::ranges::min_element(process_limits, {}, &ProcessLimit::left);
}

std::uint64_t thread_stack_bytes() {
  pthread_attr_t attributes;
  std::size_t bytes = 0;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_getstacksize(&attributes, &bytes);
  ::pthread_attr_destroy(&attributes);
  return bytes + ::sysconf(_SC_PAGESIZE);
}

int usable_cores() {
  cpu_set_t allowed;
  const std::uint64_t cores = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                  ? CPU_COUNT(&allowed)
                                  : std::max(1U, std::thread::hardware_concurrency());
  return static_cast<int>(std::min(cores, control_group_cores().value_or(unlimited_amount)));
}

/// The threads of all the MemoryShares that exist.
std::atomic<int> threads_with_a_share = 0;

// A reading opens a dozen files, which takes ten times as long as an easy board.
std::uint64_t recent_memory_for_nodes() {
  constexpr std::chrono::milliseconds longest_kept{100};
  static std::mutex mutex;
  static std::optional<std::chrono::steady_clock::time_point> read_at;
  static std::uint64_t bytes = 0;
  const std::scoped_lock lock(mutex);
  const auto now = std::chrono::steady_clock::now();
  if (!read_at || now - *read_at > longest_kept) {
    bytes = memory_for_nodes();
    read_at = now;
  }
  return bytes;
}

}  // namespace

std::uint64_t available_memory() {
  return std::min({machine_memory_left(), control_group_memory().value_or(unlimited_amount),
                   process_limits[0].left(), process_limits[1].left()});
}

std::uint64_t memory_for_nodes(const char* root) {
  const std::filesystem::path top = root;
  const std::uint64_t free =
      std::min(machine_memory_left(top), control_group_memory(top).value_or(unlimited_amount));
  const std::uint64_t mapped =
      keyed_number(top / "proc/self/status", "RssFile:").value_or(0) * proc_unit_bytes;
  // The limit on address space has counted the mappings already.
  return std::min(free - std::min(free, mapped), tightest_process_limit().left());
}

MemoryShare::MemoryShare(int threads) : threads_(thread_count(threads)) {
  threads_with_a_share += threads_;
}

MemoryShare::~MemoryShare() { threads_with_a_share -= threads_; }

double MemoryShare::fraction() const noexcept {
  return static_cast<double>(threads_) / threads_with_a_share;
}

std::uint64_t MemoryShare::bytes() const {
  return static_cast<std::uint64_t>(fraction() * static_cast<double>(recent_memory_for_nodes()));
}

std::string memory_shortage(std::uint64_t bytes) {
  const std::uint64_t machine = machine_memory_left();
  const std::uint64_t group = control_group_memory().value_or(unlimited_amount);
  const ProcessLimit& limit = tightest_process_limit();
  if (limit.left() < std::max(bytes, std::min(machine, group))) return limit.shortage(bytes);
  if (group < machine) {
    return fmt::format("the memory limit of this container or job leaves {}. Raise it",
                       readable_bytes(group));
  }
  return fmt::format("the machine has {} of memory free", readable_bytes(machine));
}

std::string thread_shortage() {
  const std::uint64_t stack = thread_stack_bytes();
  const ProcessLimit& limit = tightest_process_limit();
  // The threads that did start have ended by now, so what is left says little.
  if (limit.amount() == unlimited_amount) {
    return "cannot start a thread: the limit on processes (ulimit -u, or the container's) is "
           "reached. Raise it, or use fewer threads";
  }
  return fmt::format("cannot start a thread, whose stack takes {}: {}", readable_bytes(stack),
                     limit.shortage(limit.left() < stack ? stack : 0));
}

int thread_count(int requested) {
  if (requested > 0) return requested;
  static const int cores = usable_cores();
  return cores;
}

}  // namespace tilepdb::detail
