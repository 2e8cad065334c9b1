#include "file/file_errors.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tilepdb/database.hpp"

namespace tilepdb {

struct DamagedDatabase::File {
  std::filesystem::path path;
  Spec spec;
};

DamagedDatabase::DamagedDatabase(const std::filesystem::path& path, std::string_view problem,
                                 const Spec& spec)
    : DatabaseError(detail::unusable_file(path.native(), problem)),
      file_(std::make_shared<File>(File{path, spec})) {}

const std::filesystem::path& DamagedDatabase::path() const noexcept { return file_->path; }

const Spec& DamagedDatabase::spec() const noexcept { return file_->spec; }

}  // namespace tilepdb

namespace tilepdb::detail {

DatabaseError unusable_file(std::string_view name, std::string_view problem) {
  return {fmt::format("{} {}. Copy it again, or rebuild it", name, problem), {build_remedy()}};
}

bool starts_like_zstd(Bytes start) noexcept {
  if (start.size() < sizeof(std::uint32_t)) return false;
  const auto magic = load_little<std::uint32_t>(start.data());
  return magic == 0xfd2fb528 || (magic & ~0xfU) == 0x184d2a50;
}

DatabaseError not_a_database(std::string_view name, Bytes start) {
  if (start.empty()) return unusable_file(name, "is empty");
  std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
  const auto instead = [&](std::string_view what) {
    return DatabaseError{fmt::format("{} is {}", name, what)};
  };
  if (starts_like_zstd(start)) {
    return {fmt::format("{} is packed with zstd. Unpack it first", name),
            {{"", std::string(name), Remedy::Action::unpack}}};
  }
  if (text.starts_with("version https://git-lfs")) {
    return instead("a Git LFS pointer, not the database itself. Fetch that with git lfs pull");
  }
  text.remove_prefix(std::min(text.find_first_not_of("\xef\xbb\xbf \t\r\n"), text.size()));
  if (text.starts_with('<')) {
    return instead("an HTML page, not a database. Download it again from the file's direct link");
  }
  return unusable_file(name, "is not a tilepdb database, or its first bytes are damaged");
}

}  // namespace tilepdb::detail
