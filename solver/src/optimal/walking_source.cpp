#include "optimal/walking_source.hpp"

#include <fmt/format.h>

#include <fstream>
#include <unordered_set>

#include "batch/tuning.hpp"
#include "beam/beam.hpp"
#include "cache/cache_folder.hpp"
#include "disk/atomic_file.hpp"
#include "file/checksum.hpp"
#include "machine/resources.hpp"
#include "text/figures.hpp"
#include "tilepdb/cache.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

/// Censuses, ordered by the squares of their tiles' distances from home.
class CensusSpace {
 public:
  struct Node {
    std::int32_t cost;
    Census census;
  };

  explicit CensusSpace(CensusShape shape) : index_(shape) {}

  Node node_of(const Census& census) const noexcept {
    int cost = 0;
    for (int line = 0; line < index_.shape().lines; ++line) {
      for (int home = 0, code = census[line]; code > 0; ++home, code /= 6)
        cost += code % 6 * std::abs(line - home) * (std::abs(line - home) + 2);
    }
    return {cost, census};
  }

  void begin_depth() {}
  void expand(std::size_t /*part*/, std::span<const Node> beam, std::size_t first,
              std::size_t count, std::vector<Node>& children) {
    for (const Node& parent : beam.subspan(first, count)) {
      index_.for_each_move(parent.census, [&](const Census& next, int /*line*/, int /*home*/) {
        if (seen_.insert(index_.pack(next)).second) children.push_back(node_of(next));
      });
    }
  }

 private:
  CensusIndex index_;
  std::unordered_set<std::uint32_t> seen_;
};

// A file is the magic number, the checksum of the entries and the entries, all little-endian.
// Its name has its shape and the format's version.
constexpr std::uint64_t walking_magic = 0x1a0a0d4457505489;

std::filesystem::path path_of(CensusShape shape) {
  return cache_folder() / walking_subfolder /
         fmt::format("{}-lines-of-{}-blank-{}-v1{}", shape.lines, shape.cells_per_line,
                     shape.blank_line, walking_suffix);
}

/// It is read, not mapped, so it has huge pages and cannot change. Null if it is missing or
/// damaged.
std::shared_ptr<const WalkingTable> read_table(const std::filesystem::path& path,
                                               const CensusIndex& index) {
  std::ifstream file(path, std::ios::binary);
  std::array<std::uint64_t, 2> head{};
  if (!file.read(reinterpret_cast<char*>(head.data()), sizeof head) || head[0] != walking_magic)
    return nullptr;
  HugeBuffer entries(index.count() * sizeof(WalkingTable::Entry));
  if (!file.read(reinterpret_cast<char*>(entries.data()), std::ssize(entries.bytes())) ||
      checksum(entries.bytes()) != head[1])
    return nullptr;
  return std::make_shared<const WalkingTable>(index, std::move(entries));
}

void write_table(const std::filesystem::path& path, const WalkingTable& table) {
  const std::array<std::uint64_t, 2> head{walking_magic, checksum(table.bytes())};
  AtomicFile file(path);
  file.write(0, std::as_bytes(std::span(head)));
  file.write(sizeof head, table.bytes());
  file.commit();
}

std::shared_ptr<const WalkingTable> cached_table(const CensusIndex& index,
                                                 const WalkingSource::Offer& offer) {
  const JobControl& control = *offer.cache;
  const auto notify = [&](const std::string& notice) {
    if (control.on_notice) control.on_notice(notice);
  };
  const std::uint64_t bytes = index.count() * sizeof(WalkingTable::Entry);
  const std::filesystem::path path = path_of(index.shape());
  if (2 * bytes > memory_for_nodes()) return nullptr;
  if (auto table = read_table(path, index)) return table;
  if (offer.nodes < tuning::nodes_per_census * index.count() || !offer.may_wait ||
      2 * WalkingTable::bytes_to_build(index) > memory_for_nodes())
    return nullptr;

  // The search's own limits end the wait for another process.
  const CacheLock lock(path, {.on_progress = [&](const Progress&) { offer.tick(); }});
  if (auto table = read_table(path, index)) return table;
  notify(fmt::format(
      "this board is a deep one: building a table of walking distances ({}), once, in {}",
      readable_bytes(bytes), path.string()));
  auto table = WalkingTable::build(index, offer.threads, [&](double /*done*/) { offer.tick(); });
  try {
    write_table(path, *table);
  } catch (const Error& error) {
    notify(fmt::format("{}\nThe table will last for this run only.", error.what()));
  }
  return table;
}

}  // namespace

int guess_walking_distance(const std::array<AxisReader, 2>& readers, const Cell* homes,
                           Cell blank) {
  int total = 0;
  for (const AxisReader& reader : readers) {
    const AxisReader::Reading reading = reader.read(homes, blank);
    CensusSpace space(reader.shape());
    Beam beam(space, space.node_of(reading.census), 1);
    const auto is_open = [&] {
      return std::ranges::min(beam.nodes(), {}, &CensusSpace::Node::cost).cost > 0;
    };
    for (; !beam.nodes().empty() && is_open(); ++total)
      beam.advance(tuning::census_beam_width, [] {});
    // The first escape is usually free.
    total += 2 * std::max(std::ranges::max(reading.escapes) - 1, 0);
  }
  return total;
}

std::shared_ptr<const WalkingTable> WalkingSource::table(CensusShape shape, const Offer& offer) {
  std::unique_lock lock(mutex_, std::defer_lock);
  // ThreadSanitizer knows only the system clock's timed lock.
  while (!lock.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(20)))
    offer.tick();
  std::shared_ptr<const WalkingTable>& table = tables_[shape];
  if (table) return table;
  CensusIndex index(shape);
  if (index.count() <= tuning::most_censuses_in_memory) {
    if (offer.nodes >= tuning::nodes_per_census * index.count())
      table = WalkingTable::build(std::move(index), 1, [&](double /*done*/) { offer.tick(); });
  } else if (offer.cache != nullptr &&
             offer.nodes >= tuning::nodes_per_stored_census * index.count()) {
    try {
      table = cached_table(index, offer);
    } catch (const InputError&) {
      // There is no cache that can be written, so the search does without.
    }
  }
  return table;
}

}  // namespace tilepdb::detail
