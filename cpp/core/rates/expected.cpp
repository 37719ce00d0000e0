#include "core/rates/expected.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/require.hpp"

namespace clusterscan::rates {

std::vector<double> expected_counts(const Strata& rows, std::size_t n_sites, std::size_t n_strata) {
  const std::size_t n = rows.site.size();
  require(rows.stratum.size() == n && rows.cases.size() == n && rows.population.size() == n,
          "sites, strata, cases and population must be equally long");
  std::vector<double> cases(n_strata), people(n_strata);
  for (std::size_t i = 0; i < n; ++i) {
    const auto stratum = static_cast<std::size_t>(rows.stratum[i]);
    require(static_cast<std::size_t>(rows.site[i]) < n_sites && stratum < n_strata,
            "a site or a stratum is out of range");
    require(rows.cases[i] >= 0 && rows.population[i] >= 0,
            "cases and population must not be negative or missing");
    cases[stratum] += rows.cases[i];
    people[stratum] += rows.population[i];
  }
  for (std::size_t s = 0; s < n_strata; ++s) {
    require(std::isfinite(cases[s]) && std::isfinite(people[s]),
            "cases and population must have finite sums");
    require(people[s] > 0 || cases[s] == 0, "a stratum has cases but no population");
  }
  std::vector<double> expected(n_sites);
  for (std::size_t i = 0; i < n; ++i) {
    if (rows.population[i] == 0) continue;
    const auto stratum = static_cast<std::size_t>(rows.stratum[i]);
    expected[static_cast<std::size_t>(rows.site[i])] +=
        cases[stratum] * (rows.population[i] / people[stratum]);
  }
  return expected;
}

std::vector<double> census_weights(const std::vector<double>& times, double start, double end) {
  require(!times.empty(), "there must be at least one census");
  require(std::isfinite(end - start) && start < end, "the period must end after it starts");
  const auto within = [&](double time) { return std::clamp(time, start, end); };
  std::vector<double> weights(times.size());
  weights.front() += within(times.front()) - start;
  weights.back() += end - within(times.back());
  for (std::size_t i = 1; i < times.size(); ++i) {
    require(times[i - 1] < times[i], "the times of the censuses must increase");
    // The mean of a line over an interval is its value at the middle.
    const double from = within(times[i - 1]), to = within(times[i]);
    const double share = ((from + to) / 2 - times[i - 1]) / (times[i] - times[i - 1]);
    weights[i - 1] += (to - from) * (1 - share);
    weights[i] += (to - from) * share;
  }
  for (double& weight : weights) weight /= end - start;
  return weights;
}

}  // namespace clusterscan::rates
