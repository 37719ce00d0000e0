#include "core/support/discrete.hpp"

#include <algorithm>
#include <cmath>

namespace clusterscan {
namespace {

// Below this mean, counting up from zero is faster than rejection.
constexpr double kSmallMean = 12;

// log(a! / b!). Stirling's series is differenced term by term, since log(a!) alone has no digits
// to spare when a is in the billions.
double log_factorial_ratio(double a, double b) {
  constexpr double kLeast = 20;
  double product = 1;
  while (a < kLeast) product /= ++a;
  while (b < kLeast) product *= ++b;
  const auto remainder = [](double x) {
    const double y = 1 / (x * x);
    return (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - y / 1680) * y) * y) / x;
  };
  const double ratio = (a + 0.5) * std::log1p((a - b) / b) + (a - b) * (std::log(b) - 1) +
                       remainder(a) - remainder(b);
  return product == 1 ? ratio : ratio + std::log(product);
}

// Inversion from P(0) = first, with P(k + 1) = P(k) step(k) and step(k) = 0 at the last value.
template <class Step>
double count_up(Random& random, double first, Step step) {
  for (;;) {
    double rest = random.uniform(), k = 0;
    for (double mass = first; mass > 0; mass *= step(k++)) {
      if (rest <= mass) return k;
      rest -= mass;
    }
  }
}

// The hypergeometric with few <= many <= total / 2, so that its values are 0 .. few.
double small_hypergeometric(Random& random, double total, double few, double many) {
  const double neither = total - few - many;
  const double mean = few * many / total;
  if (mean < kSmallMean) {
    double none = 1;
    if (few <= 16) {
      for (double i = 0; i < few; ++i) none *= (total - many - i) / (total - i);
    } else {
      none = std::exp(log_factorial_ratio(total - many, neither) -
                      log_factorial_ratio(total, total - few));
    }
    return count_up(random, none, [&](double k) {
      return (few - k) * (many - k) / ((k + 1) * (neither + k + 1));
    });
  }
  // Ratio of uniforms (Stadlober 1990). The width is sqrt(8/e) sqrt(variance + 1/2) + 3 -
  // sqrt(12/e).
  const double variance = mean * (1 - many / total) * (total - few) / (total - 1);
  const double width = 1.7155277699214135 * std::sqrt(variance + 0.5) + 0.8989161620588988;
  const double mode = std::floor((few + 1) * (many + 1) / (total + 2));
  for (;;) {
    const double u = random.uniform();
    const double k = std::floor(mean + 0.5 + width * (random.uniform() - 0.5) / u);
    if (k < 0 || k > few) continue;
    const double log_ratio = log_factorial_ratio(mode, k) +
                             log_factorial_ratio(few - mode, few - k) +
                             log_factorial_ratio(many - mode, many - k) +
                             log_factorial_ratio(neither + mode, neither + k);
    if (2 * std::log(u) <= log_ratio) return k;
  }
}

}  // namespace

Binomial::Binomial(double probability)
    : mirrored_(probability > 0.5),
      p_(mirrored_ ? 1 - probability : probability),
      odds_(p_ / (1 - p_)),
      log_q_(std::log1p(-p_)) {}

std::int64_t Binomial::operator()(Random& random, std::int64_t trials) const {
  const auto n = static_cast<double>(trials);
  const double mean = n * p_;
  const auto drawn = static_cast<std::int64_t>(mean <= 0           ? 0
                                               : mean < kSmallMean ? invert(random, n)
                                                                   : reject(random, n));
  return mirrored_ ? trials - drawn : drawn;
}

double Binomial::invert(Random& random, double trials) const {
  return count_up(random, std::exp(trials * log_q_),
                  [&](double k) { return odds_ * (trials - k) / (k + 1); });
}

// Transformed rejection with a squeeze, with the constants of Hörmann (1993).
double Binomial::reject(Random& random, double trials) const {
  const double deviation = std::sqrt(trials * p_ * (1 - p_));
  const double b = 1.15 + 2.53 * deviation;
  const double a = -0.0873 + 0.0248 * b + 0.01 * p_;
  for (;;) {
    const double u = random.uniform() - 0.5, v = random.uniform();
    const double edge = 0.5 - std::abs(u);
    const double k = std::floor((2 * a / edge + b) * u + trials * p_ + 0.5);
    if (k < 0 || k > trials) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
    const double mode = std::floor((trials + 1) * p_);
    const double hat = (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b);
    const double log_ratio = log_factorial_ratio(mode, k) +
                             log_factorial_ratio(trials - mode, trials - k) +
                             (k - mode) * std::log(odds_);
    if (std::log(v * hat) <= log_ratio) return k;
  }
}

std::int64_t hypergeometric(Random& random, std::int64_t total, std::int64_t marked,
                            std::int64_t sample) {
  if (marked > total - marked)
    return sample - hypergeometric(random, total, total - marked, sample);
  if (sample > total - sample)
    return marked - hypergeometric(random, total, marked, total - sample);
  if (marked == 0 || sample == 0) return 0;
  return static_cast<std::int64_t>(small_hypergeometric(
      random, static_cast<double>(total), static_cast<double>(std::min(marked, sample)),
      static_cast<double>(std::max(marked, sample))));
}

}  // namespace clusterscan
