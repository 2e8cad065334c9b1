#include "runtime/src/system/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

namespace tilepdb::detail {

void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t, int)>& work) {
  const auto workers = static_cast<int>(std::min<std::size_t>(count, threads));
  if (workers <= 1) {
    for (std::size_t item = 0; item < count; ++item) work(item, 0);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
#pragma omp parallel for num_threads(workers) schedule(static, 1)
  for (int worker = 0; worker < workers; ++worker) {
    try {
      for (std::size_t item = next++; item < count; item = next++) work(item, worker);
    } catch (...) {
      next = count;
#pragma omp critical
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tilepdb::detail
