// Boost's filters are driven directly and not through a stream, which would hide their errors and
// could not give up waiting for a pipe. Its zstd filter misses a stream that is cut short.
#include "bytes/compression.hpp"

#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filter/zlib.hpp>
#include <memory>

#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

namespace io = boost::iostreams;

template <typename Filter>
Codec codec_of(Filter filter) {
  return [filter](const char*& in, const char* in_end, char*& out, char* out_end,
                  bool is_last) mutable {
    try {
      return filter.filter().filter(in, in_end, out, out_end, is_last);
    } catch (const io::lzma_error& error) {
      constexpr int over_memory_limit = 6;
      if (error.error() == over_memory_limit) throw InputError("needs over 100 MiB to expand");
      throw;
    }
  };
}

/// The 16 has zlib itself see to gzip's header and checksum.
io::zlib_params gzip_parameters() {
  return {io::zlib::default_compression, io::zlib::deflated, io::zlib::default_window_bits + 16};
}

// The filter takes padding for another stream, so before each zero it is asked if one has ended.
Codec bzip2_decoder() {
  return [step = codec_of(io::bzip2_decompressor())](const char*& in, const char* in_end,
                                                     char*& out, char* out_end, bool is_last) {
    return step(in, in, out, out_end, is_last) &&
           (in == in_end || step(in, std::find(in + 1, in_end, '\0'), out, out_end, false));
  };
}

/// `step` returns what zstd's streaming functions do.
template <typename Context, typename Step>
Codec zstd_codec(const std::shared_ptr<Context>& context, Step step) {
  if (!context) throw std::bad_alloc();
  return [=](const char*& in, const char* in_end, char*& out, char* out_end, bool is_last) {
    ZSTD_inBuffer input{in, static_cast<std::size_t>(in_end - in), 0};
    ZSTD_outBuffer output{out, static_cast<std::size_t>(out_end - out), 0};
    const std::size_t result = step(context.get(), &output, &input, is_last);
    in += input.pos;
    out += output.pos;
    if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge)
      throw InputError("needs over 128 MiB to expand");
    if (ZSTD_isError(result) != 0) throw std::ios_base::failure(ZSTD_getErrorName(result));
    return result != 0;
  };
}

Codec zstd_decoder() {
  return zstd_codec(std::shared_ptr<ZSTD_DCtx>(ZSTD_createDCtx(), ZSTD_freeDCtx),
                    [](auto* context, auto* out, auto* in, bool) {
                      return ZSTD_decompressStream(context, out, in);
                    });
}

Codec zstd_encoder() {
  const std::shared_ptr<ZSTD_CCtx> encoder(ZSTD_createCCtx(), ZSTD_freeCCtx);
  if (encoder) ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_checksumFlag, 1);
  return zstd_codec(encoder, [](auto* context, auto* out, auto* in, bool is_last) {
    return is_last ? ZSTD_endStream(context, out) : ZSTD_compressStream(context, out, in);
  });
}

constexpr auto formats = std::to_array<Compression>(
    {{"gzip", "\x1F\x8B", ".gz", [] { return codec_of(io::zlib_decompressor(gzip_parameters())); },
      [] { return codec_of(io::zlib_compressor(gzip_parameters())); }},
     {"bzip2", "BZh", ".bz2", bzip2_decoder, [] { return codec_of(io::bzip2_compressor()); }},
     {"xz", "\3757zXZ", ".xz", [] { return codec_of(io::lzma_decompressor()); },
      [] { return codec_of(io::lzma_compressor()); }},
     {"zstd", "\x28\xB5\x2F\xFD", ".zst", zstd_decoder, zstd_encoder},
     // pzstd starts with a frame that is to be skipped.
     {"zstd", "P*M\x18", ".zstd", zstd_decoder, zstd_encoder}});

}  // namespace

std::span<const Compression> compressions() { return formats; }

}  // namespace tilepdb::detail
