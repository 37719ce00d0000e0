// Draws of one of many outcomes in constant time, by Walker's alias method (Vose 1991).
#pragma once

#include <cstdint>
#include <vector>

#include "core/support/random.hpp"

namespace clusterscan {

class Categorical {
 public:
  // Outcome i has a chance in proportion to weights[i]. At least one must be positive.
  explicit Categorical(const std::vector<double>& weights);

  std::uint32_t operator()(Random& random) const {
    const auto [index, bits] = random.below_with_spare(static_cast<std::uint32_t>(slots_.size()));
    const Slot& slot = slots_[index];
    // The spare bits are the first 32 of a uniform number. Only a tie needs the rest.
    if (bits == slot.leading_bits) return slot.outcomes[random.uniform() > slot.trailing_bits];
    return slot.outcomes[bits > slot.leading_bits];
  }

 private:
  // Slots are equally likely. The first outcome has (leading_bits + trailing_bits) / 2^32 of one.
  struct Slot {
    std::uint32_t outcomes[2], leading_bits;
    float trailing_bits;
  };
  std::vector<Slot> slots_;
};

}  // namespace clusterscan
