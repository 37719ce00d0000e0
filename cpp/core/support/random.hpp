// A counter-based generator: draw j of replicate m is a function of (seed, m, j) alone.
// Changing anything here changes every seeded result that users have published.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace clusterscan {

class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t replicate)
      : counter_(mix(mix(seed + kStep) + kStep * (replicate + 1))) {}

  std::uint64_t next() { return mix(counter_ += kStep); }

  // Uniform on (0, 1): never 0 or 1, so its logarithm is finite.
  double uniform() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }

  // Exactly uniform on 0 .. bound - 1, by multiplication and rejection (Lemire 2019).
  std::uint32_t below(std::uint32_t bound) { return below_with_spare(bound).first; }

  // The same, and the 32 random bits that it left unused.
  std::pair<std::uint32_t, std::uint32_t> below_with_spare(std::uint32_t bound) {
    for (;;) {
      const std::uint64_t bits = next(), product = (bits >> 32) * bound;
      const auto low = static_cast<std::uint32_t>(product);
      if (low >= bound || low >= (0u - bound) % bound) {
        return {static_cast<std::uint32_t>(product >> 32), static_cast<std::uint32_t>(bits)};
      }
    }
  }

  // Moves a uniform sample of `count` of the items to the front, in uniform order.
  template <class T>
  void shuffle(T* items, std::size_t size, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      std::swap(items[i], items[i + below(static_cast<std::uint32_t>(size - i))]);
    }
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;

  // The SplitMix64 bijection (Steele, Lea and Flood 2014).
  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  std::uint64_t counter_;
};

// Replicates first .. first + count - 1 of a seed: the unit in which work is shared out.
struct ReplicateRange {
  std::uint64_t seed = 0;
  std::size_t first = 0;
  std::size_t count = 0;
};

}  // namespace clusterscan
