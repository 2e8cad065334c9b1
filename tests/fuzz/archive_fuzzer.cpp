#include <zstd.h>

#include <algorithm>

#include "archive/packed_file.hpp"
#include "forger.hpp"

namespace tilepdb::test {
namespace {

struct Archive {
  std::vector<std::byte> bytes;
  /// Whether it is a sound file in whole frames.
  bool is_sound = false;
};

void append_frame(Script& script, Archive& archive, detail::Bytes content) {
  std::vector<std::byte>& packed = archive.bytes;
  if (script.below(8) == 1) {
    detail::append_little<std::uint64_t>(packed, ZSTD_MAGIC_SKIPPABLE_START);
  }
  static const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                            ZSTD_freeCCtx);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, script.below(2) == 1 ? 1 : 0);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_contentSizeFlag, script.below(4) == 1 ? 0 : 1);
  std::vector<std::byte> frame(ZSTD_compressBound(content.size()));
  frame.resize(
      ZSTD_compress2(context.get(), frame.data(), frame.size(), content.data(), content.size()));
  if (script.below(4) == 1) {
    scribble(script, frame, 3);
    archive.is_sound = false;
  }
  packed.insert(packed.end(), frame.begin(), frame.end());
}

/// Makes `file` long enough to be unpacked in several pieces, if its head can be read.
void lengthen(Specimen& file) try {
  auto description = file.description();
  description.sections.push_back({detail::SectionType{99}, false, 0, 2 * detail::chunk_bytes});
  if (description.info.bytes == file.size())
    file.lay_out(description.contents, description.sections);
} catch (const DatabaseError&) {
  return;
}

Archive forge_archive(Script& script) {
  Specimen file = forge(script);
  if (script.below(32) == 1) lengthen(file);
  Archive archive{.is_sound = is_sound(file)};
  detail::Bytes left = file.bytes();
  for (auto cuts = script.below(6); cuts > 0; --cuts) {
    const std::size_t length = script.below(left.size() + 1);
    append_frame(script, archive, left.first(length));
    if (script.below(16) == 1) {
      archive.is_sound = false;  // The next frame repeats this one.
    } else {
      left = left.subspan(length);
    }
  }
  append_frame(script, archive, left);
  if (script.below(16) == 1) {
    archive.bytes.resize(script.below(archive.bytes.size() + 16));
    archive.is_sound = false;
  }
  return archive;
}

void unpack_and_exercise(Script& script, const Specimen& packed) {
  const detail::PackedFile archive("fuzzed.tpdb.zst", {packed.bytes()});
  if (script.below(4) == 1) archive.check_frames();
  detail::AtomicFile never_committed(std::filesystem::temp_directory_path() / "fuzzed.tpdb");
  archive.unpack(never_committed, {.threads = 1});

  const Specimen unpacked(never_committed.staged_path());
  std::vector<std::byte> expected(archive.info().bytes);
  insist(ZSTD_decompress(expected.data(), expected.size(), packed.bytes().data(), packed.size()) ==
                 expected.size() &&
             std::ranges::equal(expected, unpacked.bytes()),
         "unpacking agrees with zstd's plain decoder");
  exercise(script, unpacked.open(), is_sound(unpacked));
}

void fuzz_archive(Script script) {
  const bool is_raw = script.below(32) == 1;
  const Archive archive = is_raw ? Archive{} : forge_archive(script);
  try {
    unpack_and_exercise(script, Specimen(is_raw ? script.rest() : detail::Bytes(archive.bytes)));
  } catch (const DatabaseError& error) {
    judge_refusal(error, archive.is_sound);
  }
}

}  // namespace
}  // namespace tilepdb::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tilepdb::test::fuzz_archive({data, size});
  return 0;
}
