// Values and curves: replicates permute the rows of features.
#pragma once

#include <memory>

#include "core/scan/methods.hpp"
#include "core/scan/model.hpp"

namespace clusterscan {

// The model refers to `layout`, which must outlive it.
std::unique_ptr<Model> feature_model(const Layout& layout, const Method& method, Features features,
                                     Alternative alternative);

void require_alternative(const Method& method, Alternative alternative);

}  // namespace clusterscan
