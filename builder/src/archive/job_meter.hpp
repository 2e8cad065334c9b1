#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include "tilepdb/progress.hpp"

namespace tilepdb::detail {

/// `control`, which must outlive the result, for the stage of a job that runs from the fraction
/// `begin` of it to `end`.
JobControl stage_of(const JobControl& control, double begin, double end);

/// Counts the bytes that several threads have dealt with, and reports them.
class JobMeter {
 public:
  /// `control` must outlive the meter.
  JobMeter(const JobControl& control, std::string activity, std::uint64_t total_bytes)
      : control_(control), activity_(std::move(activity)), total_(total_bytes) {}

  /// Throws LimitError once a stop has been requested.
  void advance(std::uint64_t bytes);

 private:
  const JobControl& control_;
  std::string activity_;
  std::uint64_t total_;
  std::mutex mutex_;
  std::uint64_t done_ = 0;
};

}  // namespace tilepdb::detail
