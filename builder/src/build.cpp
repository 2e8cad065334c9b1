#include "tilepdb/build.hpp"

#include <future>
#include <utility>

#include "archive/job_meter.hpp"
#include "archive/write_frames.hpp"
#include "automaton/learn.hpp"
#include "build_checkpoint.hpp"
#include "output/database_writer.hpp"
#include "output/table_encoder.hpp"
#include "plan/plan.hpp"
#include "shared_build.hpp"
#include "table_series.hpp"
#include "tilepdb/archive.hpp"

namespace tilepdb {
namespace detail {
namespace {

class Build {
 public:
  Build(const Plan& plan, AtomicFile* file, const BuildOptions& options, Ranks& ranks,
        std::filesystem::path scratch)
      : plan_(plan),
        ranks_(ranks),
        scratch_(std::move(scratch)),
        contents_(plan.contents),
        series_(plan, options.control, "building", ranks) {
    if (file != nullptr) writer_.emplace(*file, contents_, series_.threads());
    if (!options.checkpoint.empty())
      checkpoint_.emplace(plan, options, ranks, writer_ ? &*writer_ : nullptr);
  }

  void run() {
    int indexed_tiles = 0;
    for (const std::size_t table : series_.order()) {
      const int tiles = contents_.tables[table].tiles();
      if (writer_ && !contents_.indexed_sizes().empty() &&
          std::exchange(indexed_tiles, tiles) != tiles) {
        writer_->write(writer_->index_section(tiles), series_.graph_for(table).index());
      }
      if (auto histogram = checkpoint_ ? checkpoint_->restore_finished(table) : std::nullopt) {
        contents_.tables[table].histogram = std::move(*histogram);
        series_.skip(table);
      } else if (plan_.needs[table].streamed) {
        build_in_file(table);
      } else {
        build_in_memory(table);
      }
    }
    if (!writer_) return;
    const Automata automata = automata_.get();
    writer_->finish(contents_, automata.first, automata.second);
  }

 private:
  using Automata = std::pair<std::vector<std::byte>, std::vector<std::byte>>;

  bool is_alone() const noexcept { return ranks_.count() == 1; }

  SpreadBytes values_of(std::size_t table) {
    const CohortShares& shares = series_.shares_for(table);
    return {ranks_, contents_.classic ? shares.sets : shares.cohorts,
            contents_.table_bytes(contents_.tables[table]) / contents_.tables[table].cohorts};
  }

  void search(std::size_t table, const SpreadBytes& values) {
    const TableEncoder encoder(contents_, contents_.tables[table]);
    const auto store = [&](int distance, std::span<const FreshRun> runs) {
      if (!encoder.fits(distance, runs)) throw encoder.overflow_error();
      if (!encoder.leaves_a_mark(distance)) return;
      const TableEncoder::Extent extent = encoder.extent(runs);
      values.update(extent.offset, extent.bytes,
                    [&](std::byte* bytes) { encoder.write(distance, runs, bytes); });
    };
    std::vector<std::uint64_t>& histogram = contents_.tables[table].histogram;
    if (checkpoint_) {
      histogram = series_.search(table, store, [&](TableSearch& under_way) {
        checkpoint_->before_level(under_way, values);
      });
      checkpoint_->note_finished(table, histogram);
    } else {
      histogram = series_.search(table, store);
    }
    if (writer_ && !automata_.valid()) start_learning();
  }

  void build_in_memory(std::size_t table) {
    SpreadBytes values = values_of(table);
    const HugeBuffer memory(values.own_bytes());
    values.keep_in(memory.data());
    search(table, values);
    if (!is_alone()) return gather(table, values);
    writer_->write(writer_->table_section(table), memory.bytes());
  }

  // Ranks never write to one file, as network file systems may mix up writes to one page.
  void build_in_file(std::size_t table) {
    SpreadBytes values = values_of(table);
    if (is_alone()) {
      values.keep_in(writer_->file(), writer_->section(writer_->table_section(table)).offset);
      search(table, values);
      return writer_->read_back(writer_->table_section(table));
    }
    AtomicFile never_committed(scratch_);
    never_committed.require_space(values.own_bytes());
    never_committed.resize(values.own_bytes());
    values.keep_in(never_committed, 0);
    search(table, values);
    gather(table, values);
  }

