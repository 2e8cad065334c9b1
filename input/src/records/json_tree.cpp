#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "records/field.hpp"

namespace tilepdb::input {
namespace {

/// Tells how far the parser has read, which its events do not.
struct TrackedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* place;
  const char** last_read;

  reference operator*() const { return *(*last_read = place); }
  TrackedIterator& operator++() {
    ++place;
    return *this;
  }
  bool operator==(const TrackedIterator& other) const { return place == other.place; }
};

/// Receives the parser's events.
class TreeBuilder {
 public:
  TreeBuilder(const std::string& document, std::span<const LineStart> lines, std::size_t continued,
              std::size_t going_on)
      : document_(document), lines_(lines), continued_(continued), going_on_(going_on) {}

  JsonTree build() {
    const TrackedIterator first{document_.data(), &last_read_};
    const TrackedIterator last{document_.data() + document_.size(), &last_read_};
    if (!nlohmann::json::sax_parse(first, last, this)) tree_.faulty_line = line();
    return std::move(tree_);
  }

  bool string(std::string& text) {
    return add({.key = std::exchange(key_, {}), .text = text, .line = line()});
  }
  bool null() { return add({.key = std::exchange(key_, {}), .line = line()}); }
  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t) { return start(Field::Kind::object); }
  bool start_array(std::size_t) { return start(Field::Kind::list); }
  bool end_object() { return end(); }
  bool end_array() { return end(); }

  static bool boolean(bool) { return false; }
  static bool number_integer(std::int64_t) { return false; }
  static bool number_unsigned(std::uint64_t) { return false; }
  static bool number_float(double, const std::string&) { return false; }
  static bool binary(nlohmann::json::binary_t&) { return false; }
  static bool parse_error(std::size_t, const std::string&, const std::exception&) { return false; }

 private:
  std::size_t offset() const { return last_read_ - document_.data(); }

  std::uint64_t line() {
    while (lines_.size() > 1 && lines_[1].first <= offset()) lines_ = lines_.subspan(1);
    return lines_[0].second;
  }

  bool add(Field field) {
    if (open_.empty()) {
      tree_.root = std::move(field);
    } else {
      open_.back().items.push_back(std::move(field));
    }
    return true;
  }

  bool start(Field::Kind kind) {
    open_.push_back({.kind = kind,
                     .key = std::exchange(key_, {}),
                     .line = line(),
                     .is_continued = started_++ < continued_});
    return true;
  }

  bool end() {
    Field field = std::move(open_.back());
    open_.pop_back();
    field.goes_on = offset() + going_on_ >= document_.size();
    if (field.kind == Field::Kind::list) fold_into_tiles(field);
    return add(std::move(field));
  }

  const std::string& document_;
  std::span<const LineStart> lines_;
  std::size_t continued_;
  std::size_t going_on_;
  std::size_t started_ = 0;
  const char* last_read_ = document_.data();
  std::vector<Field> open_;
  std::string key_;
  JsonTree tree_;
};

}  // namespace

JsonTree parse_json(const std::string& document, std::span<const LineStart> lines,
                    std::size_t continued, std::size_t going_on) {
  return TreeBuilder(document, lines, continued, going_on).build();
}

}  // namespace tilepdb::input
