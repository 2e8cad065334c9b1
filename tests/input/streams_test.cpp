// Compressed streams, NumPy arrays, and the formats that are refused by name.
#include <fmt/format.h>
#include <sys/stat.h>

#include <bit>
#include <fstream>
#include <future>
#include <random>

#include "bytes/compression.hpp"
#include "read_all.hpp"
#include "support/oracle.hpp"
#include "support/scratch_folder.hpp"

namespace tilepdb::test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string compressed(const detail::Compression& format, const std::string& text) {
  const detail::Codec encoder = format.encoder();
  std::string bytes(text.size() + 1000, '\0');
  char* out = bytes.data();
  const char* const end = text.data() + text.size();
  for (const char* in = text.data(); encoder(in, end, out, bytes.data() + bytes.size(), in == end);)
    continue;
  return {bytes.data(), out};
}

std::string from_hex(std::string_view digits) {
  std::string bytes;
  for (; !digits.empty(); digits.remove_prefix(2))
    bytes += static_cast<char>(std::stoi(std::string(digits.substr(0, 2)), nullptr, 16));
  return bytes;
}

// What gzip, bzip2, xz and zstd themselves make of "813402765\n".
TEST(Compressed, TheProgramsOwnFilesAreRead) {
  for (const std::string_view digits :
       {"1f8b0800000000000003b33034363130323733e502002d35ef260a000000",
        "425a6839314159265359bc0788a4000004c80000107fc020002200d1ea1003048bcde03c5dc914e14242f01e22"
        "90",
        "fd377a585a000004e6d6b4460200210116000000742fe5a30100093831333430323736350a000000c477a32c47"
        "6d874d0001220a151ae1671fb6f37d010000000004595a",
        "28b52ffd04585100003831333430323736350a450ef457"})
    expect_each({from_hex(digits)}, {eight});
}

TEST(Compressed, StreamsMayBeLongJoinedAndPadded) {
  std::string many;
  for (int board = 0; board < 300; ++board) many += "# " + std::string(1000, 'z') + "\n813402765\n";
  for (const detail::Compression& format : detail::compressions()) {
    EXPECT_EQ(read_all(compressed(format, many)), Texts(300, eight)) << format.name;
    const std::string one = compressed(format, "813402765\n1348");
    const std::string other = compressed(format, "02756\n");
    const std::string padding(512, '\0');
    expect_each({one + other, one + other + padding, one + padding + other}, {eight, second});
  }
}

TEST(Compressed, ACutStreamIsAnErrorAfterTheWholeBoards) {
  for (const detail::Compression& format : detail::compressions()) {
    const std::string first = compressed(format, "813402765\n1 2 3\n4 5 0\n");
    const std::string last = compressed(format, "7 8 6\n");
    for (std::size_t kept = 1; kept < last.size(); ++kept) {
      const Texts found = read_all(first + last.substr(0, kept));
      EXPECT_THAT(
          found,
          ElementsAre(eight, testing::AnyOf("1 2 3/4 5 0/7 8 6", HasSubstr("may lack a row")),
                      HasSubstr(std::string(format.name) + " stream is cut short")))
          << kept;
    }
    std::string damaged = first;
    damaged[damaged.size() - 6] ^= 0x55;
    EXPECT_THAT(read_all(damaged),
                testing::Contains(HasSubstr(std::string(format.name) + " stream is damaged")));
  }
}

// Label: threads
TEST(Compressed, APipeIsAnsweredBeforeItEnds) {
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const detail::Compression& gzip = detail::compressions()[0];
  std::promise<void> has_read;
  auto writer = std::async(std::launch::async, [&] {
    std::ofstream pipe(folder / "pipe");
    for (const char byte : compressed(gzip, "813402765\n")) pipe << byte << std::flush;
    has_read.get_future().wait();
    pipe << compressed(gzip, "134802756\n");
  });
  BoardReader reader = BoardReader::from_file(folder / "pipe");
  EXPECT_EQ(describe(reader.next().value()), eight);
  has_read.set_value();
  EXPECT_THAT(read_all(std::move(reader)), ElementsAre(second));
  writer.get();
}

