// The walk from each case to its nearest unvisited one, and what its steps should measure.
#pragma once

#include <cstdint>
#include <vector>

#include "core/events/remaining_pool.hpp"
#include "core/events/space.hpp"
#include "core/support/job.hpp"

namespace clusterscan::events {

// The spacing at which the original evaluates its integral, whatever the units.
constexpr double kOriginalSpacing = 0.2;

struct Trajectory {
  std::vector<std::uint32_t> order;                  // the cases' rows, in walking order
  std::vector<double> distance, expected, weighted;  // a value per step: one fewer than the cases
};

// Walks from the case that is `start`-th nearest to the edge, counting from 1. `pool` must be
// full, and is full again afterwards.
Trajectory walk(MatrixView<double> cases, std::size_t start, const Space& space,
                RemainingPool& pool, const Job& job);

}  // namespace clusterscan::events
