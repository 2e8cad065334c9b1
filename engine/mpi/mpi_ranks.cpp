#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <list>
#include <thread>

#include "cluster/ranks.hpp"

namespace tilepdb::detail {
namespace {

constexpr int exchange_tag = 1;
constexpr int letter_tag = 2;
/// MPI counts in `int`.
constexpr std::size_t most_message_bytes = std::size_t{1} << 30;

// MPI's own waiting spins, which takes a core from whoever is being waited for.
void wait_for_all(std::span<MPI_Request> requests) {
  const auto start = std::chrono::steady_clock::now();
  while (true) {
    int are_done = 0;
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &are_done, MPI_STATUSES_IGNORE);
    if (are_done != 0) return;
    if (std::chrono::steady_clock::now() - start < std::chrono::microseconds(200)) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
  }
}

/// Starts `call`, MPI_Isend or MPI_Irecv, on each piece of `bytes`.
template <typename Call, typename Byte>
void start_transfer(Call call, std::span<Byte> bytes, int rank,
                    std::vector<MPI_Request>& requests) {
  for (std::size_t offset = 0; offset < bytes.size(); offset += most_message_bytes) {
    const auto count = static_cast<int>(std::min(most_message_bytes, bytes.size() - offset));
    call(&bytes[offset], count, MPI_BYTE, rank, exchange_tag, MPI_COMM_WORLD,
         &requests.emplace_back());
  }
}

/// It keeps MPI's default error handler, which ends the job.
class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count_here_);
    MPI_Comm_free(&machine);
  }
  MpiRanks(const MpiRanks&) = delete;
  MpiRanks& operator=(const MpiRanks&) = delete;
  ~MpiRanks() override {
    for (Posted& posted : posted_) wait_for_all({&posted.request, 1});
    MPI_Finalize();
  }

  int rank() const noexcept override { return rank_; }
  int count() const noexcept override { return count_; }
  int count_here() const noexcept override { return count_here_; }
  std::uint64_t bytes_sent() const noexcept override { return bytes_sent_; }

  void exchange(std::span<const Bytes> outgoing,
                std::span<const std::span<std::byte>> incoming) override {
    std::vector<MPI_Request> requests;
    // Each rank begins with the next one, so that they do not all send to the same one at once.
    for (int step = 1; step < count_; ++step) {
      const int other = (rank_ + step) % count_;
      start_transfer(MPI_Irecv, incoming[other], other, requests);
      start_transfer(MPI_Isend, outgoing[other], other, requests);
      bytes_sent_ += outgoing[other].size();
    }
    std::ranges::copy(outgoing[rank_], incoming[rank_].begin());
    wait_for_all(requests);
  }

  void post(int to, Message message) override {
    Posted& posted = posted_.emplace_back(Posted{std::move(message)});
    // A letter too long to count gets a count that MPI refuses.
    const auto count = posted.message.size() < 2 * most_message_bytes
                           ? static_cast<int>(posted.message.size())
                           : -1;
    MPI_Isend(posted.message.data(), count, MPI_BYTE, to, letter_tag, MPI_COMM_WORLD,
              &posted.request);
    bytes_sent_ += posted.message.size();
  }

  std::optional<Letter> collect() override {
    posted_.remove_if([](Posted& posted) {
      int is_done = 0;
      MPI_Test(&posted.request, &is_done, MPI_STATUS_IGNORE);
      return is_done != 0;
    });
    MPI_Status status{};
    int has_arrived = 0;
    // The first probe may only take in what the second will see.
    for (int probes = 0; probes < 2 && has_arrived == 0; ++probes)
      MPI_Iprobe(MPI_ANY_SOURCE, letter_tag, MPI_COMM_WORLD, &has_arrived, &status);
    if (has_arrived == 0) return std::nullopt;
    int bytes = 0;
    MPI_Get_count(&status, MPI_BYTE, &bytes);
    Letter letter{status.MPI_SOURCE, Message(bytes)};
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(letter.message.data(), bytes, MPI_BYTE, letter.from, letter_tag, MPI_COMM_WORLD,
              &request);
    wait_for_all({&request, 1});
    return letter;
  }

  void abort(int code) override {
    MPI_Abort(MPI_COMM_WORLD, code);
    std::_Exit(code);
  }

 private:
  struct Posted {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int count_ = 1;
  int count_here_ = 1;
  std::uint64_t bytes_sent_ = 0;
  std::list<Posted> posted_;
};

}  // namespace
}  // namespace tilepdb::detail

/// Joins the job, once. Deleting the result leaves it. Gives null if this MPI does not let several
/// threads take turns at calling it, as a batch's do.
extern "C" tilepdb::detail::Ranks* tilepdb_join_ranks_1() {
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided >= MPI_THREAD_SERIALIZED) return new tilepdb::detail::MpiRanks;
  MPI_Finalize();
  return nullptr;
}
