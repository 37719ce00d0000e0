#include "core/support/job.hpp"

#include <algorithm>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace clusterscan {
namespace {

// libgomp ends the process when it cannot start a thread, so no request may be unbounded.
constexpr int kMaxThreads = 256;

}  // namespace

#ifdef _OPENMP
bool has_openmp() { return true; }
int default_threads() { return omp_get_max_threads(); }
#else
bool has_openmp() { return false; }
int default_threads() { return 1; }
#endif

Job::Job(int threads)
    : threads_(has_openmp() ? std::min(threads > 0 ? threads : default_threads(), kMaxThreads)
                            : 1) {}

double Job::progress() const {
  const auto expected = static_cast<double>(expected_);
  return expected > 0 ? std::min(1.0, static_cast<double>(taken_) / expected) : 0.0;
}

void Job::parallel_for(std::size_t count, const std::function<void(std::size_t, int)>& body,
                       std::size_t max_workers) const {
  const auto workers = static_cast<int>(
      std::min({count, static_cast<std::size_t>(threads_), max_workers ? max_workers : count}));
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
#ifdef _OPENMP
#pragma omp parallel for num_threads(std::max(workers, 1)) schedule(static, 1) if (workers > 1)
#endif
  for (int worker = 0; worker < workers; ++worker) {
    try {
      for (std::size_t item = next++; item < count && !failed; item = next++) {
        checkpoint();
        body(item, worker);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace clusterscan
