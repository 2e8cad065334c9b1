#pragma once

#include <functional>
#include <mutex>
#include <stop_token>

#include "conversions.hpp"
#include "tilepdb/progress.hpp"

namespace tilepdb::python {

/// The latest news of some work, on its way from any thread to the one that called from Python.
class Mailbox {
 public:
  void post(std::string_view activity, double done, double total);
  /// A control that posts here. This must outlive it.
  JobControl control(int threads = 0, std::stop_token stop = {});
  /// The latest progress or None, and the notices, since the last call.
  nb::tuple take();

 private:
  std::mutex mutex_;
  bool is_new_ = false;
  std::string activity_;
  double done_ = 0;
  double total_ = 0;
  std::vector<std::string> notices_;
};

/// Turns what some work found into Python's values. It is called with the GIL.
using Result = std::function<nb::object()>;
/// Runs without the GIL, so it owns all that it reads, and nothing of Python's.
using Work = std::function<Result(const JobControl&, Mailbox&)>;

/// A `Job` that will do `work` on a thread of its own. The package starts it and waits for it.
nb::object job_of(int threads, Work work);

}  // namespace tilepdb::python
