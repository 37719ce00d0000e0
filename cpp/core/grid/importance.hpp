// Tails by importance sampling. One window's sum must be able both to exceed tau and not to.
#pragma once

#include "core/grid/haiman.hpp"
#include "core/grid/model.hpp"
#include "core/grid/sampling.hpp"
#include "core/grid/window.hpp"

namespace clusterscan::grid {

// On the whole field: positions * P(one window exceeds tau) * mean(1 / windows that exceed it).
Estimate importance_tail(Job& job, const Window& window, const Model& model, double tau,
                         const Effort& effort);

struct SampledApproximation : Approximation {
  std::size_t n_samples = 0;
};

// On Haiman's four small fields at once. The mask must have at least two rows and two columns.
SampledApproximation haiman_tail(Job& job, const Window& window, const Model& model, double tau,
                                 const Effort& effort);

}  // namespace clusterscan::grid
