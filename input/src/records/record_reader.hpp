#pragma once

#include <map>
#include <string>
#include <vector>

#include "records/field.hpp"
#include "text/line_parser.hpp"

namespace tilepdb::input {

/// How surely a key names the board to solve. The boards under a record's highest rank are solved.
enum class Rank : std::uint8_t { none, unnamed, qualified, board, start };

/// What the name of a JSON key or of a column says.
struct Key {
  Label label = Label::none;
  Rank rank = Rank::unnamed;
  /// How surely it names the id, from 0 for not at all.
  int id_rank = 0;
  /// Its value may say that the record is a start or a goal.
  bool tells_role = false;
  /// Its boards are steps on the way, such as a path's.
  bool is_about_search = false;
  bool mentions_goal = false;
  /// It is a switch for a goal that is not the usual one, as `blank_first` is.
  bool names_goal = false;
};
Key key_named(std::string_view name);

/// Finds the boards in a tree of fields. What an object says of goal, size, blank and id holds for
/// the boards anywhere inside it that do not say otherwise.
class RecordReader {
 public:
  explicit RecordReader(const TextOptions& options) : options_(options) {}

  /// Gives `parser` the record's boards, statements and faults.
  void read(const Field& record, LineParser& parser);
  /// Whether `read` would find a faultless board.
  static bool holds_board(const Field& record);

 private:
  /// A field that may hold the goal, or a goal for each board.
  struct Goals {
    std::vector<Reading> readings;
    std::string key;
    /// Otherwise a value that does not look like a board of the right size is an answer.
    bool is_sure = false;
  };
  struct Scope {
    std::vector<Goals> goals;
    StatedSize size;
    StatedBlank blank;
    std::vector<std::string> ids;
    int id_rank = 0;
    /// It says that its board is a goal, as `"type": "goal"` does.
    bool is_goal = false;
  };
  struct Content {
    std::vector<Reading> boards;
    Rank rank = Rank::none;
    Scope scope;
  };
  struct Member {
    const Field* field;
    Key key;
    Content content;
  };

  Key key_of(const Field& field);
  Content gather(const Field& field, std::size_t depth);
  Content gather_list(const Field& list, std::size_t depth);
  Content gather_object(const Field& object, std::size_t depth);
  bool take_setting(const Field& field, const Key& key, Scope& scope, std::size_t depth);
  void take_goal(const Field& field, const Key& key, Scope& scope, std::size_t depth);
  /// For a field that is neither a setting nor a board.
  void check_for_goal(const Field& field, const Key& key) const;
  void warn_of_unused(const Field& field) const;
  void choose_boards(std::vector<Member>& members, Content& content) const;
  void join_parts(const Field& object, std::size_t depth, Content& content);
  void apply_scope(Content& content) const;
  void give_goal(Reading& board, const Goals& goals, const Reading& goal) const;
  void account_for_empty(const Field& record, const Scope& scope,
                         std::vector<Reading>& readings) const;
  static void inherit(Scope& scope, const Scope& other);

  const TextOptions& options_;
  /// Records repeat their keys.
  std::map<std::string, Key> keys_;
  /// For each depth, what the object that goes on in the next part has said so far.
  std::map<std::size_t, Content> unfinished_;
};

}  // namespace tilepdb::input
