#include "file/database_file.hpp"

#include <fmt/format.h>

#include <atomic>

#include "file/checksum.hpp"
#include "file/file_errors.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"

namespace tilepdb::detail {
namespace {

std::string name_of_part(const Description& description, std::uint64_t offset) {
  std::size_t tables = 0;
  for (const Section& section : description.sections) {
    if (section.type == SectionType::table) ++tables;
    if (offset < section.offset) break;
    if (offset >= section.end()) continue;
    switch (section.type) {
      case SectionType::table:
        return fmt::format("table {} (tiles {})", tables,
                           joined(description.info.tables[tables - 1].tiles, ","));
      case SectionType::cohort_index:
        return "a cohort index";
      case SectionType::automaton:
      case SectionType::strict_automaton:
        return "a move automaton";
      case SectionType::checksums:
        return "the list of checksums";
    }
    return "an optional section";
  }
  return "the padding";
}

void verify_padding(const DatabaseFile& file) {
  std::uint64_t end = file.description().head_bytes;
  for (const Section& section : file.description().sections) {
    const Bytes padding = file.bytes().subspan(end, section.offset - end);
    if (std::ranges::any_of(padding, [](std::byte byte) { return byte != std::byte{0}; })) {
      throw damage_in(file, padding, "it is not zero");
    }
    end = section.end();
  }
}

std::vector<Bytes> checksummed_chunks(const DatabaseFile& file) {
  std::vector<Bytes> chunks;
  for (const Section& section : file.description().sections) {
    if (section.type == SectionType::checksums) continue;
    for (Bytes left = file.bytes(section); !left.empty();
         left = left.subspan(chunks.back().size())) {
      chunks.push_back(left.first(std::min<std::uint64_t>(left.size(), chunk_bytes)));
    }
  }
  return chunks;
}

}  // namespace

DamagedDatabase damage_in(const DatabaseFile& file, Bytes range, std::string_view detail) {
  const auto offset = static_cast<std::uint64_t>(range.data() - file.bytes().data());
  return {
      file.name(),
      fmt::format("is damaged in {}, bytes {} to {}: {}", name_of_part(file.description(), offset),
                  with_commas(offset), with_commas(offset + range.size() - 1), detail),
      file.description().info.spec};
}

void verify_checksums(const DatabaseFile& file, const JobControl& control) {
  constexpr std::string_view mismatch = "the checksum does not match";
  const Bytes expected = file.bytes(file.description().sections.back());
  if (checksum(expected) != file.description().checksums_hash) {
    throw damage_in(file, expected, mismatch);
  }
  verify_padding(file);

  const std::vector<Bytes> chunks = checksummed_chunks(file);
  std::vector<std::uint8_t> damaged(chunks.size());
  parallel_for(chunks.size(), thread_count(control.threads), [&](std::size_t chunk, int worker) {
    damaged[chunk] =
        checksum(chunks[chunk]) != load_little<std::uint64_t>(&expected[chunk * 8]) ? 1 : 0;
    file.content().done_with(chunks[chunk]);
    if (control.stop.stop_requested()) throw LimitError("stopped while checking " + file.name());
    if (worker == 0 && control.on_progress) {
      control.on_progress(
          {"checking", static_cast<double>(chunk) / static_cast<double>(chunks.size())});
    }
  });
  if (const auto first = std::ranges::find(damaged, 1); first != damaged.end()) {
    const auto others = std::count(first + 1, damaged.end(), 1);
    throw damage_in(file, chunks[first - damaged.begin()],
                    others == 0 ? std::string(mismatch)
                                : fmt::format("{}, nor do {} later ones", mismatch, others));
  }
  if (control.on_progress) control.on_progress({"checking", 1});
}

}  // namespace tilepdb::detail
