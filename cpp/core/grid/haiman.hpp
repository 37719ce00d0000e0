// Haiman's approximation of the tail of S from the tails on four small fields, and its error bound
// (Amărioarei, Genin and Preda 2019, Theorem 1). Everything is a tail, so nothing small cancels.
#pragma once

#include <array>

namespace clusterscan::grid {

// The theorem holds while the tails that it starts from are at most this.
constexpr double kHaimanLimit = 0.1;

// On fields of i(m1 - 1) x j(m2 - 1) cells, for ij = 22, 23, 32, 33.
struct BlockTails {
  std::array<double, 4> tails{};
  std::array<double, 4> errors{};
};

struct Approximation {
  double tail = 0;  // NaN where the formula has no value
  bool valid = false;
  double sampling_error = 0;       // E_sf
  double approximation_error = 0;  // E_sapp, if valid
};

// F(alpha, n) of Amărioarei (2014), for alpha up to 0.1.
double haiman_factor(double alpha, double n);

// For a field of l1(m1 - 1) x l2(m2 - 1) cells, interpolating between whole l1 and l2.
Approximation haiman(const BlockTails& blocks, double l1, double l2);

}  // namespace clusterscan::grid
