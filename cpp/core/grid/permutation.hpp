// S when the observed cells of a field change places at random.
#pragma once

#include <vector>

#include "core/grid/field.hpp"
#include "core/grid/window.hpp"
#include "core/support/job.hpp"
#include "core/support/random.hpp"

namespace clusterscan::grid {

// Missing cells stay where they are, and count as the mean of the others.
std::vector<double> permuted_maxima(Job& job, FieldView field, const FieldSummary& summary,
                                    const Window& window, ReplicateRange range);

}  // namespace clusterscan::grid
