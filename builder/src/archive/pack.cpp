#include <fmt/format.h>
#include <zstd.h>

#include <algorithm>
#include <condition_variable>

#include <zstd_errors.h>
#include <optional>
#include <utility>
#include "archive/job_meter.hpp"
#include "archive/write_frames.hpp"
#include "file/database_file.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/archive.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

/// The slowest levels look much further back for repeats, so they get longer frames.
constexpr std::size_t frame_bytes_at(int level) { return std::size_t{level < 20 ? 8U : 32U} << 20; }

/// A bound on a thread's match tables, window and output.
constexpr std::uint64_t packing_memory_at(int level) { return 16 * frame_bytes_at(level); }

void require_packed(std::size_t code) {
  if (ZSTD_isError(code) == 0) return;
  if (ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation) {
    throw LimitError(
        fmt::format("packing ran out of memory: {}. A lower level needs less", memory_shortage()));
  }
  throw LimitError(fmt::format("packing failed: {}. Use a lower level or fewer threads",
                               ZSTD_getErrorName(code)));
}

class FrameCompressor {
 public:
  /// The result lasts until the next call.
  Bytes compress(const FileBytes& source, Bytes frame, int level, JobMeter& meter) {
    if (!context_) throw std::bad_alloc();
    require_packed(ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, level));
    require_packed(ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1));
    require_packed(ZSTD_CCtx_setPledgedSrcSize(context_.get(), frame.size()));
    packed_.resize(ZSTD_compressBound(frame.size()));
    ZSTD_outBuffer output{packed_.data(), packed_.size(), 0};
    // Short steps keep progress and stopping prompt at the slowest level.
    for (Bytes left = frame; !left.empty();) {
      ZSTD_inBuffer input{left.data(), std::min<std::size_t>(left.size(), ZSTD_BLOCKSIZE_MAX), 0};
      const auto ending = input.size == left.size() ? ZSTD_e_end : ZSTD_e_continue;
      require_packed(ZSTD_compressStream2(context_.get(), &output, &input, ending));
      left = left.subspan(input.pos);
      meter.advance(input.pos);
    }
    source.done_with(frame);
    return std::span(packed_).first(output.pos);
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::vector<std::byte> packed_;
};

/// Gives frames their places in the file, in the order of their numbers.
class FrameQueue {
 public:
  /// Waits for the earlier frames. Gives nothing if the work was abandoned.
  std::optional<std::uint64_t> place(std::size_t number, std::uint64_t bytes) {
    std::unique_lock lock(mutex_);
    moved_.wait(lock, [&] { return abandoned_ || next_ == number; });
    if (abandoned_) return {};
    ++next_;
    moved_.notify_all();
    return std::exchange(end_, end_ + bytes);
  }

  void abandon() {
    const std::scoped_lock lock(mutex_);
    abandoned_ = true;
    moved_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable moved_;
  std::size_t next_ = 0;
  std::uint64_t end_ = 0;
  bool abandoned_ = false;
};

}  // namespace

void write_frames(const FileBytes& source, AtomicFile& target, const PackOptions& options) {
  const std::size_t frame_bytes = frame_bytes_at(options.level);
  const std::size_t frames = (source.bytes.size() + frame_bytes - 1) / frame_bytes;
  const std::size_t threads =
      std::clamp<std::size_t>(available_memory() / packing_memory_at(options.level), 1,
                              std::min<std::size_t>(frames, thread_count(options.control.threads)));
  std::vector<FrameCompressor> compressors(threads);
  JobMeter meter(options.control, "packing", source.bytes.size());
  FrameQueue queue;
  parallel_for(frames, static_cast<int>(threads), [&](std::size_t number, int worker) {
    try {
      const Bytes rest = source.bytes.subspan(number * frame_bytes);
      const Bytes packed = compressors[worker].compress(
          source, rest.first(std::min(rest.size(), frame_bytes)), options.level, meter);
      if (const auto offset = queue.place(number, packed.size())) {
        target.write(*offset, packed);
        target.start_sync(*offset, packed.size());
      }
    } catch (...) {
      queue.abandon();
      throw;
    }
  });
}

}  // namespace tilepdb::detail

namespace tilepdb {

void pack(const std::filesystem::path& source, const std::filesystem::path& target,
          const PackOptions& options) {
  constexpr double checking_share = 0.02;
  if (options.level < 1 || options.level > PackOptions::max_level) {
    throw InputError(fmt::format("there is no packing level {}. Choose from 1 to {}", options.level,
                                 PackOptions::max_level));
  }
  if (is_packed(source)) {
    throw InputError(
        fmt::format("{} is packed already. To pack it anew, unpack it first", source.string()));
  }
  const auto content = detail::FileBytes::stream(source);
  const Database database = detail::DatabaseFile::adopt(source, content);
  detail::AtomicFile packed(target);
  packed.copy_access(source);
  database.verify(detail::stage_of(options.control, 0, checking_share));
  detail::write_frames(content, packed,
                       {options.level, detail::stage_of(options.control, checking_share, 1)});
  database.require_unchanged();
  packed.commit();
}

}  // namespace tilepdb
