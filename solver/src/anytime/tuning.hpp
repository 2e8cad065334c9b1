#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

// The constants that tune the anytime search. None can make a solution or a bound wrong. The two
// scores' weights have files of their own. Each is marked with how it was found:
//
//   measured  by comparing the mean lengths of generated boards within one budget
//   reasoned  from the cost that its comment names, with no search for the best value
namespace tilepdb::detail::tuning {

// Which score guides the beam.

/// On a longer board the learned score tends to leave one tile far behind. Measured.
inline constexpr int longest_learned_side = 11;
/// The learned score solves the last rows and columns of a larger board anew, up to this many. It
/// is better than the line score there, and slower. Measured.
inline constexpr int ending_side = 8;
/// The ending's share of the beams' time is this, times its share of the cells to this power. More
/// shortens the ending, and leaves the lines longer. Measured.
inline constexpr double ending_share = 0.85;
inline constexpr double ending_exponent = 1.4;
/// A board with fewer steps of estimate than this for each cell may be better solved as a whole
/// than by lines, so both are tried, at half the width. Measured.
inline constexpr int near_steps_per_cell = 2;

// The widths of the beams.

/// Each beam is this much wider than the one before, so all but the last take a tenth of the time.
/// A smaller step has a good solution sooner, and a worse one at the end. Reasoned.
inline constexpr double beam_growth = 10;
/// A narrower beam loses its way so often that it takes longer. Measured.
inline constexpr double narrowest_learned_beam = 8;
inline constexpr double narrowest_line_beam = 32;
/// Beyond this, several line beams gain as much as one wider beam. Measured.
inline constexpr std::uint64_t widest_line_beam = 1 << 19;
/// The last beam may be this much wider than planned, to use the time that the plan underrated.
/// More only takes memory. Reasoned.
inline constexpr double room_to_grow = 2;
/// The learned beam's width at either end, against its mean. Near the start most moves are good,
/// and near the goal the score is sure, so width pays most halfway. Measured.
inline constexpr double width_at_the_ends = 0.25;
/// A learned beam that is late, as on a busy machine, may pass the budget by this share rather than
/// be thrown away. Reasoned.
inline constexpr double grace = 0.03;
/// Unasked, a thread takes no more memory than a minute's search needs. Reasoned.
inline constexpr std::uint64_t usual_bytes_per_thread = 1 << 30;

// The line beam.

/// After this many depths in which the line has come no nearer, its unplaced tiles weigh more.
/// Sooner spoils the other tiles, and later wastes moves. Measured.
inline constexpr int patience = 18;
/// Beams of these widths finish a region of 4x4, or 5x5, better as a whole than by lines. Measured.
inline constexpr std::size_t width_for_4x4 = 64;
inline constexpr std::size_t width_for_5x5 = 2000;

// Stretches of the solution.

/// Under the line score, the beams over the whole board end after this share of the budget, and
/// stretches have the rest. Measured.
inline constexpr double line_beams_share = 0.85;
/// Stretches count single steps, so with runs only the proof is left to share with. Reasoned.
inline constexpr double line_beams_share_with_runs = 0.97;
/// With databases the lower bound rises fast enough to deserve more. Reasoned.
inline constexpr double line_beams_share_with_tables = 0.75;
inline constexpr double stretches_share_with_tables = 0.9;
/// The line score's stretches. Shorter ones are seldom wasteful, and it seldom finds the far end of
/// a longer one. Measured.
inline constexpr std::array<std::size_t, 3> stretch_lengths{56, 36, 80};
/// Each pass over them is this much wider. Many narrow passes, which cut in different places, gain
/// more than a few wide ones. Measured.
inline constexpr double stretch_growth = 1.3;
/// Under the learned score, a stretch below this share of the solution is optimal already.
/// Measured.
inline constexpr double shortest_stretch_share = 0.35;

// The proof.

/// With databases, IDA* solves most boards of up to this many cells in this many nodes, which is
/// sooner than a beam could begin. Measured.
inline constexpr int most_cells_to_prove_first = 16;
inline constexpr double first_proof_nodes = 200'000;
inline constexpr double first_proof_share = 0.5;
/// On a larger board, only one that is near its goal gets a try, and a short one. An easy board
/// then costs what it would without a budget. Measured.
inline constexpr double easy_proof_nodes = 5000;
inline constexpr double easy_proof_share = 0.1;
/// A wider beam is the cheaper way to an optimal solution, so a proof that is in reach waits until
/// the beams have had one node for this many of its own. It may then take this share of the time
/// that is left. Reasoned.
inline constexpr double proof_nodes_per_beam_node = 30;
inline constexpr double proof_share = 0.8;
/// A proof that is out of reach only raises the lower bound, with this share of the beams' nodes.
/// It gets more once the bounds are this close. Reasoned.
inline constexpr double bound_share = 0.03;
inline constexpr double bound_share_when_close = 0.1;
inline constexpr int close_gap = 14;

// The upper bound beside an optimal search.

/// A search that ends sooner needs no upper bound. Reasoned.
inline constexpr double first_attempt_seconds = 0.1;
/// A solution as long as the bound spares the rest of the iteration, so an attempt is worth this
/// share of that, or of the time so far; but no more than the second figure times the latter.
/// Attempts count as time so far, so a figure near 1 would let them crowd the search out. Reasoned.
inline constexpr double attempt_share = 0.03;
inline constexpr double most_attempt_share = 0.25;
/// Each attempt starts afresh, so it is made only if it can be this much longer. Reasoned.
inline constexpr double attempt_growth = 3;
/// By the longest, the beam is as wide as its memory allows. Reasoned.
inline constexpr double shortest_attempt = 0.005;
inline constexpr double longest_attempt = 300;

}  // namespace tilepdb::detail::tuning
