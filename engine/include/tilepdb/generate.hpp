#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <stop_token>

#include "tilepdb/board.hpp"
#include "tilepdb/progress.hpp"

namespace tilepdb {

/// Random boards that depend on the seed and the order of the calls alone, on every platform.
class RandomBoards {
 public:
  explicit RandomBoards(std::uint64_t seed) : engine_(seed) {}

  /// A number below `count`, each as likely as another. Throws InputError if `count` is 0.
  std::uint64_t below(std::uint64_t count);
  /// A board that can reach `goal`, each as likely as another.
  Board solvable(const Board& goal);
  /// `board` after `steps` moves, none undoing the one before. Multi-tile moves go along rows and
  /// columns in turn. Throws LimitError if a stop is requested on the way.
  Board walk(Board board, int steps, Metric metric = Metric::single,
             const std::stop_token& stop = {});

 private:
  std::mt19937_64 engine_;
};

/// Without `walk` or `depth`, every solvable board is equally likely.
struct GenerateOptions {
  std::uint64_t seed = 1;
  /// Make each board by this many random moves from the goal.
  std::optional<int> walk = {};
  /// Make boards whose shortest solution has exactly this many moves.
  std::optional<int> depth = {};
  /// Skip the boards that have been made before. They are kept in memory.
  bool unique = false;
  /// Exact depths take searches, and deep ones the default database, which may have to be built.
  JobControl control = {};
  /// What `walk` and `depth` count.
  Metric metric = Metric::single;
};

/// Makes solvable boards. The same goal and options give the same boards on every platform.
class BoardGenerator {
 public:
  /// Throws InputError if `walk` or `depth` is negative, or both are given.
  explicit BoardGenerator(const Board& goal, GenerateOptions options = {});
  BoardGenerator(BoardGenerator&&) noexcept;
  BoardGenerator& operator=(BoardGenerator&&) noexcept;
  ~BoardGenerator();

  const Board& goal() const;
  /// Throws InputError if there is no such board, or with `unique` no further one. Throws
  /// LimitError if that could not be decided and none was found, or if a stop was requested.
  Board next();
  /// As `next`, but for this depth whatever the options ask for.
  Board at_depth(int depth);
  /// Throws InputError if it is known that `next` cannot make `count` boards.
  void check_count(std::uint64_t count);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace tilepdb
