#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "machine/little_endian.hpp"

namespace tilepdb::detail {

using Message = std::vector<std::byte>;

/// The processes that share one job, numbered from 0. Rank 0 is the root: it alone writes results.
///
/// Only one thread may call at a time. No call fails: if a rank or the network does, the whole job
/// is ended. So a rank that cannot go on must see to it that `abort` is called.
class Ranks {
 public:
  struct Letter {
    int from;
    Message message;
  };

  virtual ~Ranks() = default;

  virtual int rank() const noexcept = 0;
  virtual int count() const noexcept = 0;
  /// How many of the ranks, this one included, share this machine.
  virtual int count_here() const noexcept = 0;
  bool is_root() const noexcept { return rank() == 0; }

  /// Sends `outgoing[r]` to each rank r, and waits until `incoming[r]` is filled from it. Both ends
  /// know each length. Ranks that have nothing for each other need not both call.
  virtual void exchange(std::span<const Bytes> outgoing,
                        std::span<const std::span<std::byte>> incoming) = 0;
  /// What `exchange` has sent to other ranks so far.
  virtual std::uint64_t bytes_sent() const noexcept = 0;

  /// Sends a letter without waiting. Those from one rank to another arrive in order.
  virtual void post(int to, Message message) = 0;
  /// A letter that has arrived, if any. Call it often, as it also moves posted letters along.
  virtual std::optional<Letter> collect() = 0;

  /// Ends every rank, with this exit code.
  virtual void abort(int code) = 0;
};

/// This process as a job of its own.
Ranks& lone_rank();

// Every rank must make each of these calls, in the same order.

/// Sends `outgoing[r]` to each rank r, and returns what each has sent here.
std::vector<Message> deal(Ranks& ranks, std::span<const Bytes> outgoing);
/// Returns every rank's message.
std::vector<Message> pool(Ranks& ranks, Bytes message);
/// Returns the sum of every rank's number.
std::uint64_t sum_over(Ranks& ranks, std::uint64_t number);

}  // namespace tilepdb::detail
