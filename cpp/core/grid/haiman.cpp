#include "core/grid/haiman.hpp"

#include <algorithm>
#include <cmath>

namespace clusterscan::grid {
namespace {

// From the tails u and v on 2 and 3 strides of a 1-dependent sequence to the tail on l strides.
double extend(double u, double v, double l) {
  const double d = v - u;
  return -std::expm1(std::log1p(v - 2 * u) - (l - 1) * std::log1p(d + 2 * d * d));
}

Approximation at_whole(const BlockTails& blocks, double l1, double l2) {
  const auto [p22, p23, p32, p33] = blocks.tails;
  const auto [b22, b23, b32, b33] = blocks.errors;
  const double u2 = extend(p22, p23, l2), u3 = extend(p32, p33, l2);
  Approximation result;
  result.tail = extend(u2, u3, l1);
  result.valid = std::min(l1, l2) >= 3 && std::max(p22, p32) <= kHaimanLimit &&
                 u2 <= kHaimanLimit && !std::isnan(result.tail);
  result.sampling_error = (l1 - 1) * (l2 - 1) * (b22 + b23 + b32 + b33);
  if (!result.valid) return result;
  const double a2 = (l2 - 1) * (b22 + b23);
  const double c2 = (l2 - 1) * haiman_factor(p22, l2 - 1) * std::pow(p22 + b22, 2);
  const double c3 = (l2 - 1) * haiman_factor(p32, l2 - 1) * std::pow(p32 + b32, 2);
  result.approximation_error =
      (l1 - 1) * (haiman_factor(u2, l1 - 1) * std::pow(u2 + a2 + c2, 2) + c2 + c3);
  return result;
}

}  // namespace

double haiman_factor(double alpha, double n) {
  using std::pow;
  const double a = alpha;
  // The root of a t³ - t + 1 just above 1. The iteration contracts by 3 a t² < 0.4.
  double t = 1;
  for (int step = 0; step < 50; ++step) t = 1 + a * t * t * t;
  const double l = pow(t, 3), eta = 1 + l * a, eta2 = eta * eta;
  const double d = 1 - a * eta2, s = 1 + a + 3 * a * a;
  const double k = ((11 - 3 * a) / pow(1 - a, 2) +
                    2 * l * (1 + 3 * a) * (2 + 3 * l * a - a * (2 - l * a) * eta2) / pow(d, 3)) /
                   (1 - 2 * a * eta / (d * d));
  const double p = 3 * k * s * (s + k * pow(a, 3)) + pow(a, 6) * pow(k, 3) +
                   9 * a * (4 + 3 * a + 3 * a * a) + 19;
  const double e = pow(eta, 5) * pow(1 + (1 - 2 * a) * eta, 4) * (1 + a * (eta - 2)) *
                   (1 + eta + (1 - 3 * a) * eta2) /
                   (2 * pow(d, 4) * (d * d - a * eta2 * pow(1 + eta - 2 * a * eta, 2)));
  return 1 + 3 / n + (k + (36.1 + p + e) / n) * a;
}

Approximation haiman(const BlockTails& blocks, double l1, double l2) {
  Approximation result;
  result.valid = true;
  for (const double whole1 : {std::floor(l1), std::floor(l1) + 1}) {
    for (const double whole2 : {std::floor(l2), std::floor(l2) + 1}) {
      const double weight = (1 - std::abs(l1 - whole1)) * (1 - std::abs(l2 - whole2));
      if (weight == 0) continue;
      const Approximation corner = at_whole(blocks, whole1, whole2);
      result.tail += weight * corner.tail;
      result.valid = result.valid && corner.valid;
      result.sampling_error += weight * corner.sampling_error;
      result.approximation_error += weight * corner.approximation_error;
    }
  }
  return result;
}

}  // namespace clusterscan::grid
