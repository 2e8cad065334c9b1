#include "build_checkpoint.hpp"

#include <fmt/format.h>

#include "file/checksum.hpp"

namespace tilepdb::detail {
namespace {

/// Calls `visit(offset, piece)` with room for each piece of `section`.
template <typename Visit>
void for_each_piece_of(const Section& section, Visit visit) {
  std::vector<std::byte> piece;
  for (std::uint64_t offset = 0; offset < section.bytes; offset += piece.size()) {
    piece.resize(std::min(SpreadBytes::piece_bytes, section.bytes - offset));
    visit(offset, std::span(piece));
  }
}

}  // namespace

JobIdentity build_identity(const Contents& contents) {
  Message whole;
  append_contents(whole, contents);
  return {
      {"program", "pdb-build"},
      {"database format", std::to_string(format_version_for(contents.metric))},
      {"size", to_string(contents.goal.size())},
      {"goal", to_string(contents.goal)},
      {"kind", fmt::format("{}{}", contents.classic ? "classic " : "", to_string(contents.kind))},
      {"encoding", std::string(to_string(contents.encoding))},
      {"checksum of patterns", fmt::format("{:016x}", checksum(whole))}};
}

BuildCheckpoint::BuildCheckpoint(const Plan& plan, const BuildOptions& options, Ranks& ranks,
                                 DatabaseWriter* writer)
    : options_(options), ranks_(ranks), writer_(writer), identity_(build_identity(plan.contents)) {
  if (writer_ != nullptr) open(plan);
  position_ = from_message<Position>(pool(ranks_, to_message(position_)).front());
  schedule({});
}

void BuildCheckpoint::open(const Plan& plan) {
  std::uint64_t most_reached = 0;
  for (const TableNeeds& needs : plan.needs) most_reached = std::max(most_reached, needs.reached);
  AtomicFile(options_.checkpoint)
      .require_space(plan.summary.file_bytes + most_reached * ranks_.count());
  reader_ = CheckpointReader::open(options_.checkpoint, identity_);
  if (!reader_) return;
  position_ = reader_->read<Position>();
  const auto has_goal = [](const auto& levels) { return !levels.empty() && levels[0] == 1; };
  if (position_.finished.size() >= plan.contents.tables.size() || !has_goal(position_.levels) ||
      !std::ranges::all_of(position_.finished, has_goal)) {
    throw reader_->damage("its levels do not fit this build");
  }
  if (options_.control.on_notice) {
    options_.control.on_notice(fmt::format("going on from level {} of table {}",
                                           position_.levels.size() - 1,
                                           position_.finished.size() + 1));
  }
}

std::optional<std::vector<std::uint64_t>> BuildCheckpoint::restore_finished(std::size_t table) {
  if (finished_tables_.size() == position_.finished.size()) return std::nullopt;
  if (writer_ != nullptr) {
    const std::size_t section = writer_->table_section(table);
    for_each_piece_of(writer_->section(section),
                      [&](std::uint64_t offset, std::span<std::byte> piece) {
                        reader_->read(piece);
                        writer_->write(section, piece, offset);
                      });
  }
  finished_tables_.push_back(table);
  return position_.finished[finished_tables_.size() - 1];
}

void BuildCheckpoint::note_finished(std::size_t table,
                                    const std::vector<std::uint64_t>& histogram) {
  finished_tables_.push_back(table);
  position_.finished.push_back(histogram);
}

void BuildCheckpoint::before_level(TableSearch& search, const SpreadBytes& values) {
  if (!position_.levels.empty()) {
    const auto fill = [&](std::span<std::byte> piece) { reader_->read(piece); };
    search.reached_bits().scatter(fill);
    values.scatter(fill);
    search.resume(std::exchange(position_.levels, {}));
    reader_.reset();
    return schedule({});
  }
  const bool is_stopped = sum_over(ranks_, options_.control.stop.stop_requested() ? 1 : 0) > 0;
  const bool is_due = sum_over(ranks_, Clock::now() >= next_save_ ? 1 : 0) > 0;
  if (is_stopped || is_due) save(search, values);
  if (!is_stopped) return;
  throw LimitError(fmt::format(
      "stopped after level {} of table {}, which is saved in {}. Repeat the command to go on",
      search.levels().size() - 1, finished_tables_.size() + 1, options_.checkpoint.string()));
}

void BuildCheckpoint::save(const TableSearch& search, const SpreadBytes& values) {
  const Clock::time_point start = Clock::now();
  std::optional<CheckpointWriter> file;
  if (writer_ != nullptr) {
    file.emplace(options_.checkpoint, identity_);
    file->append(to_message(Position{position_.finished, search.levels()}));
    for (const std::size_t table : finished_tables_) {
      const Section& section = writer_->section(writer_->table_section(table));
      for_each_piece_of(section, [&](std::uint64_t offset, std::span<std::byte> piece) {
        writer_->file().read(section.offset + offset, piece);
        file->append(piece);
      });
    }
  }
  const auto take = [&](std::uint64_t /*offset*/, Bytes piece) { file->append(piece); };
  search.reached_bits().gather(take);
  values.gather(take);
  if (file) file->commit();
  // A rank that went ahead and stopped would end the job before the root had the file in place.
  sum_over(ranks_, 0);
  schedule(Clock::now() - start);
}

// Saving a large table takes minutes, so unless told otherwise it gets a tenth of the time at most.
void BuildCheckpoint::schedule(Clock::duration last_save) {
  using Seconds = std::chrono::duration<double>;
  next_save_ = Clock::now() + options_.checkpoint_interval.value_or(
                                  std::max<Seconds>(std::chrono::minutes(1), 9 * last_save));
}

}  // namespace tilepdb::detail