TEST(Binary, OtherFormatsAreRefusedByName) {
  const auto refusal = [](const std::string& name) {
    return ElementsAre(AllOf(HasSubstr(name), testing::Not(HasSubstr("<database"))));
  };
  EXPECT_THAT(read_all("PK\3\4\0\0boards.txt"s), refusal("zip"));
  EXPECT_THAT(read_all("PK\3\4\0\0arr_0.npy"s), refusal("npz"));
  EXPECT_THAT(read_all("boards.txt" + std::string(247, '\0') + "ustar  "), refusal("tar"));
  for (const std::string& pickle : {"\x80\4\x95\x17\0"s, "(lp0\nI8\naI1\n"s,
                                    compressed(detail::compressions()[0], "\x80\2]q\0"s)})
    EXPECT_THAT(read_all(pickle), refusal("pickle"));
}

/// `values` are in C's order, and `shape` has at most three sides.
std::string npy(const std::string& type, std::vector<int> shape, const std::vector<int>& values,
                bool is_fortran = false) {
  std::string sides;
  for (const int side : shape) sides += fmt::format("{}, ", side);
  const std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type,
                  is_fortran ? "True" : "False", sides);
  std::string bytes = "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header;
  shape.resize(3, 1);
  const int width = type[2] - '0';
  for (int index = 0; index < std::ssize(values); ++index) {
    const int in_c = (index % shape[0] * shape[1] + index / shape[0] % shape[1]) * shape[2] +
                     index / shape[0] / shape[1];
    const int value = values[is_fortran ? in_c : index];
    const auto bits = type[1] == 'f' ? std::bit_cast<std::int64_t>(static_cast<double>(value))
                                     : std::int64_t{value};
    for (int byte = 0; byte < width; ++byte)
      bytes += static_cast<char>(bits >> 8 * (type[0] == '>' ? width - 1 - byte : byte));
  }
  return bytes;
}

TEST(Arrays, EveryTypeByteOrderAndLayout) {
  std::mt19937 random(3);
  for (const auto& [size, count] :
       {std::pair(Size{3, 3}, 1100), {{4, 3}, 5}, {{4, 4}, 4}, {{2, 2}, 4}, {{4, 4}, 1}}) {
    std::vector<int> values;
    Texts expected;
    for (int index = 0; index < count; ++index) {
      const Board board = random_arrangement(size, random);
      values.insert(values.end(), board.tiles().begin(), board.tiles().end());
      expected.push_back(to_string(board));
    }
    for (const std::string type : {"<i8", "|u1", "|i1", ">i2", "<u2", ">u4", "<i4", ">u8", ">f8"}) {
      for (const bool is_fortran : {false, true}) {
        EXPECT_EQ(read_all(BoardReader::from_text(
                      npy(type, {count, size.height, size.width}, values, is_fortran))),
                  expected)
            << type;
        EXPECT_EQ(read_all(BoardReader::from_text(
                      npy(type, {count, size.cells()}, values, is_fortran), "", {.size = size})),
                  expected)
            << type;
      }
      if (count > 100) break;
    }
  }
}

TEST(Arrays, FaultsAreNamed) {
  const std::vector<int> tiles{8, 1, 3, 4, -1, 2, 7, 6, 5};
  expect_each({npy("|i1", {9}, tiles), npy("<i2", {3, 3}, tiles, true),
               compressed(detail::compressions()[2], npy("<i8", {1, 9}, tiles))},
              {eight});
  const std::string two = npy("|u1", {2, 2, 2}, {1, 2, 3, 0, 1, 2, 2, 0});
  EXPECT_THAT(read_all(two), ElementsAre("1 2/3 0", HasSubstr("in: board 1: 2 appears twice")));
  EXPECT_THAT(read_all(two.substr(0, two.size() - 1)),
              ElementsAre("1 2/3 0", HasSubstr("NumPy array is cut short")));
  EXPECT_THAT(read_all(two + two).back(), HasSubstr("more follows"));
  expect_refusal(npy("<U1", {9}, tiles), "not integers");
  expect_refusal(npy("<i8", {0, 9}, {}), "no board found");
  expect_refusal(npy("<i8", {5, 1000}, {}), "16x16");
}

}  // namespace
}  // namespace tilepdb::test
