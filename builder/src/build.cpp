#include "tilepdb/build.hpp"

#include <future>
#include <utility>

#include "builder/src/automaton/learn.hpp"
#include "builder/src/bfs/table_series.hpp"
#include "builder/src/build_into.hpp"
#include "builder/src/output/database_writer.hpp"
#include "builder/src/output/table_encoder.hpp"
#include "builder/src/plan/choose_tables.hpp"

namespace tilepdb {
namespace detail {
namespace {

class Build {
 public:
  Build(const Plan& plan, AtomicFile& file, const JobControl& control)
      : plan_(plan),
        contents_(plan.contents),
        file_(file),
        series_(plan, control, "building"),
        writer_(file, contents_, series_.threads()) {}

  void run() {
    int indexed_tiles = 0;
    for (const std::size_t table : series_.order()) {
      const int tiles = contents_.tables[table].tiles();
      if (!contents_.indexed_sizes().empty() && std::exchange(indexed_tiles, tiles) != tiles) {
        writer_.write(writer_.index_section(tiles), series_.graph_for(table).index());
      }
      if (plan_.needs[table].streamed) {
        build_in_file(table);
      } else {
        build_in_memory(table);
      }
    }
    const Automata automata = automata_.get();
    writer_.finish(contents_, automata.first, automata.second);
  }

 private:
  using Automata = std::pair<std::vector<std::byte>, std::vector<std::byte>>;

  /// Calls `store(encoder, distance, runs)` for the entries that are not stored as zero.
  template <typename Store>
  void search(std::size_t table, Store store) {
    const TableEncoder encoder(contents_, contents_.tables[table]);
    contents_.tables[table].histogram =
        series_.search(table, [&](int distance, std::span<const FreshRun> runs) {
          if (!encoder.fits(distance, runs)) throw encoder.misfit();
          if (encoder.leaves_a_mark(distance)) store(encoder, distance, runs);
        });
    if (!automata_.valid()) start_learning();
  }

  void build_in_memory(std::size_t table) {
    const HugeBuffer values(plan_.needs[table].values);
    search(table, [&](const TableEncoder& encoder, int distance, std::span<const FreshRun> runs) {
      encoder.write(distance, runs, values.data() + encoder.extent(runs).offset);
    });
    writer_.write(writer_.table_section(table), values.bytes());
  }

  void build_in_file(std::size_t table) {
    const std::uint64_t start = writer_.section(writer_.table_section(table)).offset;
    search(table, [&](const TableEncoder& encoder, int distance, std::span<const FreshRun> runs) {
      const TableEncoder::Extent extent = encoder.extent(runs);
      thread_local std::vector<std::byte> values;
      values.resize(extent.bytes);
      file_.read(start + extent.offset, values);
      encoder.write(distance, runs, values.data());
      file_.write(start + extent.offset, values);
    });
    writer_.read_back(writer_.table_section(table));
  }

  // Learning takes one thread, so it starts when writing the first table leaves the others idle.
  void start_learning() {
    automata_ =
        std::async(series_.threads() > 1 ? std::launch::async : std::launch::deferred, [this] {
          const Size size = plan_.contents.goal.size();
          return Automata(
              learn_automaton(size, plan_.automaton_depth, Redundancy::shorter_or_earlier),
              learn_automaton(size, plan_.strict_automaton_depth, Redundancy::shorter));
        });
  }

  const Plan& plan_;
  Contents contents_;
  AtomicFile& file_;
  TableSeries series_;
  DatabaseWriter writer_;
  std::future<Automata> automata_;
};

}  // namespace

void build_into(const Spec& spec, AtomicFile& file, const BuildOptions& options) {
  const Plan plan = make_plan(choose_tables(spec), options);
  plan.require_room(plan.summary.memory_bytes);
  file.require_space(plan.summary.file_bytes);
  Build(plan, file, options.control).run();
}

}  // namespace detail

void build(const Spec& spec, const std::filesystem::path& path, const BuildOptions& options) {
  detail::AtomicFile file(path);
  detail::build_into(spec, file, options);
  file.commit();
}

}  // namespace tilepdb
