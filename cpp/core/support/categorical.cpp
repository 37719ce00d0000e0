#include "core/support/categorical.hpp"

#include <numeric>

namespace clusterscan {

Categorical::Categorical(const std::vector<double>& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> shares;
  for (std::uint32_t i = 0; i < weights.size(); ++i) {
    if (weights[i] <= 0) continue;
    slots_.push_back({{i, i}, 0, 0});
    shares.push_back(weights[i] / total);
  }
  std::vector<std::size_t> under_one, over_one;
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    shares[slot] *= static_cast<double>(slots_.size());
    (shares[slot] < 1 ? under_one : over_one).push_back(slot);
  }
  // A slot that is left over is full but for rounding, and both of its outcomes are its own.
  while (!under_one.empty() && !over_one.empty()) {
    const std::size_t taker = under_one.back(), giver = over_one.back();
    under_one.pop_back();
    const double bits = shares[taker] * 0x1p32;
    slots_[taker].outcomes[1] = slots_[giver].outcomes[0];
    slots_[taker].leading_bits = static_cast<std::uint32_t>(bits);
    slots_[taker].trailing_bits = static_cast<float>(bits - slots_[taker].leading_bits);
    shares[giver] = (shares[giver] + shares[taker]) - 1;
    if (shares[giver] < 1) {
      over_one.pop_back();
      under_one.push_back(giver);
    }
  }
}

}  // namespace clusterscan
