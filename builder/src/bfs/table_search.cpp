#include "builder/src/bfs/table_search.hpp"

#include <atomic>
#include <utility>

#include "runtime/src/system/parallel.hpp"
#include "tilepdb/error.hpp"

namespace tilepdb::detail {
namespace {

constexpr std::size_t most_sources = std::size_t{4} * max_pattern_tiles;

std::uint64_t reachable_per_cohort(const Cohorts& cohorts) {
  std::uint64_t orders = 1;
  for (int tile = 2; tile <= cohorts.tiles(); ++tile) orders *= tile;
  return cohorts.tiles() < cohorts.grid().size().cells() - 2 ? orders : orders / 2;
}

}  // namespace

TableSearch::TableSearch(const CohortGraph& graph, const Placement& goal, bool classic, int threads,
                         FreshSink sink)
    : graph_(graph),
      classic_(classic),
      sink_(std::move(sink)),
      workers_(threads),
      reached_(sizeof(Word) * graph.count() * graph.blocks()),
      entries_per_cohort_(reachable_per_cohort(graph.cohorts())),
      missing_(graph.count(), entries_per_cohort_),
      changed_(graph.count()) {
  divide_work();
  reach_goal(goal);
}

// Units are small enough to share evenly and stay in the cache, and large enough to write well.
void TableSearch::divide_work() {
  const std::uint32_t blocks = graph_.blocks();
  const auto unit_words = static_cast<std::uint32_t>(
      std::clamp<std::uint64_t>(std::uint64_t{graph_.count()} * blocks / 2048, 2048, 32768));
  for (Cohort first = 0, end = 0; first < graph_.count(); first = end) {
    end = first + std::clamp(unit_words / blocks, 1U, graph_.count() - first);
    while (classic_ && end < graph_.count() && graph_.occupied(end) == graph_.occupied(end - 1))
      ++end;
    for (std::uint32_t block = 0; block < blocks; block += unit_words) {
      units_.push_back({first, end, block, std::min(unit_words, blocks - block)});
    }
  }
}

void TableSearch::reach_goal(const Placement& goal) {
  const Cohort cohort = graph_.cohorts().find(goal.occupied(), goal.blank);
  goal_colour_ = graph_.colour(cohort);
  reached(cohort)->low = 1;
  --missing_[cohort];
  changed_[cohort] = 1;
  histogram_ = {1};
  sink_(0, std::array{FreshRun{goal.occupied(), first_stored_word(cohort), {reached(cohort), 1}}});
}

bool TableSearch::advance(const std::stop_token& stop) {
  parallel_for(units_.size(), static_cast<int>(workers_.size()), [&](std::size_t unit, int worker) {
    if (stop.stop_requested()) throw LimitError("stopped before the tables were finished");
    search_unit(units_[unit], workers_[worker]);
  });
  std::uint64_t reached = 0;
  std::uint64_t reported = 0;
  for (Worker& worker : workers_) {
    reached += std::exchange(worker.reached, 0);
    reported += std::exchange(worker.reported, 0);
  }
  histogram_.push_back(reported);
  return reached != 0;
}

void TableSearch::search_unit(const Unit& unit, Worker& worker) {
  const auto level = static_cast<int>(histogram_.size());
  const int colour = (goal_colour_ + level) % 2;
  worker.fresh.resize(std::max(worker.fresh.size(),
                               std::size_t{unit.end_cohort - unit.first_cohort} * unit.blocks));
  worker.runs.clear();
  Word* fresh = worker.fresh.data();
  for (Cohort cohort = unit.first_cohort; cohort < unit.end_cohort; ++cohort) {
    // Units that divide a cohort's blocks share its counters.
    const std::atomic_ref missing(missing_[cohort]);
    if (graph_.colour(cohort) != colour || missing.load(std::memory_order_relaxed) == 0) continue;
    const std::uint64_t count = gather_cohort(cohort, unit, fresh);
    if (count == 0) continue;
    if (unit.blocks == graph_.blocks()) {
      missing_[cohort] -= count;
    } else {
      missing.fetch_sub(count, std::memory_order_relaxed);
    }
    std::atomic_ref(changed_[cohort])
        .store(static_cast<std::uint16_t>(level + 1), std::memory_order_relaxed);
    worker.reached += count;
    worker.reported += classic_ ? drop_reached_elsewhere(cohort, unit, fresh) : count;
    worker.runs.push_back({graph_.occupied(cohort),
                           first_stored_word(cohort) + unit.first_block,
                           {fresh, unit.blocks}});
    fresh += unit.blocks;
  }
  if (!worker.runs.empty()) sink_(level, worker.runs);
}

std::uint64_t TableSearch::gather_cohort(Cohort cohort, const Unit& unit, Word* fresh) {
  // Straight sources grow down from the middle and shifted ones up, so they end up in order.
  std::array<Source, 2 * most_sources + 1> sources;  // NOLINT(*-member-init): a hot loop.
  std::size_t first = most_sources;
  std::size_t end = most_sources;
  const std::size_t level = histogram_.size();
  graph_.for_each_move(cohort, [&](Cohort neighbour, const BlockStep* steps) {
    if (changed_[neighbour] != level) return;
    if (steps == nullptr) {
      sources[--first] = {reached(neighbour) + unit.first_block, nullptr};
    } else {
      sources[end++] = {reached(neighbour), steps + unit.first_block};
    }
  });
  if (first == end) return 0;
  return gather_({&sources[first], end - first}, {reached(cohort) + unit.first_block, unit.blocks},
                 fresh);
}

std::uint64_t TableSearch::drop_reached_elsewhere(Cohort cohort, const Unit& unit,
                                                  Word* fresh) const {
  const CellSet occupied = graph_.occupied(cohort);
  Cohort region = cohort;
  while (region > unit.first_cohort && graph_.occupied(region - 1) == occupied) --region;
  for (; region < unit.end_cohort && graph_.occupied(region) == occupied; ++region) {
    const Word* other = reached(region) + unit.first_block;
    for (std::uint32_t block = 0; region != cohort && block < unit.blocks; ++block) {
      fresh[block] = {fresh[block].low & ~other[block].low, fresh[block].high & ~other[block].high};
    }
  }
  std::uint64_t count = 0;
  for (const Word& word : std::span(fresh, unit.blocks))
    count += count_cells(word.low) + count_cells(word.high);
  return count;
}

std::vector<std::uint64_t> TableSearch::histogram() const {
  std::vector<std::uint64_t> trimmed = histogram_;
  while (trimmed.back() == 0) trimmed.pop_back();
  return trimmed;
}

// A cohort costs time from its first entry to its last, so those count as much as the entries do.
double TableSearch::progress() const noexcept {
  const std::size_t stride = missing_.size() / 4096 + 1;
  double done = 0;
  double whole = 0;
  for (std::size_t cohort = 0; cohort < missing_.size(); cohort += stride) {
    const double share =
        1 - static_cast<double>(missing_[cohort]) / static_cast<double>(entries_per_cohort_);
    done += share + (share > 0 ? 1 : 0) + (missing_[cohort] == 0 ? 1 : 0);
    whole += 3;
  }
  return done / whole;
}

}  // namespace tilepdb::detail
