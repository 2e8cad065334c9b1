#include "disk/mapped_file.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include <cerrno>

#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

/// A signal handler may take it, provided that no holder ever reads a mapping.
class SpinLock {
 public:
  void lock() noexcept {
    while (is_held_.test_and_set(std::memory_order_acquire)) ::sched_yield();
  }
  void unlock() noexcept { is_held_.clear(std::memory_order_release); }

 private:
  std::atomic_flag is_held_;
};

SpinLock mappings_lock;
MappedFile* first_mapping = nullptr;
struct sigaction earlier_bus_action;
std::atomic<bool> has_bus_handler;

void pass_on_bus_error(int number, siginfo_t* signal, void* context) {
  const struct sigaction& earlier = earlier_bus_action;
  // NOLINTBEGIN(cppcoreguidelines-pro-type-union-access): the C library's own declaration.
  if (earlier.sa_handler == SIG_IGN && signal->si_code <= 0) return;
  if (earlier.sa_handler == SIG_DFL || earlier.sa_handler == SIG_IGN) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  } else if ((earlier.sa_flags & SA_SIGINFO) != 0) {
    earlier.sa_sigaction(number, signal, context);
  } else {
    earlier.sa_handler(number);
  }
  // NOLINTEND(cppcoreguidelines-pro-type-union-access)
}

}  // namespace

MappedFile::MappedFile(Descriptor file, const FileStamp& stamp, std::string name)
    : file_(std::move(file)),
      name_(std::move(name)),
      modified_(stamp.modified),
      changed_(stamp.changed) {
  void* const start = ::mmap(nullptr, stamp.size, PROT_READ, MAP_SHARED, file_.get(), 0);
  if (start == MAP_FAILED) {
    const int error = errno;
    const std::string fault =
        fmt::format("{} ({}) cannot be mapped", name_, readable_bytes(stamp.size));
    if (error == ENOMEM) throw LimitError(fault + ": " + memory_shortage(stamp.size));
    throw DatabaseError(fmt::format("{}: {}. Copy it to another disk", fault,
                                    std::generic_category().message(error)));
  }
  // Where the file system allows it, one page fault then maps 2 MB.
  ::madvise(start, stamp.size, MADV_HUGEPAGE);
  bytes_ = {static_cast<const std::byte*>(start), stamp.size};
  const std::scoped_lock lock(mappings_lock);
  next_ = std::exchange(first_mapping, this);
}

MappedFile::~MappedFile() {
  {
    const std::scoped_lock lock(mappings_lock);
    MappedFile** link = &first_mapping;
    while (*link != this) link = &(*link)->next_;
    *link = next_;
  }
  ::munmap(const_cast<std::byte*>(bytes_.data()), bytes_.size());
}

bool MappedFile::is_trusted(const FileStamp& stamp) const noexcept {
  return stamp.size == bytes_.size() && stamp.modified == modified_ && stamp.changed == changed_ &&
         !is_lost_;
}

void MappedFile::require_unchanged(const std::function<bool()>& is_intact) const {
  if (is_trusted(FileStamp::of(file_))) return;
  const std::scoped_lock lock(mutex_);
  if (change_.empty()) change_ = find_change(is_intact);
  if (change_.empty()) return;
  is_lost_ = true;
  throw DatabaseError(change_);
}

// A write sets the modification time, and counts even if the content is the same again: it may have
// been another meanwhile. But a copy can put that time back. Then only the status time tells, which
// renaming, linking and chmod set too, so the content has to decide.
std::string MappedFile::find_change(const std::function<bool()>& is_intact) const {
  const auto changed = [&](std::string_view how) {
    return fmt::format(
        "{} changed while in use: it was {}. Start again. To replace a database that is in use, "
        "write another file and rename it",
        name_, how);
  };
  const FileStamp stamp = FileStamp::once_settled(file_);
  if (is_trusted(stamp)) return {};
  // Whether it was also written before it went can no longer be told.
  if (stamp.stale) {
    return name_ +
           " was removed or replaced by another machine while in use. Start again. On a network "
           "disk, give a new database a new name, or read the old one into memory";
  }
  if (stamp == FileStamp{} ||
      (stamp.changed == changed_ && stamp.size == bytes_.size() && stamp.modified == modified_)) {
    return name_ + " could no longer be read while in use. Check its disk, and start again";
  }
  if (stamp.size < bytes_.size()) {
    return changed(fmt::format("cut short, to {} of {} bytes", with_commas(stamp.size),
                               with_commas(bytes_.size())));
  }
  const bool is_written =
      stamp.size > bytes_.size() || (stamp.modified != modified_ && !stamp.touched);
  if (is_written || is_lost_ || !is_intact() || is_lost_) return changed("overwritten");
  modified_ = stamp.modified;
  changed_ = stamp.changed;
  return {};
}

bool MappedFile::is_check_due() const noexcept {
  const std::uint64_t now = file_clock();
  if (last_due_.load(std::memory_order_relaxed) == now) {
    return is_lost_.load(std::memory_order_relaxed);
  }
  last_due_.store(now, std::memory_order_relaxed);
  return true;
}

// Readers are safe with any content, so they can run on until their next check. Leaving the handler
// by a jump or an exception would skip destructors and keep locks held.
void MappedFile::on_bus_error(int number, siginfo_t* signal, void* context) {
  const int error = errno;
  bool is_ours = false;
  // A signal that another process sent has no address.
  if (signal->si_code > 0) {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-union-access): the C library's own declaration.
    const auto address = reinterpret_cast<std::uintptr_t>(signal->si_addr);
    const std::scoped_lock lock(mappings_lock);
    for (const MappedFile* file = first_mapping; file != nullptr; file = file->next_) {
      const Bytes bytes = file->bytes_;
      if (address - reinterpret_cast<std::uintptr_t>(bytes.data()) >= bytes.size()) continue;
      file->is_lost_ = true;
      // The bare call, since a sanitizer's wrapper is not safe in a handler.
      is_ours = ::syscall(SYS_mmap, bytes.data(), bytes.size(), long{PROT_READ},
                          long{MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED}, -1L, 0L) != -1;
    }
  }
  errno = error;
  if (!is_ours) pass_on_bus_error(number, signal, context);
}

void MappedFile::catch_bus_errors() {
  const std::scoped_lock lock(mappings_lock);
  struct sigaction action = {};
  ::sigaction(SIGBUS, nullptr, &action);
  // NOLINTBEGIN(cppcoreguidelines-pro-type-union-access): the C library's own declaration.
  if (action.sa_sigaction == on_bus_error) return;
  earlier_bus_action = std::exchange(action, {});
  action.sa_sigaction = on_bus_error;
  // NOLINTEND(cppcoreguidelines-pro-type-union-access)
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  ::sigaction(SIGBUS, &action, nullptr);
  has_bus_handler = true;
}

bool MappedFile::catches_bus_errors() noexcept { return has_bus_handler; }

}  // namespace tilepdb::detail
