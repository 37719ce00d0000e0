#include "core/grid/samplers.hpp"

#include <cmath>

namespace clusterscan::grid {
namespace {

constexpr double kSparseMean = 0.03;

// 256 layers of this area cover exp(-x²/2), if the lowest meets the tail at kTailStart.
constexpr double kTailStart = 3.6541528853610088;
constexpr double kLayerArea = 0.00492867323399;

}  // namespace

CountSampler::CountSampler(const Model& model)
    : sparse_(model.mean() < kSparseMean), table_(model, sparse_ ? 0 : -1) {
  if (sparse_) return;
  for (int bits = 0; bits < 1 << kBits; ++bits) {
    const std::uint64_t low = table_.quantile(std::ldexp(bits, -kBits));
    const bool settled = table_.cumulative[low - table_.first] >= std::ldexp(bits + 1, -kBits);
    by_leading_bits_.push_back(settled && low - table_.first < kUnsettled
                                   ? static_cast<std::uint16_t>(low - table_.first)
                                   : kUnsettled);
  }
}

template <class T>
void CountSampler::fill(Random& random, T* cells, std::size_t count) const {
  if (sparse_) {
    std::fill_n(cells, count, T());
    if (table_.probability == 0) return;
    const double scale = 1 / std::log1p(-table_.probability);
    for (double at = 0;; ++at) {
      at += std::floor(std::log(random.uniform()) * scale);
      if (at >= static_cast<double>(count)) return;
      cells[static_cast<std::size_t>(at)] = static_cast<T>(table_.quantile(random.uniform()));
    }
  }
  Random local = random;  // a copy can stay in a register
  const std::uint16_t* const settled = by_leading_bits_.data();
  const auto first = static_cast<T>(table_.first);
  const auto draw = [&](std::uint64_t bits) {
    bits &= (1 << kBits) - 1;
    if (__builtin_expect(settled[bits] != kUnsettled, 1))
      return static_cast<T>(first + settled[bits]);
    return static_cast<T>(
        table_.quantile((static_cast<double>(bits) + local.uniform()) / (1 << kBits)));
  };
  constexpr std::size_t kPerWord = 64 / kBits;
  std::size_t at = 0;
  for (; at + kPerWord <= count; at += kPerWord) {
    const std::uint64_t word = local.next();
    for (std::size_t k = 0; k < kPerWord; ++k) cells[at + k] = draw(word >> (kBits * k));
  }
  for (; at < count; ++at) cells[at] = draw(local.next());
  random = local;
}

template void CountSampler::fill(Random&, std::uint16_t*, std::size_t) const;
template void CountSampler::fill(Random&, double*, std::size_t) const;

// A shift or scale beyond 1e20 standard units decides every comparison already, and sums stay
// finite.
NormalSampler::NormalSampler(double mean, double sd)
    : mean_(static_cast<float>(std::clamp(mean, -1e20, 1e20))),
      sd_(static_cast<float>(std::min(sd, 1e20))) {
  double x = kTailStart;
  height_[0] = 0;
  height_[1] = std::exp(-x * x / 2);
  step_[0] = static_cast<float>(kLayerArea / height_[1] * 0x1p-24);
  for (std::size_t layer = 1; layer < kLayers; ++layer) {
    inner_[layer - 1] = static_cast<float>(x);
    step_[layer] = static_cast<float>(x * 0x1p-24);
    height_[layer + 1] = std::min(1.0, height_[layer] + kLayerArea / x);
    x = std::sqrt(-2 * std::log(height_[layer + 1]));
  }
  inner_[kLayers - 1] = 0;
}

inline float NormalSampler::draw(Random& random, std::uint32_t bits) const {
  const std::size_t layer = bits % kLayers;
  const std::int32_t odd = (static_cast<std::int32_t>(bits) >> 7) | 1;  // symmetric about 0
  const float x = static_cast<float>(odd) * step_[layer];
  return __builtin_expect(std::abs(x) < inner_[layer], 1) ? x : draw_at_edge(random, layer, x);
}

[[gnu::noinline]] float NormalSampler::draw_at_edge(Random& random, std::size_t layer,
                                                    float x) const {
  if (layer == 0) return std::copysign(static_cast<float>(normal_above(random, kTailStart)), x);
  const double y = height_[layer] + random.uniform() * (height_[layer + 1] - height_[layer]);
  return y < std::exp(-0.5 * x * x) ? x : draw(random, static_cast<std::uint32_t>(random.next()));
}

void NormalSampler::fill(Random& random, float* cells, std::size_t count) const {
  Random words(random.next(), 0);  // apart from the rare draws at an edge, it stays in a register
  std::size_t at = 0;
  for (; at + 2 <= count; at += 2) {
    const std::uint64_t word = words.next();
    cells[at] = draw(random, static_cast<std::uint32_t>(word));
    cells[at + 1] = draw(random, static_cast<std::uint32_t>(word >> 32));
  }
  if (at < count) cells[at] = draw(random, static_cast<std::uint32_t>(words.next()));
  if (mean_ == 0 && sd_ == 1) return;
  for (at = 0; at < count; ++at) cells[at] = mean_ + sd_ * cells[at];
}

// By rejection: from a shifted exponential in the tail, and elsewhere from Box and Muller's normal.
double normal_above(Random& random, double least) {
  const double rate = (least + std::sqrt(least * least + 4)) / 2;
  for (;;) {
    const double exponential = -std::log(random.uniform()), u = random.uniform();
    if (least > 0) {
      const double x = least + exponential / rate;
      if (u <= std::exp(-(x - rate) * (x - rate) / 2)) return x;
    } else {
      const double x = std::sqrt(2 * exponential) * std::cos(6.283185307179586 * u);
      if (x > least) return x;
    }
  }
}

double largest_sum(const Model& model, std::size_t area) {
  if (!model.is_count()) return 0;
  return static_cast<double>(CountTable(model.sum_of(area), -1).last());
}

}  // namespace clusterscan::grid
