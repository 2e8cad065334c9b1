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
/// The most ways to cover the board with the tables' patterns that a search from the goal is
/// offered. More make the choice slower, so only an iteration of this many nodes gets the second
/// figure, from both ends. Reasoned.
inline constexpr std::size_t few_covers = 256;
inline constexpr std::size_t most_covers = 8192;
inline constexpr std::uint64_t nodes_for_all_covers = 30'000'000;
/// The time of a node apart from its reads, counted in reads. The higher it is, the more sums are
/// chosen. Timed.
inline constexpr double node_cost_in_reads = 2.5;
/// A sample keeps one node of each depth for so many of the iteration's nodes. A wider one tells
/// the two ends apart more surely. Timed.
inline constexpr std::uint64_t nodes_per_sample_width = 100'000;
inline constexpr std::size_t narrowest_sample = 64;
inline constexpr std::size_t widest_sample = 20'000;
/// A node's subtree is taken to grow by this share of an iteration's growth for each unit of its
/// least slack, and by e to this power for each unit of the mean slack above that. They decide only
/// how much samples differ from each other. Timed.
inline constexpr double subtree_growth_share = 0.7;
inline constexpr double worth_of_mean_slack = 0.7;
/// One path is judged by one view for so many of the iteration's nodes. More paths choose better
/// sums, and take longer. Timed.
inline constexpr std::uint64_t nodes_per_judged_view = 2000;
inline constexpr std::size_t fewest_samples = 50;
inline constexpr std::size_t most_samples = 4000;
/// Once the new sums have cut a sample down to this share, the tree is sampled anew. Timed.
inline constexpr double least_share_of_sample = 0.4;
/// After each sample, one sum in so many stays on offer, but at least the second figure. Timed.
inline constexpr std::size_t narrowing = 2;
inline constexpr std::size_t fewest_on_offer = 200;
/// An end whose tree takes this many times as long as the other's is given up. Timed.
inline constexpr double hopeless_lead = 3;

/// Walking distance is tried only where a guess at it, by a beam of this width, is this far above
/// the tables' estimate. On random boards it is seldom above at all, and does not pay. Timed.
inline constexpr std::size_t census_beam_width = 48;
inline constexpr int least_walking_lead = 6;
/// The guess takes about a hundredth as long as so many nodes: up to 4x4, and above. Timed.
inline constexpr double nodes_for_small_guess = 2e6;
inline constexpr double nodes_for_large_guess = 3e7;
/// Building a table takes about as long as so many nodes for each census, and reading it from the
/// cache the second figure. A smaller table than the third is not worth a file. Timed.
inline constexpr double nodes_per_census = 6;
inline constexpr double nodes_per_stored_census = 0.3;
inline constexpr std::uint32_t most_censuses_in_memory = 1'000'000;
/// A search with less time than this left does not wait for a large table. Reasoned.
inline constexpr double fewest_seconds_to_build = 120;
/// What walking distance adds to the time of a node, counted in reads. Timed.
inline constexpr double walk_cost_in_reads = 5;
/// It is judged beside one sum, and more sums would prune much of what it does. So it must cut the
/// time to this share. Timed.
inline constexpr double most_time_with_walks = 0.7;

/// With a solution in hand, the search leaps over at most this many iterations to the one that
/// proves it. Each one before that would save a seventh as much. Reasoned.
inline constexpr int longest_leap = 2;
/// A smaller iteration is over before a good solution can be found. Timed.
inline constexpr std::uint64_t fewest_nodes_to_leap_to = 200'000'000;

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
