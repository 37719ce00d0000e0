// The denominators of a scan of counts.
#pragma once

#include <cstdint>
#include <vector>

namespace clusterscan::rates {

// Cases and people by site and stratum, both numbered from 0. Rows may repeat, and then add up.
struct Strata {
  std::vector<std::int64_t> site;
  std::vector<std::int64_t> stratum;
  std::vector<double> cases;
  std::vector<double> population;
};

// Indirect standardization: each site's cases if every stratum had its overall rate there.
// The result sums to the cases.
std::vector<double> expected_counts(const Strata& rows, std::size_t n_sites, std::size_t n_strata);

// The weight of each census in the mean population from `start` to `end`, where the population is
// linear between censuses and constant beyond them. `times` increase; the weights sum to 1.
std::vector<double> census_weights(const std::vector<double>& times, double start, double end);

}  // namespace clusterscan::rates
