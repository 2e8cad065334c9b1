#include "job.hpp"

#include <future>
#include <thread>

namespace tilepdb::python {
namespace {

/// The package keeps a job alive from its start until `wait` says that it has ended.
class Job {
 public:
  Job(int threads, Work work) : threads_(threads), work_(std::move(work)) {}
  /// After a fork, the child has the parent's jobs but not their threads.
  ~Job() {
    if (thread_.joinable()) thread_.detach();
  }

  void start() {
    thread_ = std::thread([this] {
      try {
        result_ = work_(mailbox_.control(threads_, stop_.get_token()), mailbox_);
      } catch (...) {
        error_ = std::current_exception();
      }
      ending_.set_value();
    });
  }

  bool wait(double seconds) {
    if (!thread_.joinable()) return true;
    const nb::gil_scoped_release released;
    if (ended_.wait_for(Seconds(seconds)) != std::future_status::ready) return false;
    thread_.join();
    return true;
  }

  void stop() { stop_.request_stop(); }
  nb::tuple news() { return mailbox_.take(); }

  nb::object result() const {
    if (error_) std::rethrow_exception(error_);
    return result_ ? result_() : nb::none();
  }

 private:
  int threads_;
  Work work_;
  Mailbox mailbox_;
  std::stop_source stop_;
  Result result_;
  std::exception_ptr error_;
  std::promise<void> ending_;
  std::future<void> ended_ = ending_.get_future();
  std::thread thread_;
};

}  // namespace

void Mailbox::post(std::string_view activity, double done, double total) {
  const std::scoped_lock lock(mutex_);
  is_new_ = true;
  activity_ = activity;
  done_ = done;
  total_ = total;
}

JobControl Mailbox::control(int threads, std::stop_token stop) {
  return {threads, [this](const Progress& now) { post(now.activity, now.fraction, 1); },
          std::move(stop),
          [this](std::string_view notice) {
            const std::scoped_lock lock(mutex_);
            notices_.emplace_back(notice);
          }};
}

nb::tuple Mailbox::take() {
  // Making a Python object may run a finaliser, and so let in another caller.
  std::unique_lock lock(mutex_);
  const bool is_new = std::exchange(is_new_, false);
  const std::string activity = activity_;
  const double done = done_;
  const double total = total_;
  const std::vector<std::string> notices = std::exchange(notices_, {});
  lock.unlock();
  nb::list texts;
  for (const std::string& notice : notices) texts.append(message_of(notice));
  return nb::make_tuple(
      is_new ? nb::object(nb::make_tuple(message_of(activity), done, total)) : nb::none(), texts);
}

nb::object job_of(int threads, Work work) {
  return nb::cast(new Job(threads, std::move(work)), nb::rv_policy::take_ownership);
}

void add_jobs(nb::module_& module) {
  nb::class_<Job>(module, "Job")
      .def("start", &Job::start)
      .def("wait", &Job::wait, "seconds"_a)
      .def("stop", &Job::stop)
      .def("news", &Job::news)
      .def("result", &Job::result);
}

}  // namespace tilepdb::python
