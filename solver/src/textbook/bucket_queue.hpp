#pragma once

#include <map>

#include "textbook/state_store.hpp"

namespace tilepdb::detail {

/// A priority queue with one linked list of nodes for each priority. Few priorities are in use at
/// once, but with weights they lie far apart, so the buckets are kept in a map.
class BucketQueue {
 public:
  BucketQueue(TieBreak tie_break, SearchMonitor& monitor)
      : tie_break_(tie_break), monitor_(monitor), links_(monitor) {}

  /// The queue must not be empty.
  std::int64_t least_priority() const { return buckets_.begin()->first; }
  bool empty() const { return buckets_.empty(); }

  void push(std::int64_t priority, Node node) {
    const std::uint32_t index = take_link();
    Link& link = *links_.row(index) = {node, none};
    // Nearly every child has the least priority or the same one above it.
    Recent& recent = recent_[!empty() && priority == least_priority() ? 0 : 1];
    if (recent.bucket == nullptr || recent.priority != priority) {
      const auto [place, is_new] = buckets_.try_emplace(priority, Bucket{index, index});
      recent = {priority, &place->second};
      if (is_new) {
        if (buckets_.size() > most_buckets_) monitor_.claim(bytes_per_bucket);
        most_buckets_ = std::max(most_buckets_, buckets_.size());
        return;
      }
    }
    Bucket& bucket = *recent.bucket;
    if (tie_break_ == TieBreak::newest) {
      link.next = std::exchange(bucket.first, index);
    } else {
      links_.row(std::exchange(bucket.last, index))->next = index;
    }
  }

  /// Removes a node of the least priority.
  Node pop() {
    Bucket& bucket = buckets_.begin()->second;
    Link& link = *links_.row(bucket.first);
    const std::uint32_t next = std::exchange(link.next, free_);
    free_ = std::exchange(bucket.first, next);
    if (next == none) {
      buckets_.erase(buckets_.begin());
      recent_ = {};
    }
    return link.node;
  }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  /// What the map allocates for one entry.
  static constexpr std::size_t bytes_per_bucket = 64;

  struct Link {
    Node node;
    std::uint32_t next;
  };
  struct Bucket {
    std::uint32_t first;
    std::uint32_t last;
  };

  struct Recent {
    std::int64_t priority;
    Bucket* bucket;
  };

  std::uint32_t take_link() {
    if (free_ != none) return std::exchange(free_, links_.row(free_)->next);
    links_.append();
    return links_.size() - 1;
  }

  TieBreak tie_break_;
  SearchMonitor& monitor_;
  ChunkedArray<Link> links_;
  std::uint32_t free_ = none;
  std::map<std::int64_t, Bucket> buckets_;
  std::array<Recent, 2> recent_{};
  std::size_t most_buckets_ = 0;
};

}  // namespace tilepdb::detail
