#pragma once

#include <cstddef>
#include <cstdint>

// The constants that tune IDA* with pattern databases: the batches here, and the iterations of
// optimal/. None can make an answer wrong. Each is marked with how it was found:
//
//   timed     by comparing times on generated boards, with tools/scripts/benchmark
//   reasoned  from the cost that its comment names, with no search for the best value
//
// Changing one may change the node count that tests/solver pins.
namespace tilepdb::detail::tuning {

// Batches. Large ones are the fastest for each node, but a small search ends sooner if it goes deep
// at once. So a batch has one parent for every so many nodes expanded so far. Timed.
inline constexpr std::uint64_t depth_first_fewest_parents = 32;
inline constexpr std::uint64_t depth_first_nodes_per_parent = 64;
inline constexpr std::uint64_t best_first_fewest_parents = 24;
inline constexpr std::uint64_t best_first_nodes_per_parent = 96;

/// A small iteration takes its most promising nodes first. A larger one would fill the queue at
/// once, and gains more from a scout. Timed.
inline constexpr std::uint64_t most_best_first_nodes = 500'000;
/// A longer queue keeps the order better, but leaves the processor's caches. Reasoned.
inline constexpr std::uint64_t best_first_bytes = 2 << 20;
/// In that order, one unit of slack is worth this many moves of depth. More favours nodes with room
/// for error, and less those near the goal. Timed.
inline constexpr int steps_per_slack = 7;
inline constexpr int runs_per_slack = 3;

/// A smaller table gains too little from huge pages to repay its copy. Reasoned.
inline constexpr std::uint64_t smallest_worth_copying = 4 << 20;
/// A copy cannot be interrupted, so this bounds how late a stop is noticed. Reasoned.
inline constexpr std::uint64_t largest_to_copy = std::uint64_t{1} << 30;

/// Until a search is large enough to choose its sums, it uses this many. More prune more, and cost
/// more reads for each node. Timed.
inline constexpr std::size_t opening_sums = 6;
/// Choosing takes about as long as this many nodes for each view on offer, so a smaller iteration
/// would not repay it. Timed.
inline constexpr std::uint64_t nodes_to_choose_per_view = 2000;
inline constexpr std::uint64_t fewest_nodes_to_choose = 200'000;
/// An iteration this much larger affords better samples, so the choice is made again. Reasoned.
inline constexpr std::uint64_t growth_to_choose_again = 60;
/// The most sums to offer a search from the goal. More make the choice slower. Reasoned.
inline constexpr std::size_t most_covers = 256;
/// The time of a node apart from its reads, counted in reads. The higher it is, the more sums are
/// chosen. Timed.
inline constexpr double node_cost_in_reads = 4;
/// The sampled tree has one node, and one sample, for so many of the iteration's nodes. More effort
/// gained 6% at most. Timed.
inline constexpr std::uint64_t nodes_per_survey_node = 1000;
inline constexpr std::uint64_t fewest_survey_nodes = 4000;
inline constexpr std::uint64_t most_survey_nodes = 2'000'000;
inline constexpr std::uint64_t nodes_per_sample = 200'000;
inline constexpr std::size_t fewest_samples = 50;
inline constexpr std::size_t most_samples = 2000;

/// A scout runs at full width for about 40 moves, so this adds half a percent to an iteration's
/// nodes. A wider one spares more last iterations, but is no faster in all. Timed.
inline constexpr std::uint64_t nodes_per_scout_width = 8000;
/// A narrower scout hardly ever finds a solution. Reasoned.
inline constexpr std::uint64_t narrowest_scout = 8;
/// A scout picks each depth's nodes on one thread, so more threads gain little. Reasoned.
inline constexpr int most_scout_threads = 8;
/// Every core may be scouting for a board of its own, so a scout's memory is capped. Reasoned.
inline constexpr std::uint64_t most_scout_bytes = 192 << 20;

/// Smaller subtrees share out more evenly, and take longer to list. An iteration below this size is
/// not worth a second thread. Timed.
inline constexpr std::uint64_t nodes_per_subtree = 35'000;
inline constexpr std::uint64_t most_subtrees = 1 << 15;
/// A thread reports after about a millisecond: soon enough for a stop, and rarely enough for 64
/// threads to share one lock. Reasoned.
inline constexpr std::uint64_t nodes_per_turn = 8192;

}  // namespace tilepdb::detail::tuning
