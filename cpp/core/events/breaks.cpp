#include "core/events/breaks.hpp"

#include <limits>
#include <numeric>

#include "core/support/require.hpp"

namespace clusterscan::events {
namespace {

constexpr double kVarianceFloor = 1e-6;

double mean_of(const double* begin, const double* end) {
  return std::accumulate(begin, end, 0.0) / static_cast<double>(end - begin);
}

// The largest a[i] + b[i], in four chains that do not wait for each other.
double largest_sum(const double* a, const double* b, std::size_t count) {
  double best[4];
  std::fill_n(best, 4, -std::numeric_limits<double>::infinity());
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    for (std::size_t j = 0; j < 4; ++j) best[j] = std::max(best[j], a[i + j] + b[i + j]);
  }
  for (; i < count; ++i) best[0] = std::max(best[0], a[i] + b[i]);
  return *std::max_element(best, best + 4);
}

struct Segment {
  double length, mean, variance;
};

std::vector<Segment> segments_of(const std::vector<double>& series, const Breaks& breaks) {
  std::vector<Segment> segments;
  for (std::size_t s = 0; s <= breaks.size(); ++s) {
    const double* begin = series.data() + (s == 0 ? 0 : breaks[s - 1]);
    const double* end = series.data() + (s == breaks.size() ? series.size() : breaks[s]);
    const double length = static_cast<double>(end - begin), mean = mean_of(begin, end);
    double squares = 0;
    for (const double* value = begin; value != end; ++value) {
      squares += (*value - mean) * (*value - mean);
    }
    segments.push_back({length, mean, squares / length});
  }
  return segments;
}

// The original has no floor. It takes one flat segment as known exactly, and fails on two.
void mend_variances(std::vector<Segment>& segments, Rules rules) {
  const auto is_flat = [&](const Segment& s) {
    return s.variance <= (rules == Rules::exact ? kVarianceFloor : 1e-28 * s.mean * s.mean);
  };
  const bool is_known =
      rules == Rules::original && std::count_if(segments.begin(), segments.end(), is_flat) == 1;
  for (Segment& segment : segments) {
    if (is_flat(segment)) segment.variance = is_known ? 1e-200 : kVarianceFloor;
  }
}

// F = (T - k - 1) / (k T) * sum w (mean - weighted mean)², with w = length / variance.
double f_statistic(const std::vector<Segment>& segments, std::size_t n_steps) {
  // Means are taken from that of the steadiest segment, whose weight would magnify rounding.
  const double origin = std::min_element(segments.begin(), segments.end(), [](auto& a, auto& b) {
                          return a.variance < b.variance;
                        })->mean;
  double weight = 0, center = 0, sum = 0;
  for (const Segment& s : segments) {
    weight += s.length / s.variance;
    center += s.length / s.variance * (s.mean - origin);
  }
  for (const Segment& s : segments) {
    const double gap = s.mean - origin - center / weight;
    sum += s.length / s.variance * gap * gap;
  }
  const auto k = static_cast<double>(segments.size() - 1), t = static_cast<double>(n_steps);
  return (t - k - 1) / (k * t) * sum;
}

}  // namespace

std::vector<Breaks> best_breaks(const std::vector<double>& series, std::size_t max_breaks,
                                std::size_t min_length, const Job& job) {
  const std::size_t size = series.size(), h = min_length;
  require(max_breaks >= 1 && h >= 1 && max_breaks < size / h,
          "the series is too short for its segments");
  // The residual sum of squares is the total less each segment's gain, (its sum)² / its length.
  const double mean = mean_of(series.data(), series.data() + size);
  std::vector<double> sums(size + 1), inverse(size + 1), gains(size + 1);
  double total = 0;
  for (std::size_t i = 0; i < size; ++i) {
    sums[i + 1] = sums[i] + (series[i] - mean);
    total += (series[i] - mean) * (series[i] - mean);
    inverse[i] = 1 / static_cast<double>(size - i);
  }
  require(std::isfinite(total), "the steps are too long for their expected lengths to be fitted");
  const auto gain = [&](std::size_t begin, std::size_t end) {
    const double sum = sums[end] - sums[begin];
    return sum * sum * inverse[size - end + begin];
  };

  // best(k, end): the largest gain of the first `end` values with k breaks.
  Matrix<double> best(max_breaks + 1, size + 1);
  for (std::size_t end = h; end <= size; ++end) {
    if (end + h > size && end < size) continue;  // no segment could follow
    job.checkpoint();
    best(0, end) = gain(0, end);
    for (std::size_t begin = h; begin + h <= end; ++begin) gains[begin] = gain(begin, end);
    const std::size_t most = std::min(end / h - 1, end < size ? max_breaks - 1 : max_breaks);
    for (std::size_t k = 1; k <= most; ++k) {
      best(k, end) = largest_sum(&best(k - 1, k * h), &gains[k * h], end - h - k * h + 1);
    }
  }

  const double rounding = 1e-13 * total;
  std::vector<Breaks> models;
  for (std::size_t n_breaks = 1; n_breaks <= max_breaks; ++n_breaks) {
    Breaks& breaks = models.emplace_back(n_breaks);
    for (std::size_t k = n_breaks, end = size; k > 0; --k) {
      std::size_t at = end - h;
      while (at > k * h && best(k - 1, at) + gain(at, end) < best(k, end) - rounding) --at;
      end = breaks[k - 1] = at;
    }
  }
  return models;
}

double critical_value(std::size_t n_breaks, double min_fraction) {
  const double k = static_cast<double>(n_breaks), eps = min_fraction;
  return (9.951 - 0.659 * k - 15.436 * eps + 0.025 / eps) * std::exp(0.389 / k - 0.013 / (eps * k));
}

std::size_t testable_breaks(std::size_t wanted, double min_fraction) {
  std::size_t k = 0;
  while (k < wanted && critical_value(k + 1, min_fraction) > 0) ++k;
  return k;
}

double wdmax_threshold(double min_fraction) {
  return (12.357 - 9.969 * min_fraction) * std::exp(-0.03 - 0.327 * min_fraction);
}

std::size_t min_segment_length(std::size_t n_steps, double min_fraction) {
  return static_cast<std::size_t>(min_fraction * static_cast<double>(n_steps));
}

double fewest_cases(std::size_t length, double min_fraction) {
  const auto wanted = static_cast<double>(length);
  const double steps = std::floor(wanted / min_fraction);
  return steps + (min_fraction * steps < wanted ? 2 : 1);
}

BreakFit fit_breaks(const std::vector<double>& series, std::size_t max_breaks, double min_fraction,
                    Rules rules, const Job& job) {
  BreakFit fit;
  fit.breaks =
      best_breaks(series, max_breaks, min_segment_length(series.size(), min_fraction), job);
  for (std::size_t k = 1; k <= max_breaks; ++k) {
    std::vector<Segment> segments = segments_of(series, fit.breaks[k - 1]);
    mend_variances(segments, rules);
    fit.f.push_back(f_statistic(segments, series.size()));
    const double weight = critical_value(1, min_fraction) / critical_value(k, min_fraction);
    fit.weighted_f.push_back(fit.f.back() * weight);
    if (k == 1 || fit.weighted_f.back() >= fit.wdmax) {
      fit.wdmax = fit.weighted_f.back();
      fit.kmax = k;
    }
  }
  for (const Segment& segment : segments_of(series, fit.chosen())) {
    fit.levels.push_back(segment.mean);
  }
  return fit;
}

}  // namespace clusterscan::events
