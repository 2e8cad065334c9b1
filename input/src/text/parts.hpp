#pragma once

#include <string>
#include <vector>

#include "text/labels.hpp"

namespace tilepdb::input {

/// The cells between two brackets or labels of one line.
struct Part {
  std::vector<Cell> cells = {};
  Label label = Label::none;
  Words label_words = {};
  /// It fills a pair of brackets or quotes.
  bool is_enclosed = false;
  /// Two brackets open before it.
  bool starts_list = false;
};

struct LineParts {
  std::vector<Part> parts = {};
  /// A label whose values are on a later line.
  Label open_label = Label::none;
  /// Its first label names the board, as `Case #7:`, `easy:` and `7:` do.
  bool starts_with_id = false;
};

/// Throws InputError if the brackets are nested absurdly deep.
LineParts split_parts(std::vector<Token>& tokens);

}  // namespace tilepdb::input
