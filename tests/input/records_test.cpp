// JSON, dictionaries and tables with a header, which are read by their keys.
#include "read_all.hpp"
#include "text/text.hpp"

namespace tilepdb::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

// Long samples are split over lines on purpose.
// NOLINTBEGIN(bugprone-suspicious-missing-comma)

TEST(Json, KeysGiveTheBoardAndTheGoal) {
  expect_each(
      {R"({"start": [8,1,3,4,0,2,7,6,5], "end": [0,1,2,3,4,5,6,7,8]})",
       R"({"GOAL": "First", "Board": "8 1 3\n4 0 2\n7 6 5"})",
       R"-({"id":"a)","note":"] } \" # //","board":[8,1,3,4,0,2,7,6,5],"goal":"first"})-",
       R"({"finalState": [[0,1,2],[3,4,5],[6,7,8]], "initialState": [[8,1,3],[4,null,2],[7,6,5]]})",
       R"({"from": 813402765, "to": 12345678})",
       R"({"input": ["813", "402", "765"], "target": "012345678"})",
       R"({"puzzle": ["8 1 3", "4 0 2", "7 6 5"], "solution": [0,1,2,3,4,5,6,7,8]})",
       R"({"puzzle": {"start": {"tiles": [8,1,3,4,0,2,7,6,5]}, "goal": {"tiles": [0,1,2,3,4,5,6,7,8]}}})",
       R"({"board": [8,1,3,4,0,2,7,6,5], "settings": {"goal": {"name": "blank_first"}}})",
       R"({"board": "813402765", "config": {"goal": "first", "state": "new", "mask": [0,1,2,3]}, "grid": [3,3]})",
       R"({"puzzles": [{"tiles": [8,1,3,4,0,2,7,6,5]}], "goal": "first"})",
       R"([{"type": "start", "tiles": [8,1,3,4,0,2,7,6,5]}, {"type": "goal", "tiles": [0,1,2,3,4,5,6,7,8]}])",
       R"({"prompt": "Start: 8 1 3 4 0 2 7 6 5\nGoal: 0 1 2 3 4 5 6 7 8"})",
       R"({"columns": ["goal", "board"], "index": [0], "data": [["first", "813402765"]]})",
       "{\"goal\": \"first\"}\n{\"board\": \"813402765\"}",
       "{\"board\": \"813402765\"}\n{\"goal\": \"first\"}",
       "# goal: first\n{\"board\": \"813402765\"}",
       "[\n  {\n    \"goal\": [\n      0, 1, 2, 3, 4,\n      5, 6, 7, 8\n    ],\n\n    "
       "\"board\":\n \"813402765\"\n  }\n]",
       "{'start': ((8, 1, 3), (4, None, 2), (7, 6, 5)), 'goal': (0, 1, 2, 3, 4, 5, 6, 7, 8), 'ok': "
       "True,}",
       "case = {\n  'name': 'Tom\\'s \"own\"',  # a remark\n  'start': np.array([8, 1, 3, 4, 0, 2, "
       "7, 6, 5], dtype=int8),\n  'goal': 'first',\n}",
       "const p = { start: [8,1,3,4,0,2,7,6,5], target: [0,1,2,3,4,5,6,7,8] };",
       "start = {'tiles': '813402765'}\ngoal = {'tiles': '012345678'}",
       "2024-01-05 12:30:01 INFO {\"board\": \"813402765\", \"goal\": \"first\"}"},
      {eight + " -> first"});
}

TEST(Json, OtherValuesAreJustData) {
  expect_each(
      {R"({"board": [8,1,3,4,0,2,7,6,5], "legal_actions": [0,1,2,3], "mask": [0,1,2,3]})",
       R"({"source": "https://example.org/1/2/3/0#p", "board": "813402765"})",
       R"({"input": "8 1 3 4 0 2 7 6 5", "target": "RDR"})",
       R"({"input": "8 1 3 4 0 2 7 6 5", "target": ["up", "left"], "output": 14})",
       R"({"input": "8 1 3 4 0 2 7 6 5", "target": [0,1,2,3], "solution": [1,2,3,4]})",
       R"({"state": "813402765", "target": 14, "is_goal": false, "distance_to_goal": 14})",
       R"({"board": "813402765", "path": ["813402765", "803412765"], "seconds": 1.23, "nodes": 1230})",
       R"({"board": "813402765", "solution": ["813402765", "803412765"], "goal": null})",
       R"({"board": "813402765", "start": "2024-01-05 12:30:00", "end": 1700000100})",
       R"({"puzzle": "8-puzzle", "state": "new", "tiles": [8,1,3,4,0,2,7,6,5], "n": 8})",
       R"({"rows": [[8,1,3],[4,0,2],[7,6,5]], "size": 3, "blank": 4})",
       R"({"aufgabe": [8,1,3,4,0,2,7,6,5], "seed": 20240105})",
       "8 1 3 4 0 2 7 6 5 {\"depth\": 14}"},
      {eight});
}

