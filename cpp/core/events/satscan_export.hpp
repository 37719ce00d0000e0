// The pool as SaTScan's case, control, population and coordinates files.
#pragma once

#include <string>
#include <vector>

#include "core/support/matrix.hpp"

namespace clusterscan::events {

struct ExportedFile {
  std::string name, text;
};

std::vector<ExportedFile> satscan_files(MatrixView<double> pool, const std::vector<bool>& is_case);

}  // namespace clusterscan::events
