// An observed field: whether it can be scanned, and the model that fits it. NaN is a missing cell.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/grid/model.hpp"
#include "core/support/matrix.hpp"

namespace clusterscan::grid {

using FieldView = MatrixView<double>;

struct FieldSummary {
  std::size_t n_observed = 0;
  double mean = 0, least = 0, most = 0;
  bool whole = true;
};

// Refuses a field that cannot come from the model, naming the first cell that shows it. Without a
// model cells may be missing, and the others must vary.
FieldSummary check_field(FieldView field, const std::optional<Model>& model);

// The maximum likelihood parameters of "bernoulli", "poisson" or "normal", as Model::named takes
// them.
std::vector<double> fit_model(FieldView field, const std::string& family);

}  // namespace clusterscan::grid