TEST(Json, ManyRecords) {
  expect_each(
      {R"({"board":"813402765","goal":"first"}{"board":"134802756","goal":"snail"})",
       R"([{"board":"813402765","goal":"first"},{"goal":"snail","board":"134802756"}])",
       R"({"goal":"first","tests":[{"board":"813402765"},{"board":"134802756","goal":"snail"}]})",
       R"({"a":{"board":"813402765","goal":"first"},"b":{"board":"134802756","goal":"snail"}})",
       R"({"boards":["813402765","134802756"],"goals":["first","snail"]})",
       R"({"board":{"0":"813402765","1":"134802756"},"goal":{"0":"first","1":"snail"}})"},
      {eight + " -> first", second + " -> snail"});
  // What one record says is not said of the next.
  expect_each(
      {"{\"board\":[4,5,0,1,2,3],\"cols\":2,\"goal\":\"first\"}\n{\"board\":\"134802756\"}"},
      {"4 5/0 1/2 3 -> first", second});
  EXPECT_THAT(ids_in(R"({"easy": [8,1,3,4,0,2,7,6,5], "case #1": "134802756"})"),
              ElementsAre("easy", "case #1"));
}

TEST(Json, ARepeatedBoardIsOne) {
  expect_each({R"({"flat": [4,5,0,1,2,3], "drawn": [[4,5,0],[1,2,3]]})"}, {"4 5 0/1 2 3"});
  EXPECT_THAT(ids_in(R"({"case 1": "813402765", "case 2": "813402765"})"),
              ElementsAre("case 1", "case 2"));
  expect_each(
      {R"({"question": [8,1,3,4,0,2,7,6,5], "answer": "813402765", "solution": "813402765"})",
       R"({"prompt": "The board:\n8 1 3\n4 0 2\n7 6 5", "meta": "{\"a\": [8,1,3,4,0,2,7,6,5], \"b\": [8,1,3,4,0,2,7,6,5]}"})",
       R"({"prompt": "8 1 3/4 0 2/7 6 5", "meta": {"id": "x", "board": "813402765"}, "info": {"grid": "813402765"}})",
       "question,answer\n813402765,813402765"},
      {eight});
  expect_each({R"({"boards": ["813402765", "813402765"]})"}, {eight, eight});
}

TEST(Json, ALongListOfStrings) {
  for (const std::string item : {"\"8 1 3/4 0 2/7 6 5\", ", "'813402765', ", "813402765,"}) {
    std::string text = "[";
    while (text.size() < 280'000) text += item + std::string(item.starts_with('8') ? 0 : 100, ' ');
    const Texts found = read_all(text + "]");
    EXPECT_EQ(found, Texts(std::ranges::count(text, ','), eight)) << item;
  }
}

TEST(Json, ALongDocumentIsReadInParts) {
  std::string text = R"({"goal": "first", "set": {"puzzles": [)";
  const std::string record =
      R"({"note": ")" + std::string(1000, '.') + R"(", "board": "813402765")";
  for (int board = 0; board < 2500; ++board) text += record + "},";
  text += record + R"(, "goal": "snail"}]})";
  Texts expected(2500, eight + " -> first");
  expected.push_back(eight + " -> snail");
  EXPECT_EQ(read_all(text + "}"), expected);
  EXPECT_THAT(read_all(text + R"(, "size": 4})"), testing::Contains(HasSubstr("Put it before")));
}

TEST(Json, ANamedBlank) {
  expect_each(
      {R"({"tiles": [0,1,2,6,3,4,8,7,5], "blank": 8})", R"({"tiles": [0,1,2,6,3,4,-1,7,5]})",
       R"({"tiles": [0,1,2,6,3,4,8,7,5], "emptyIndex": 6})",
       R"({"tiles": [1,2,3,7,4,5,0,8,6], "blank": 6})",
       R"({"tiles": [1,2,3,7,4,5,9,8,6], "blank": 9})",
       R"({"tiles": [1,2,3,7,4,5,"#",8,6], "blank": "#"})", "# blank: 8\n0 1 2 6 3 4 8 7 5",
       "tiles = [0,1,2,6,3,4,8,7,5]\nblank = 8", "# the empty tile is 8\n0 1 2\n6 3 4\n8 7 5",
       "[0, 1, 2, 6, 3, 4, -1, 7, 5]"},
      {"1 2 3/7 4 5/0 8 6"});
  expect_each({R"({"tiles": [0,1,2,6,3,4,8,7,5], "goal": [8,0,1,2,3,4,5,6,7], "blank": 8})"},
              {"1 2 3/7 4 5/0 8 6 -> first"});
  EXPECT_THAT(read_all("[0, 1, 2, 6, 3, 4, None, 7, 5]"),
              ElementsAre("1 2 3/7 4 5/0 8 6", HasSubstr("count from 0")));
  expect_refusal(R"({"tiles": [1,2,3,4,5,6,8,7,0], "blank": 8})", "its number or its cell");
  expect_refusal(R"({"tiles": [8,1,3,4,0,2,7,6,5], "blank": 7})", "blank");
}

TEST(Json, FaultsAreNamedAndTheRestIsRead) {
  for (const std::string bad :
       {R"({"board": [8,1,3,4,0,2,7,6,6]})", R"({"board": [8,1,3,)", R"({"board": "813402765)",
        R"({"board": [8 1 3 4 0 2 7 6 5]})", R"({"board": null})", R"({"board": "soon"})",
        R"({"id": 2})", R"({"board": "813402765", "goal": "frist"})",
        R"({"board": "813402765", "size": 4})",
        R"({"board": "813402765", "target": [0,1,2,3,4,5,6,7,7]})",
        R"({"board": "813402765", "goal": "first", "target": "last"})",
        R"({"board": [[1,2,3],[4,5,0]], "width": 2, "height": 3})",
        R"({"board": [[1,2,3,4],[5,6,7,8],[9,10,11,12],[13,14,14,0]]})",
        R"({"board": [5,8,1,3,4,0,2,7,6,5]})",
        R"({"board": ["B","_","C","A","E","F","D","G","H"]})"}) {
    const std::string good = "{\"board\": \"134802756\"}\n";
    EXPECT_THAT(read_all(good + bad + "\n" + good),
                ElementsAre(second, HasSubstr("in, line 2"), second))
        << bad;
  }
  expect_refusal("{\n\"a\": 1,\n\"b\": 2 \"board\": \"813402765\"\n}",
                 "line 3: this is not valid JSON");
  expect_refusal("{\"a\": " + std::string(100000, '['), "64 levels");
  EXPECT_THAT(read_all(R"({"board": "813402765", "wunsch": "012345678"})"),
              ElementsAre(eight, AllOf(HasSubstr("warning: in, line 1"), HasSubstr("'wunsch'"))));
}

