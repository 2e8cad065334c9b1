#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "machine/parallel.hpp"

namespace tilepdb::detail {

/// The nodes of one depth of a beam search, and the step to the next depth. The outcome does not
/// depend on the number of threads. `Space` says what a node is:
///
///     struct Node { std::int32_t cost; ... };   // The cheapest are kept.
///     void begin_depth();
///     // Appends the children of the `count` nodes from `first` on. Calls for different parts run
///     // at once.
///     void expand(std::size_t part, std::span<const Node> beam, std::size_t first,
///                 std::size_t count, std::vector<Node>& children);
///     // Optional. Changes the costs of a part's children, once all of them are known.
///     void reprice(std::span<Node> children);
template <typename Space>
class Beam {
 public:
  using Node = typename Space::Node;
  /// The most nodes in one call of `Space::expand`.
  static constexpr std::size_t batch = 128;

  /// `space` must outlive this. Parts are numbered below `threads`.
  Beam(Space& space, Node start, int threads) : space_(space), nodes_{start}, parts_(threads) {}

  /// In the order in which they were made. The caller may drop some.
  std::vector<Node>& nodes() noexcept { return nodes_; }
  const std::vector<Node>& nodes() const noexcept { return nodes_; }

  /// Replaces the nodes by their `width` cheapest children, and returns how many children there
  /// were. `tick` is called often, from the calling thread, and may throw.
  std::size_t advance(std::size_t width, const std::function<void()>& tick) {
    tick();
    const std::span<Part> parts = expand(tick);
    std::size_t count = 0;
    for (Part& part : parts) {
      count += part.children.size();
      if constexpr (requires { space_.reprice(part.children); }) space_.reprice(part.children);
    }
    const Rank last = count <= width ? std::numeric_limits<Rank>::max() : last_rank(parts, width);
    nodes_.resize(std::min(count, width) + 1);
    Node* kept = nodes_.data();
    for_each_child(parts, [&](const Node& child, std::uint32_t place) {
      *kept = child;
      kept += rank_of(child, place) <= last ? 1 : 0;
    });
    nodes_.pop_back();
    return count;
  }

 private:
  using Rank = std::int64_t;

  struct alignas(64) Part {
    std::vector<Node> children;
  };

  /// Ties are many. Multiplying by an odd number spreads them over the tree, and leaves none.
  static Rank rank_of(const Node& child, std::uint32_t place) noexcept {
    constexpr std::uint32_t scatter = 2654435761;
    return Rank{child.cost} << 32 | ~(place * scatter);
  }

  template <typename Visit>
  static void for_each_child(std::span<const Part> parts, Visit visit) {
    std::uint32_t place = 0;
    for (const Part& part : parts) {
      for (const Node& child : part.children) visit(child, place++);
    }
  }

  /// Returns the parts that had a share.
  std::span<Part> expand(const std::function<void()>& tick) {
    // Fewer take less time than starting a thread does.
    constexpr std::size_t fewest_batches_per_thread = 8;
    const std::size_t batches = (nodes_.size() + batch - 1) / batch;
    const auto parts =
        std::clamp<std::size_t>(batches / fewest_batches_per_thread, 1, parts_.size());
    space_.begin_depth();
    std::atomic<bool> is_given_up = false;
    const auto expand_part = [&](std::size_t part, int worker) {
      const std::size_t begin = batches * part / parts * batch;
      const std::size_t end = std::min(nodes_.size(), batches * (part + 1) / parts * batch);
      std::vector<Node>& children = parts_[part].children;
      children.clear();
      try {
        for (std::size_t first = begin; first < end && !is_given_up; first += batch) {
          if (worker == 0 && first > begin) tick();
          space_.expand(part, nodes_, first, std::min(batch, end - first), children);
        }
      } catch (...) {
        is_given_up = true;
        throw;
      }
    };
    // A narrow beam's whole depth takes about a microsecond.
    parts == 1 ? expand_part(0, 0) : parallel_for(parts, static_cast<int>(parts), expand_part);
    return std::span(parts_).first(parts);
  }

  /// Of the last child to keep. A histogram of the costs leaves only a few children to be ordered.
  Rank last_rank(std::span<const Part> parts, std::size_t width) {
    constexpr int bucket_bits = 8;
    std::int32_t least = std::numeric_limits<std::int32_t>::max();
    std::int32_t most = std::numeric_limits<std::int32_t>::min();
    for_each_child(parts, [&](const Node& child, std::uint32_t /*place*/) {
      least = std::min(least, child.cost);
      most = std::max(most, child.cost);
    });
    const auto above_least = [least](std::int32_t cost) {
      return static_cast<std::uint32_t>(std::int64_t{cost} - least);
    };
    const int shift =
        std::max(0, static_cast<int>(std::bit_width(above_least(most))) - bucket_bits);
    std::array<std::uint32_t, 1U << bucket_bits> counts{};
    for_each_child(parts, [&](const Node& child, std::uint32_t /*place*/) {
      ++counts[above_least(child.cost) >> shift];
    });
    std::size_t bucket = 0;
    for (; counts[bucket] < width; ++bucket) width -= counts[bucket];

    ranks_.clear();
    for_each_child(parts, [&](const Node& child, std::uint32_t place) {
      if (above_least(child.cost) >> shift == bucket) ranks_.push_back(rank_of(child, place));
    });
    std::ranges::nth_element(ranks_, ranks_.begin() + static_cast<std::ptrdiff_t>(width - 1));
    return ranks_[width - 1];
  }

  Space& space_;
  std::vector<Node> nodes_;
  std::vector<Part> parts_;
  std::vector<Rank> ranks_;
};

}  // namespace tilepdb::detail
