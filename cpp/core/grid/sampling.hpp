// Monte Carlo means: how many draws to take, and sums that do not depend on the threads.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/support/per_worker.hpp"

namespace clusterscan::grid {

struct Estimate {
  double value = 0;
  double error = 0;  // holds with 95% confidence
  std::size_t n_samples = 0;
};

// Unless `n_samples` is given, sampling goes on until the error is 1% or the budget is spent.
struct Effort {
  std::uint64_t seed = 0;
  std::size_t n_samples = 0;
  double budget = 2e10;         // in the units of Window::work: a few seconds
  std::optional<double> level;  // if given, it is enough to know on which side of it the answer is
  double ceiling = 1;           // an answer above this will not be used

  // How many times the draws so far would be enough.
  double shortfall(double value, double error) const {
    if (value > ceiling || (level && std::abs(value - *level) > 2 * error)) return 0;
    return error > 0 ? std::pow(error / (0.01 * value), 2) : 0;
  }

  // The least and the most draws, of `group` samples each, that cost `work` each.
  std::array<std::size_t, 2> draws(std::size_t group, double work, std::size_t least) const {
    if (n_samples > 0) return {(n_samples + group - 1) / group, (n_samples + group - 1) / group};
    const auto most = std::max(least, static_cast<std::size_t>(std::min(budget / work, 2e6)));
    return {std::clamp<std::size_t>(2000 / group, least, most), most};
  }
};

// Means and errors of K numbers a draw, by Welford's updates.
template <std::size_t K>
class Means {
 public:
  void add(const std::array<double, K>& draw) {
    ++count_;
    for (std::size_t k = 0; k < K; ++k) {
      const double step = draw[k] - means_[k];
      means_[k] += step / static_cast<double>(count_);
      squares_[k] += step * (draw[k] - means_[k]);
    }
  }

  std::size_t count() const { return count_; }
  double mean(std::size_t k = 0) const { return means_[k]; }

  // 1.96 standard errors.
  double error(std::size_t k = 0) const {
    const auto n = static_cast<double>(count_);
    return 1.96 * std::sqrt(squares_[k] / (n * (n - 1)));
  }

 private:
  std::size_t count_ = 0;
  std::array<double, K> means_{}, squares_{};
};

// Averages draw(index, worker) over index = 0, 1, ..., in rounds, while shortfall(means) > 1.
template <std::size_t K, class Draw, class Shortfall>
Means<K> sample(Job& job, std::array<std::size_t, 2> limits, Draw&& draw, Shortfall&& shortfall) {
  constexpr std::size_t kChunk = 1 << 15;
  Means<K> means;
  std::vector<std::array<double, K>> chunk;
  for (std::size_t target = limits[0]; means.count() < target;) {
    job.expect(target - means.count());
    while (means.count() < target) {
      const std::size_t first = means.count();
      chunk.resize(std::min(kChunk, target - first));
      job.parallel_for(chunk.size(), [&](std::size_t item, int worker) {
        chunk[item] = draw(first + item, worker);
        job.advance();
      });
      for (const auto& values : chunk) means.add(values);
    }
    if (const double factor = shortfall(means); factor > 1) {
      const double wanted = static_cast<double>(target) * std::min(1.05 * factor, 8.0);
      target = std::min(limits[1], static_cast<std::size_t>(wanted) + 1);
    }
  }
  return means;
}

}  // namespace clusterscan::grid