TEST(Tables, TheHeaderNamesTheColumns) {
  expect_each(
      {"name,board,goal\neasy,8 1 3/4 0 2/7 6 5,0 1 2/3 4 5/6 7 8\nsecond try,134802756,123804765",
       "Goal;Start\r\nfirst;8,1,3,4,0,2,7,6,5\r\nsnail;1,3,4,8,0,2,7,5,6\r\n",
       "url\tTARGET\tstate\nhttps://a.org/#x\t12345678\t813402765\n\tsnail\t134802756",
       "My boards, 2024\n\nboard,goal,,\n\n\"8 1 3\n4 0 2\n7 6 5\",first,,\n,,,\n# hard\n\"[1, 3, "
       "4, 8, 0, 2, 7, 5, 6]\",snail,,",
       "Report;;\nid;board;goal\n1;813402765;first\nid;board;goal\n2;134802756;snail",
       "| id | start | goal |\n|---|---|---|\n| 1 | `813402765` | first |\n| 2 | 134802756 | snail "
       "|",
       "# id,board,goal\n1,813402765,first\n2,134802756,snail",
       "id  board      goal\n1   813402765  first\n2   134802756  snail",
       "g1,g2,g3,g4,g5,g6,g7,g8,g9,s1,s2,s3,s4,s5,s6,s7,s8,s9\n0,1,2,3,4,5,6,7,8,8,1,3,4,0,2,7,6,"
       "5\n"
       "1,2,3,8,0,4,7,6,5,1,3,4,8,0,2,7,5,6",
       "id,board,goal\n1,8,1,3,4,0,2,7,6,5,first\n2,1,3,4,8,0,2,7,5,6,snail"},
      {eight + " -> first", second + " -> snail"});
  expect_each({"0,1,2,3,4,5,6,7,8,depth\n8,1,3,4,0,2,7,6,5,14",
               "0 1 2 3 4 5 6 7 8 cost\n8 1 3 4 0 2 7 6 5 14",
               ",0,1,2,3,4,5,6,7,8,label\n0,8,1,3,4,,2,7,6,5,easy",
               "0.0,1.0,2.0,3.0,4.0,5.0,6.0,7.0,8.0,Tiefe\n8,1,3,4,0,2,7,6,5,14",
               "t9,t8,t7,t6,t5,t4,t3,t2,t1\n5,6,7,2,0,4,3,1,8",
               "r0c0,r1c0,r2c0,r0c1,r1c1,r2c1,r0c2,r1c2,r2c2\n8,4,7,1,0,6,3,2,5",
               "board,target,solution\n813402765,RDR,1 2 3 4",
               "Puzzle,easy,one\n8,1,3\n4,0,2\n7,6,5", "c1,c2,c3\n8,1,3\n4,0,2\n7,6,5"},
              {eight});
  EXPECT_THAT(read_all("0,1,2,3,4,5,6,7,8,easy\n8,1,3,4,0,2,7,6,5,hard"),
              ElementsAre("0 1 2/3 4 5/6 7 8", eight, HasSubstr("numbers the columns")));
  expect_each({"board,rows,cols\n4 5 0 1 2 3,2,3", "size,board\n3x2,4 5 0 1 2 3"}, {"4 5 0/1 2 3"});
}

