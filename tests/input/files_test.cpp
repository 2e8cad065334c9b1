// Whole files, arguments, and random boards in every layout.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "read_all.hpp"
#include "support/oracle.hpp"
#include "support/published.hpp"
#include "support/scratch_folder.hpp"

namespace tilepdb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Files, PublishedBoardsAreReadAsTheyAre) {
  struct File {
    std::string name;
    Board goal;
  };
  for (const File& file : {File{"korf-100.txt", Board::blank_first({4, 4})},
                           File{"fifteen-80-moves.txt", Board::blank_last({4, 4})},
                           File{"korf-felner-50.txt", Board::blank_first({5, 5})}}) {
    BoardReader reader({source_path("data/boards/" + file.name)}, {});
    for (const Instance& instance : published_boards(file.name, file.goal.size())) {
      const BoardRecord record = reader.next().value();
      EXPECT_EQ(record.board, instance.board) << record.error;
      EXPECT_EQ(record.goal, file.goal);
      EXPECT_EQ(record.id, std::to_string(instance.id));
    }
    EXPECT_FALSE(reader.next());
  }
}

TEST(Files, ArgumentsAreFilesOrBoards) {
  const ScratchFolder folder;
  write_file(folder / "one.txt", "# goal: first\n1 2\n3 0\n");
  EXPECT_THAT(read_all(BoardReader({folder / "one.txt", "813402765", "1", "2", "3/4", "5", "x",
                                    "boards.txt", folder.path(), "1 2/3 3"},
                                   {})),
              ElementsAre("1 2/3 0 -> first", "8 1 3/4 0 2/7 6 5", "1 2 3/4 5 0",
                          HasSubstr("'boards.txt' is neither a file nor a board"),
                          HasSubstr("is a folder"), HasSubstr("'1 2/3 3': 3 appears twice")));
}

struct Style {
  std::string before;
  std::string between_cells;
  std::string between_rows;
  std::string after;
  std::string blank = "0";
  bool shows_shape = true;
  bool has_id = false;
};

std::string written(const Board& board, const Style& style, int id) {
  std::string text =
      (style.has_id ? fmt::format("{}{}", id, style.between_cells) : "") + style.before;
  for (int cell = 0; cell < board.size().cells(); ++cell) {
    if (cell > 0) text += cell % board.size().width == 0 ? style.between_rows : style.between_cells;
    text += board[cell] == 0 ? style.blank : std::to_string(board[cell]);
  }
  return text + style.after;
}

// Boards that are nearly solved are the hard case: their first rows look like smaller boards.
TEST(Files, RandomBoardsSurviveEveryLayout) {
  const std::vector<Style> styles{
      {"", " ", "\n", "\n"},
      {"", " ", "\n", "\n\n", "x"},
      {"", ",", "\r\n", "\r\n", ""},
      {"", " ", "/", "\n"},
      {"[[", ", ", "], [", "]],"},
      {"| ", " | ", " |\n+---+\n| ", " |\n\n", " "},
      {"", " ", "/", " 57\n", "0", true, true},
      {"", " ", " ", "\n", "0", false},
      {"(", ", ", ", ", ")\n", "-1", false},
      {"", "\n", "\n", "\n", "0", false},
      {"", "\t", "\t", "\t57\t0.25\n", "0", false, true},
  };
  std::mt19937 random(5);
  for (const Size size : {Size{2, 2},
                          {3, 2},
                          {2, 3},
                          {3, 3},
                          {4, 3},
                          {3, 4},
                          {4, 4},
                          {8, 2},
                          {2, 9},
                          {9, 2},
                          {5, 5},
                          {32, 2},
                          {2, 32},
                          {9, 9},
                          {16, 3},
                          {16, 16}}) {
    for (const Style& style : styles) {
      const bool needs_size =
          !style.shows_shape && (size.width != size.height || (style.has_id && size.width == 2));
      for (int file = 0; file < 6; ++file) {
        std::string text;
        std::vector<std::string> expected;
        for (int id = 1; id <= 8; ++id) {
          const Board goal = file % 2 == 0 ? Board::blank_last(size) : Board::blank_first(size);
          const Board board =
              file < 2 ? random_arrangement(size, random) : random_walk(goal, id * file, random);
          text += written(board, style, id);
          expected.push_back(to_string(board));
        }
        EXPECT_EQ(read_all(BoardReader::from_text(
                      text, "in", {.size = needs_size ? std::optional(size) : std::nullopt})),
                  expected)
            << text;
      }
    }
  }
}

TEST(Files, OneLongLineOfBoardsIsReadInPieces) {
  std::string text = "[";
  for (int board = 0; board < 20000; ++board) text += "[[8,1,3],[4,0,2],[7,6,5]],";
  const std::vector<std::string> records = read_all(text + "]");
  EXPECT_EQ(records.size(), 20000);
  EXPECT_THAT(records, testing::Each("8 1 3/4 0 2/7 6 5"));
}

}  // namespace
}  // namespace tilepdb::test
