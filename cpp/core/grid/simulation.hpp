// Plain simulation of whole fields.
#pragma once

#include <vector>

#include "core/grid/model.hpp"
#include "core/grid/sampling.hpp"
#include "core/grid/window.hpp"
#include "core/support/random.hpp"

namespace clusterscan::grid {

// Cells of another distribution, at a uniform position in the field.
struct Anomaly {
  Window window;
  Model model;
};

// The share of fields in which S > tau. If that is none or all of n, the error is 3 / n.
Estimate simulated_tail(Job& job, const Window& window, const Model& model, double tau,
                        const Effort& effort, const Anomaly* anomaly = nullptr);

// S in each of the replicates.
std::vector<double> simulated_maxima(Job& job, const Window& window, const Model& model,
                                     ReplicateRange range);

}  // namespace clusterscan::grid
