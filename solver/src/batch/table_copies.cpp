#include "batch/table_copies.hpp"

#include <algorithm>
#include <utility>

#include "batch/tuning.hpp"
#include "machine/huge_pages.hpp"
#include "machine/parallel.hpp"
#include "machine/resources.hpp"

namespace tilepdb::detail {
namespace {

HugeBuffer copy_of(Bytes values, int threads) {
  constexpr std::size_t piece = 2 << 20;
  HugeBuffer copy(values.size());
  parallel_for(
      (values.size() + piece - 1) / piece, threads, [&](std::size_t number, int /*worker*/) {
        const Bytes rest = values.subspan(number * piece);
        std::ranges::copy(rest.first(std::min(piece, rest.size())), copy.data() + number * piece);
      });
  return copy;
}

}  // namespace

void TableCopies::apply(ReadPlan& plan, std::uint64_t nodes, int threads) {
  const std::scoped_lock lock(mutex_);
  for (ReadPlan::Target& view : plan.views) {
    const Bytes values = view.table->values();
    if (values.size() < tuning::smallest_worth_copying || values.size() > tuning::largest_to_copy)
      continue;
    Entry& entry = entries_[view.table];
    entry.nodes = (is_cumulative_ ? entry.nodes : 0) + nodes;
    // Fresh memory can cost 2 ns a byte, and only some of a forecast's nodes come true.
    const bool has_earned = entry.nodes >= values.size();
    if (has_earned && !std::exchange(entry.is_settled, true) && can_gain_() &&
        !is_in_huge_pages(values.data()) &&
        copied_bytes_ + values.size() < memory_for_nodes() / 4) {
      entry.copy = copy_of(values, thread_count(threads));
      copied_bytes_ += values.size();
    }
    if (entry.copy.data() != nullptr) view.values = entry.copy.data();
  }
}

}  // namespace tilepdb::detail
