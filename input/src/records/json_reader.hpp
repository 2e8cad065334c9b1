#pragma once

#include <deque>
#include <string>
#include <vector>

#include "records/json_tree.hpp"
#include "records/record_reader.hpp"

namespace tilepdb::input {

/// Takes the JSON objects, and the lists of them, out of a stream of lines. The JSON parser needs a
/// whole document and cannot pause, so this finds where each ends, and cuts a long one into parts
/// that are documents themselves. On the way it rewrites Python's and JavaScript's literals as
/// JSON.
class JsonReader {
 public:
  explicit JsonReader(RecordOutput output) : output_(std::move(output)), records_(output_) {}

  /// Throws InputError if the nesting is too deep.
  void take(TextLine line);
  /// At the end of the input.
  void finish();
  /// Whether the next line belongs here, whatever it holds.
  bool is_busy() const { return !open_.empty() || !held_.empty(); }

 private:
  struct Bracket {
    /// `{`, `[`, or `(` for a call such as `array(`, which stands for its first argument.
    char symbol;
    /// Where its items start in `document_`.
    std::size_t start;
    std::uint64_t line;
    /// Where its key starts, or else it does itself.
    std::size_t key_start;
    /// Where the last of its items starts.
    std::size_t item_start;
    bool was_cut = false;
  };

  void take_next(TextLine line);
  void look_for_start();
  /// Returns what is left of `text` after the document's end.
  std::string_view feed(std::string_view text);
  void feed_string(std::string_view& text);
  void feed_word(std::string_view& text);
  void open(char symbol);
  void close(char symbol);
  void separate();
  void cut();
  void parse(std::size_t going_on);
  void note_fault(const std::string& cause);
  void abandon();

  RecordOutput output_;
  RecordReader records_;
  /// Lines that end in opening brackets, until it shows what those open.
  std::vector<TextLine> held_;
  std::string document_;
  /// Where each line starts in `document_`.
  std::vector<LineStart> lines_;
  std::vector<Bracket> open_;
  /// How many of the document's first brackets were opened in its last part.
  std::size_t continued_ = 0;
  std::uint64_t line_ = 0;
  /// The mark that opened the string which is being read, or 0.
  char quote_ = 0;
  /// Lines, or their ends, that are still to be taken.
  std::deque<TextLine> waiting_;
  std::optional<Reading> fault_;
};

}  // namespace tilepdb::input