  void gather(std::size_t table, const SpreadBytes& values) {
    values.gather([&](std::uint64_t offset, Bytes piece) {
      writer_->write(writer_->table_section(table), piece, offset);
    });
  }

  // Learning takes one thread, so it starts when writing the first table leaves the others idle.
  void start_learning() {
    // With both policies, it is deferred if the system allows no more threads.
    const std::launch soon = std::launch::async | std::launch::deferred;
    automata_ = std::async(series_.threads() > 1 ? soon : std::launch::deferred, [this] {
      const Size size = plan_.contents.goal.size();
      return Automata(learn_automaton(size, plan_.automaton_depth, Redundancy::shorter_or_earlier),
                      learn_automaton(size, plan_.strict_automaton_depth, Redundancy::shorter));
    });
  }

  const Plan& plan_;
  Ranks& ranks_;
  /// Ranks keep the values that do not fit in their memory beside this file.
  std::filesystem::path scratch_;
  Contents contents_;
  TableSeries series_;
  /// Only on the root.
  std::optional<DatabaseWriter> writer_;
  std::optional<BuildCheckpoint> checkpoint_;
  std::future<Automata> automata_;
};

/// Only the root has a `file`.
void run_build(const Spec& spec, AtomicFile* file, const BuildOptions& options, Ranks& ranks,
               const std::filesystem::path& scratch) {
  const Plan plan = make_plan(choose_tables(spec), options, ranks.count());
  if (const auto how = disagreement(ranks, build_identity(plan.contents)))
    throw InputError(*how + ". Give every rank the same settings, and name the patterns",
                     {{"preset"}, {"pattern"}});
  plan.require_room(plan.summary.memory_bytes);
  if (file != nullptr) file->require_space(plan.summary.file_bytes);
  Build(plan, file, options, ranks, scratch).run();
}

void run_packed_build(const Spec& spec, AtomicFile& packed, const BuildOptions& options,
                      Ranks& ranks) {
  constexpr double building_share = 0.7;
  // Never committed. It shares the target's disk, as a temporary folder is often too small.
  AtomicFile plain(packed.name());
  BuildOptions building = options;
  building.control = stage_of(options.control, 0, building_share);
  run_build(spec, &plain, building, ranks, packed.name());
  write_frames(FileBytes::stream(plain.staged_path(), packed.name()), packed,
               {.control = stage_of(options.control, building_share, 1)});
}

}  // namespace

BuildPlan plan_shared_build(const Spec& spec, const BuildOptions& options, int ranks) {
  return make_plan(choose_tables(spec), options, ranks).summary;
}

void build_into(const Spec& spec, AtomicFile& file, const BuildOptions& options) {
  run_build(spec, &file, options, lone_rank(), {});
}

void shared_build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options,
                  Ranks& ranks, bool packs) {
  namespace fs = std::filesystem;
  if (!ranks.is_root()) return run_build(spec, nullptr, options, ranks, path);
  AtomicFile file(path);
  const fs::path& checkpoint = options.checkpoint;
  // Whatever is wrong with the checkpoint's path shows when it is opened.
  std::error_code ignored;
  if (!checkpoint.empty() && fs::weakly_canonical(fs::absolute(checkpoint), ignored) ==
                                 fs::weakly_canonical(fs::absolute(path))) {
    throw InputError("the checkpoint and the database are one file. Give each its own name");
  }
  if (packs) {
    run_packed_build(spec, file, options, ranks);
  } else {
    run_build(spec, &file, options, ranks, path);
  }
  file.commit();
  // A save went through any link, so the link's target is what takes up the room.
  if (!checkpoint.empty()) fs::remove(fs::canonical(checkpoint, ignored), ignored);
}

}  // namespace detail

void build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options) {
  detail::shared_build(spec, path, options, detail::lone_rank(), false);
}

void build_packed(const Spec& spec, const std::filesystem::path& path,
                  const BuildOptions& options) {
  detail::shared_build(spec, path, options, detail::lone_rank(), true);
}

}  // namespace tilepdb