TEST(Tables, ALostLeadingZeroIsRestored) {
  expect_each({"state,depth\n35142786,8\n412053786,5", "id,state\n1,35142786.0\n2,4.12053786E+08",
               "state\n35142786\n412053786"},
              {"0 3 5/1 4 2/7 8 6", "4 1 2/0 5 3/7 8 6"});
  expect_each({"412053786\n35142786"}, {"4 1 2/0 5 3/7 8 6", "0 3 5/1 4 2/7 8 6"});
}

TEST(Tables, FaultsAreNamedAndTheRestIsRead) {
  for (const std::string bad :
       {"2,,", "2,813402766,", "2,8,1,3,4,0,2,7,6,5,last", "2,813402765,frist", "2,none,"}) {
    EXPECT_THAT(read_all("id,board,goal\n1,134802756,\n" + bad + "\n3,134802756,"),
                ElementsAre(second, HasSubstr("in, line 3"), second))
        << bad;
  }
  EXPECT_THAT(read_all("id,board,error\n1,,\"'1 2/3 0' is wrong\"\n2,134802756,"),
              ElementsAre(HasSubstr("line 2: there is no board"), second));
  EXPECT_THAT(read_all("id,board\n1,134802756\n\"2,813402765\n3,134802756"),
              ElementsAre(second, HasSubstr("line 3: a quote")));
}

TEST(Ids, AreKeptWhole) {
  for (const std::string id : {"run 7", "case #1", "easy"}) {
    for (const std::string& text :
         {id + ": 8 1 3 4 0 2 7 6 5", id + ",8,1,3,4,0,2,7,6,5", id + "\t813402765",
          "\"" + id + "\",\"8 1 3 4 0 2 7 6 5\"", id + " [8,1,3,4,0,2,7,6,5]",
          id + ":\n8 1 3\n4 0 2\n7 6 5", "board,id\n813402765," + id,
          R"({"board": "813402765", "name": ")" + id + "\"}"}) {
      EXPECT_THAT(ids_in(text), ElementsAre(id)) << text;
    }
  }
  EXPECT_THAT(ids_in("Puzzle 7\n813402765"), ElementsAre("Puzzle 7"));
  EXPECT_THAT(ids_in("sep=,\nSet: 8-puzzle\n813402765\n- id: run 7\n  board: 813402765"),
              ElementsAre("", "run 7"));
}

TEST(Ids, KeepTheirCharacters) {
  EXPECT_THAT(ids_in("id,board\n1\xBA,813402765\n\x8A \x80\xB3,813402765"),
              ElementsAre("1º", "Š €³"));
  EXPECT_THAT(ids_in("1\xBA: 813402765\n\x8A\x80: 813402765"), ElementsAre("1º", "Š€"));
  for (const std::string text :
       {"id,board\na\u2028b,813402765", "{\"id\": \"a\u2028b\", \"board\": \"813402765\"}"})
    EXPECT_THAT(ids_in(text), ElementsAre(R"(a\xe2\x80\xa8b)"));
}

TEST(Ids, SurviveCsvAndStayText) {
  for (const std::string id :
       {"=1+1", "+SUM(A1)", "-2", "@x", " =x", "'=x", "'quoted'", "a,b;c", "\"", "# 1", "#1",
        "// x", "{a: 1}", " padded ", "<b>&", "3×3 – ü 😀", "007", "goal", "1 2/3 0"}) {
    const std::string field = detail::csv_field(id);
    EXPECT_GT(field.substr(field.starts_with('"') ? 1 : 0).find_first_of("=+-@"), 0) << field;
    EXPECT_THAT(ids_in("id,board,goal\n" + field + ",1 2/3 0,last\n" + field + ",1 2/3 0,last"),
                ElementsAre(id, id));
  }
  EXPECT_THAT(ids_in(R"({"id": "a\u001b[2J\n\u202e", "board": "813402765"})"),
              ElementsAre(R"(a\x1b[2J\x0a\xe2\x80\xae)"));
  EXPECT_EQ(detail::csv_field("\r=1\xff"), R"(\x0d=1\xff)");
}

// NOLINTEND(bugprone-suspicious-missing-comma)

}  // namespace
}  // namespace tilepdb::test
