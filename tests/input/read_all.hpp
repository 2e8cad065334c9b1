#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tilepdb/input.hpp"

namespace tilepdb::test {

inline std::string describe(const std::vector<Remedy>& remedies) {
  std::string text;
  for (const Remedy& remedy : remedies)
    text += " <" + remedy.setting + (remedy.value.empty() ? "" : " ") + remedy.value + ">";
  return text;
}

/// A record as "8 1 3/4 0 2/7 6 5", followed by " -> GOAL" if it has one; or its error, followed by
/// its remedies as " <size 3x2>".
inline std::string describe(const BoardRecord& record) {
  if (!record.board) return record.error + describe(record.remedies);
  return to_string(*record.board) + (record.goal ? " -> " + goal_name(*record.goal) : "");
}

inline std::vector<std::string> read_all(BoardReader reader) {
  std::vector<std::string> records;
  while (const auto record = reader.next()) records.push_back(describe(*record));
  return records;
}

/// The records of a file called "in" that holds `text`, and then its warnings, each after "warning:
/// ".
inline std::vector<std::string> read_all(const std::string& text, ReadOptions options = {}) {
  std::vector<std::string> warnings;
  options.on_warning = [&](const std::string& message, const std::vector<Remedy>& remedies) {
    warnings.push_back("warning: " + message + describe(remedies));
  };
  std::vector<std::string> records = read_all(BoardReader::from_text(text, "in", options));
  records.insert(records.end(), warnings.begin(), warnings.end());
  return records;
}

inline std::vector<std::string> ids_in(const std::string& text) {
  std::vector<std::string> ids;
  BoardReader reader = BoardReader::from_text(text);
  while (const auto record = reader.next())
    ids.push_back(record->board ? record->id : record->error);
  return ids;
}

using Texts = std::vector<std::string>;

inline void expect_each(const Texts& texts, const Texts& expected,
                        const ReadOptions& options = {}) {
  for (const std::string& text : texts) EXPECT_EQ(read_all(text, options), expected) << text;
}

/// As `expect_each`, where the last of the warnings that follow names `leftover` and its line.
inline void expect_leftover(const std::string& text, const Texts& expected, int line,
                            const std::string& leftover, const ReadOptions& options = {}) {
  Texts found = read_all(text, options);
  EXPECT_THAT(found.back(), testing::StartsWith("warning: in, line " + std::to_string(line) +
                                                ": '" + leftover + "'"))
      << text;
  std::erase_if(found, [](const std::string& one) { return one.starts_with("warning: "); });
  EXPECT_EQ(found, expected) << text;
}

/// Expects one record, which is an error.
inline void expect_refusal(const std::string& text, const std::string& cause,
                           const ReadOptions& options = {}) {
  using testing::AllOf;
  EXPECT_THAT(read_all(text, options),
              testing::ElementsAre(AllOf(testing::StartsWith("in"), testing::HasSubstr(cause))))
      << text.substr(0, 200);
}

inline const std::string eight = "8 1 3/4 0 2/7 6 5";
inline const std::string second = "1 3 4/8 0 2/7 5 6";

}  // namespace tilepdb::test
