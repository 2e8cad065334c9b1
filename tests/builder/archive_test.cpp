#include <zstd.h>

#include <utility>

#include "support/file_test.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/solver.hpp"

namespace tilepdb::test {
namespace {

using detail::SectionType;

/// One frame with no checksum.
std::string zstd_frame(std::string_view content) {
  std::string frame(ZSTD_compressBound(content.size()), '\0');
  frame.resize(ZSTD_compress(frame.data(), frame.size(), content.data(), content.size(), 1));
  return frame;
}

class Archive : public FileTest {
 protected:
  /// Long enough for several frames.
  void make_plain_large() const {
    build({.goal = Board::blank_last({4, 4}),
           .partitions = {{{1, 2, 3, 4, 5, 6}, {7, 8, 9, 10, 11, 12}}},
           .encoding = Encoding::byte},
          plain);
    ASSERT_GT(std::filesystem::file_size(plain), 16 << 20);
  }

  bool unpacks_to_plain(const std::filesystem::path& source, const JobControl& control = {}) const {
    unpack(source, output, control);
    return read_file(output) == read_file(plain);
  }

  /// Opens `packed`, solves with it, and says whether it had to be unpacked.
  bool opening_unpacks() const {
    bool unpacked = false;
    const auto notice = [&](const Progress& progress) {
      unpacked |= progress.activity == "unpacking";
    };
    const Database database = open_any(packed, {.control = {.on_progress = notice}});
    EXPECT_EQ(database.path(), packed);
    EXPECT_EQ(Solver(database).solve(board).moves.size(), board_distance);
    return unpacked;
  }
};

// Label: threads
TEST_F(Archive, ThreadsChangeNothing) {
  make_plain_large();
  pack(plain, packed, {.level = 1, .control = {.threads = 1}});
  pack(plain, bad, {.level = 1, .control = {.threads = 3}});
  EXPECT_TRUE(read_file(packed) == read_file(bad));
  double last = 0;
  const auto rises = [&](const Progress& progress) {
    EXPECT_GE(progress.fraction, std::exchange(last, progress.fraction));
  };
  EXPECT_TRUE(unpacks_to_plain(packed, {.threads = 3, .on_progress = rises}));
  EXPECT_DOUBLE_EQ(last, 1);
  EXPECT_EQ(run_here({"sh", "-c", "zstd -dc a.tpdb.zst | cmp - a.tpdb"}).code, 0);

  // Each frame is sound, so only the length and the database's own checksums can tell.
  const std::string frames = read_file(packed);
  const std::size_t first = ZSTD_findFrameCompressedSize(frames.data(), frames.size());
  write_file(bad, frames.substr(0, first));
  EXPECT_THAT([&] { unpack(bad, output); }, is_refused("cut short"));
  write_file(bad, frames.substr(0, first) + frames);
  EXPECT_THROW(unpack(bad, output), DatabaseError);
}

TEST_F(Archive, OpensWhatTheZstdProgramPacks) {
  for (const char* packing :
       {"zstd -c a.tpdb", "zstd -19 --no-check < a.tpdb", "zstd --long=27 < a.tpdb",
        "pzstd -c a.tpdb", "{ head -c 9 a.tpdb | zstd; tail -c +10 a.tpdb | zstd; }"}) {
    ASSERT_EQ(run_here({"sh", "-c", std::string(packing) + " > stock"}).code, 0) << packing;
    EXPECT_TRUE(unpacks_to_plain(folder / "stock")) << packing;
    EXPECT_EQ(describe(folder / "stock").id, describe(plain).id) << packing;
  }
}

TEST_F(Archive, BuildingPackedEqualsBuildingThenPacking) {
  build_packed(spec, output);
  EXPECT_TRUE(read_file(output) == read_file(packed));
  EXPECT_THAT(names_in(folder.path()), testing::ElementsAre("a.tpdb", "a.tpdb.zst", "out.tpdb"));
}

TEST_F(Archive, NoCutOrFlippedBitIsMisread) {
  build({.goal = Board::blank_last({2, 2}), .kind = Kind::full}, plain);
  pack(plain, packed);
  for (std::size_t offset = 0; offset < std::filesystem::file_size(packed); ++offset) {
    Specimen(packed).resize(offset).save(bad);
    ASSERT_THROW(unpack(bad, output), DatabaseError) << offset;
    Specimen(packed).flip(offset, offset % 8).save(bad);
    try {
      ASSERT_TRUE(unpacks_to_plain(bad)) << offset;  // A few bits of a frame mean nothing.
    } catch (const DatabaseError& error) {
      ASSERT_THAT(error.what(), testing::HasSubstr("bad.tpdb"));
    }
  }
}

TEST_F(Archive, DamageFromBeforePackingIsFound) {
  Specimen(plain).flip(Specimen(plain).section(SectionType::table).offset).save(bad);
  write_file(packed, zstd_frame(read_file(bad)));
  EXPECT_THAT([&] { unpack(packed, output); }, is_refused("a.tpdb.zst is damaged in table 1"));
  write_file(packed, zstd_frame("<html>"));
  EXPECT_THAT([&] { unpack(packed, output); }, is_refused("HTML"));
  EXPECT_FALSE(std::filesystem::exists(output));
}

TEST_F(Archive, AbsurdSizesCostNothing) {
  const std::string zeros = zstd_frame(std::string(16 << 20, '\0'));
  std::string sixteen_gibibytes;
  for (int frame = 0; frame < 1024; ++frame) sixteen_gibibytes += zeros;

  auto description = Specimen(plain).description();
  detail::Section checksums = description.sections.back();
  const detail::Section vast{SectionType{99}, false, checksums.offset, std::uint64_t{1} << 50};
  checksums = {checksums.type, true, vast.end(), checksums.bytes + vast.chunks() * 8};
  description.sections.back() = vast;
  description.sections.push_back(checksums);
  Specimen(detail::write_head(description.contents, description.sections, 0)).save(bad);

  const std::vector<std::pair<std::string, std::string>> cases{
      {sixteen_gibibytes, "not a tilepdb database"},
      {read_file(packed) + sixteen_gibibytes, "unpacks to more than"},
      {zstd_frame(read_file(bad)) + sixteen_gibibytes, "cannot unpack to 1,125,9"},
      // A frame that claims 2^60 bytes, all in one window.
      {std::string("\x28\xb5\x2f\xfd\xe0\0\0\0\0\0\0\0\x10\x01\0\0", 16), "window over 128 MiB"}};
  const ResourceLimit little_disk(RLIMIT_FSIZE, 1 << 20);
  for (const auto& absurd : cases) {
    write_file(bad, absurd.first);
    EXPECT_THAT([&] { unpack(bad, output); }, is_refused(absurd.second));
    EXPECT_THAT([&] { open_any(bad); }, is_refused(absurd.second));
  }
}

TEST_F(Archive, APackedFileIsUnpackedOnceAndACopyMendsItself) {
  let_settle(packed);
  EXPECT_TRUE(opening_unpacks());
  EXPECT_FALSE(opening_unpacks());
  ASSERT_EQ(cached_databases().size(), 1);
  const std::filesystem::path copy = cached_databases()[0];
  Specimen(copy).fill(SectionType::table, 0).save(copy);
  EXPECT_TRUE(opening_unpacks());
  EXPECT_TRUE(read_file(copy) == read_file(plain));

  spec.encoding = Encoding::byte;
  build_packed(spec, packed);
  EXPECT_EQ(open_any(packed).info().spec.encoding, Encoding::byte);
}

TEST_F(Archive, AGoodCopyDoesNotHideADamagedPackedFile) {
  make_plain_large();
  pack(plain, packed, {.level = 1});
  let_settle(packed);
  open_any(packed);
  Specimen(packed).flip(Specimen(packed).size() - 1).save(packed);
  EXPECT_EQ(describe(packed).id, describe(plain).id);
  EXPECT_THAT([&] { open_any(packed); }, is_refused("damaged in the packed frame"));
}

TEST_F(Archive, AReadOnlyCacheOnlyCostsTime) {
  const ReadOnlyFolder readable(folder.path());
  const ReadOnlyFolder read_only(cache.path());
  EXPECT_TRUE(opening_unpacks());
  EXPECT_EQ(Database::open(plain).goal(), spec.goal);
  EXPECT_THAT(names_in(cache.path()), testing::IsEmpty());
}

}  // namespace
}  // namespace tilepdb::test
