// Breaks in the mean of a series, and the double-maximum test (Bai and Perron 1998, 2003).
#pragma once

#include <vector>

#include "core/events/space.hpp"
#include "core/support/job.hpp"

namespace clusterscan::events {

// For each break, the number of values before it.
using Breaks = std::vector<std::size_t>;

// The least-squares step functions with 1 to `max_breaks` breaks whose segments hold at least
// `min_length` values. Ties go to the last break. Memory is max_breaks times the series.
std::vector<Breaks> best_breaks(const std::vector<double>& series, std::size_t max_breaks,
                                std::size_t min_length, const Job& job);

// c(k), a curve fitted to the 5% points of F. It turns negative for large k.
double critical_value(std::size_t n_breaks, double min_fraction);

// The most breaks, up to `wanted`, for which c(k) is positive.
std::size_t testable_breaks(std::size_t wanted, double min_fraction);

// The fitted 5% point of WDmax.
double wdmax_threshold(double min_fraction);

struct BreakFit {
  std::vector<Breaks> breaks;  // by the number of breaks, less one, as are the next two
  std::vector<double> f, weighted_f;
  double wdmax = 0;
  std::size_t kmax = 0;        // the last number of breaks to reach wdmax
  std::vector<double> levels;  // the mean of each segment of that model

  const Breaks& chosen() const { return breaks[kmax - 1]; }
};

// h: the fewest steps in a segment.
std::size_t min_segment_length(std::size_t n_steps, double min_fraction);

// The fewest cases for which h reaches `length`, for a message.
double fewest_cases(std::size_t length, double min_fraction);

BreakFit fit_breaks(const std::vector<double>& series, std::size_t max_breaks, double min_fraction,
                    Rules rules, const Job& job);

}  // namespace clusterscan::events
