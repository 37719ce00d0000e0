// Long work: its threads, its progress and its cancellation.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <future>

#include "core/support/simd.hpp"

namespace clusterscan {

struct Cancelled : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

bool has_openmp();

// The cores this process may use, or OMP_NUM_THREADS where that is set.
int default_threads();

class Job {
 public:
  // Zero threads means default_threads().
  explicit Job(int threads = 0);

  int threads() const { return threads_; }
  Simd simd() const { return simd_; }

  // Throws Cancelled once the caller has given up. Loops call it at least every 100 ms.
  void checkpoint() const {
    if (cancelled_.load(std::memory_order_relaxed)) throw Cancelled();
  }
  void cancel() { cancelled_ = true; }

  // Progress is the share of the expected steps that have been taken.
  void expect(std::size_t steps) const { expected_ += steps; }
  void advance(std::size_t steps = 1) const { taken_.fetch_add(steps, std::memory_order_relaxed); }
  double progress() const;

  // Calls body(item, worker) for each item below `count`. `worker` is below threads(), and no two
  // calls run at once with the same one, so it can index scratch space. The first exception stops
  // the loop and is rethrown outside the OpenMP region. `max_workers` caps the team if not 0.
  void parallel_for(std::size_t count, const std::function<void(std::size_t, int)>& body,
                    std::size_t max_workers = 0) const;

 private:
  int threads_;
  Simd simd_ = active_simd();
  std::atomic<bool> cancelled_{false};
  mutable std::atomic<std::size_t> expected_{0}, taken_{0};
};

// Returns work(job), run on a thread of its own, while the caller's thread calls poll(progress)
// twenty times a second. An exception from poll cancels the work and is passed on.
//
// The fresh thread also makes fork safe. libgomp keeps a team with the thread that started it, and
// a forked child waits for ever on a team that it did not inherit; this team ends with the call.
template <class Work, class Poll>
auto supervise(int threads, Work&& work, Poll&& poll) {
  Job job(threads);
  auto outcome = std::async(std::launch::async, [&] { return work(job); });
  try {
    while (outcome.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
      poll(job.progress());
    }
  } catch (...) {
    job.cancel();
    outcome.wait();
    throw;
  }
  return outcome.get();
}

}  // namespace clusterscan
